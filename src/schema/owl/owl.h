/* Declares the state and the functions that the files of the OWL reader share. */
#ifndef SCHEMA_OWL_OWL_H
#define SCHEMA_OWL_OWL_H

#include "model/term_labels.h"
#include "schema/owl/nodes.h"

typedef struct OwlReader {
    Model *model;         /* the ontology's own */
    const Model *trusted; /* what it will be merged into */
    Ontology ontology;
    bool has_boxes; /* it was written with --types boxed */
    EnglishLabels english;
} OwlReader;

const Space *owl_space(OwlReader *reader, const OwlNode *node);
/* Whether the node is the term of that name in an OKSTRA namespace. Takes NULL. */
bool owl_is_okstra(const OwlNode *node, const char *name);
/* The name as the schema had it, if the ontology gives one: o2r:name, or else the first label. */
const char *owl_stated_name(const OwlNode *node);
bool owl_is_deprecated(const OwlNode *node);
/* The local name unescaped, or the stated name where --names uuid has made the IRI opaque. */
const char *owl_name(OwlReader *reader, const OwlNode *node);
/* The datatype that a node is, or is the box of; else NULL. Takes NULL. */
const Datatype *owl_datatype(const OwlNode *node);
void owl_describe(OwlReader *reader, Description *description, const OwlNode *node, const char *name);

/* Call these in this order. */
void owl_read_classes(OwlReader *reader);
void owl_read_properties(OwlReader *reader);
void owl_settle_kinds(OwlReader *reader);

#endif
