/* The statements of an ontology that a model can use, by subject and in the order of the files. */
#ifndef SCHEMA_OWL_GRAPH_H
#define SCHEMA_OWL_GRAPH_H

#include "model/model.h"
#include "schema/format.h"

typedef enum Predicate {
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
} Predicate;

typedef struct Node Node;

typedef struct Fact {
    Predicate predicate;
    Node *node; /* NULL for a literal */
    Label literal;
} Fact;

struct Node {
    const char *namespace_iri; /* "" for a blank node */
    const char *local;
    const char *prefix; /* the file's name for the namespace; may be NULL */
    bool built_in;      /* of OWL, GeoSPARQL or another vocabulary that is not the model's */
    ARRAY(Fact) facts;

    /* What the reader has made of it. */
    Class *type;
    Node *table; /* of a key value */
};

typedef struct OwlGraph {
    Arena arena;
    Map index;
    ARRAY(Node *) nodes;
    Buffer scratch;
} OwlGraph;

/* The graph starts zeroed. Free it even if this fails. */
bool owl_graph_read(OwlGraph *graph, Context *context, const Strings *paths);
void owl_graph_free(OwlGraph *graph);

/* Over the node's facts with that predicate. */
#define FOR_FACTS(fact, subject, wanted)                                                                     \
    for (const Fact *(fact) = node_next(subject, wanted, NULL); (fact);                                      \
         (fact) = node_next(subject, wanted, fact))

const Fact *node_next(const Node *node, Predicate predicate, const Fact *previous);
/* The first such object, or NULL. */
Node *node_object(const Node *node, Predicate predicate);
const char *node_text(const Node *node, Predicate predicate);
/* `name` is a term of a built-in vocabulary, as in "owl:Class". Takes NULL. */
bool node_is(const Node *node, const char *name);
bool node_has(const Node *node, Predicate predicate, const char *name);

#endif
