/* Holds the statements of an ontology that a model can use, by subject and in the order of the files. */
#ifndef SCHEMA_OWL_GRAPH_H
#define SCHEMA_OWL_GRAPH_H

#include "model/model.h"
#include "schema/format.h"

typedef enum OwlPredicate {
    SAYS_TYPE,
    SAYS_LABEL,
    SAYS_COMMENT,
    SAYS_PARENT,
    SAYS_DOMAIN,
    SAYS_RANGE,
    SAYS_SUPERPROPERTY,
    SAYS_INVERSE,
    SAYS_ON_PROPERTY,
    SAYS_ALL_VALUES,
    SAYS_MINIMUM,
    SAYS_MAXIMUM,
    SAYS_CARDINALITY,
    SAYS_MEMBERS,
    SAYS_FIRST,
    SAYS_REST,
    SAYS_NOTATION,
    SAYS_BROADER,
    SAYS_OTHER_LABEL,
    SAYS_SCOPE,
    SAYS_SCHEME,
    SAYS_UNIT,
    SAYS_KEY_TABLE,
    SAYS_XMI_ID,
    SAYS_CONSTRAINT,
    SAYS_ABSTRACT
} OwlPredicate;

typedef struct OwlNode OwlNode;

typedef struct OwlFact {
    OwlPredicate predicate;
    OwlNode *node; /* NULL for a literal */
    Label literal;
} OwlFact;

struct OwlNode {
    const char *namespace_iri; /* "" for a blank node */
    const char *local;
    const char *prefix; /* the file's name for the namespace; may be NULL */
    bool built_in;      /* of OWL, GeoSPARQL or another vocabulary that is not the model's */
    ARRAY(OwlFact) facts;

    /* What the reader has made of it. */
    Class *type;
    OwlNode *table; /* of a key value */
};

typedef struct OwlGraph {
    Arena arena;
    Map index;
    ARRAY(OwlNode *) nodes;
    Buffer scratch;
} OwlGraph;

/* The graph starts zeroed. Free it even if this fails. */
bool owl_graph_read(OwlGraph *graph, Context *context, const Strings *paths);
void owl_graph_free(OwlGraph *graph);

/* Over the node's facts with that predicate. */
#define FOR_FACTS(fact, subject, wanted)                                                                     \
    for (const OwlFact *(fact) = node_next(subject, wanted, NULL); (fact);                                   \
         (fact) = node_next(subject, wanted, fact))

const OwlFact *node_next(const OwlNode *node, OwlPredicate predicate, const OwlFact *previous);
/* The first such object, or NULL. */
OwlNode *node_object(const OwlNode *node, OwlPredicate predicate);
const char *node_text(const OwlNode *node, OwlPredicate predicate);
/* `name` is a term of a built-in vocabulary, as in "owl:Class". Takes NULL. */
bool node_is(const OwlNode *node, const char *name);
bool node_has(const OwlNode *node, OwlPredicate predicate, const char *name);

#endif
