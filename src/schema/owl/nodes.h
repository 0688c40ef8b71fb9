/* Reads ontologies into a graph, and gives each of its terms a node: the parts of its name, and what the
 * reader has made of it. */
#ifndef SCHEMA_OWL_NODES_H
#define SCHEMA_OWL_NODES_H

#include "graph/lookup.h"
#include "model/model.h"
#include "schema/format.h"

typedef struct Ontology {
    Excerpt excerpt;
    struct OwlNode *nodes; /* by id */
    size_t last_id;
    Arena arena;
} Ontology;

typedef struct OwlNode {
    Ontology *ontology;
    TermId id;
    const char *namespace_iri; /* "" for a blank node or a literal */
    const char *local;         /* "" for a literal */
    const Prefix *prefix;      /* of the namespace; may be NULL */
    bool built_in;             /* of OWL, GeoSPARQL or another vocabulary that is not the model's */
    Label literal;             /* zeroed unless it is one */
    Class *type;
    struct OwlNode *table; /* of a key value */
} OwlNode;

/* It starts zeroed, and must not move. Free it even if this fails. */
bool ontology_read(Ontology *ontology, Context *context, const Strings *paths);
void ontology_free(Ontology *ontology);

/* In the order of the files, and with a NULL at the end. skos:prefLabel counts as rdfs:label, and
 * skos:definition as rdfs:comment. */
OwlNode **node_objects(const OwlNode *node, const Term *predicate);
#define FOR_OBJECTS(object, subject, predicate)                                                              \
    for (OwlNode **object##_place = node_objects(subject, predicate), *(object) = *object##_place; (object); \
         (object) = *++object##_place)

/* The first object, or NULL if that is a literal. */
OwlNode *node_object(const OwlNode *node, const Term *predicate);
/* The first object's text, or NULL if that is no literal. */
const char *node_text(const OwlNode *node, const Term *predicate);
/* `iri` has a well-known prefix. Takes NULL. */
bool node_is(const OwlNode *node, const Term *iri);
bool node_has_type(const OwlNode *node, const Term *type);

#endif
