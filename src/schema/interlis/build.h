/* The builder turns the tree of definitions into a Model. A translation gets no classes of its own: it labels
 * those of its original. */
#ifndef SCHEMA_INTERLIS_BUILD_H
#define SCHEMA_INTERLIS_BUILD_H

#include "model/interlis_notes.h"
#include "schema/interlis/tree.h"

typedef struct IliBuilder {
    Model *model;
    Arena *arena;
    const IliNodes *models;
    IliNodes unfilled; /* classes that still need their properties */
} IliBuilder;

/* build_classes.c */

/* The class of a viewable or domain, or the key table of an enumeration. */
Class *ili_class(IliBuilder *builder, IliNode *node);
/* What a class that was built here has become in the model that it was merged into. Takes NULL. */
Class *ili_merged_class(const Model *model, const Class *built);
void ili_describe(IliBuilder *builder, Description *description, const IliNode *node, const char *name);
/* The property for an attribute or role, named after the first that it extends. It has no type yet. */
Property *ili_property(IliBuilder *builder, Class *owner, IliNode *node);
void ili_add_constraint(IliBuilder *builder, Class *type, const char *constraint);

/* build_types.c */

void ili_set_type(IliBuilder *builder, Property *property, IliNode *node);
void ili_set_literal(IliBuilder *builder, LiteralType *literal, IliNode *node);
void ili_add_values(IliBuilder *builder, Class *table, IliNode *node);
/* The nearest definition that gives the node a type of its own, or is a class. NULL if there is none. */
IliNode *ili_typed(IliNode *node);
/* How many digits a bound has after its point. */
unsigned ili_decimals(const char *number);

/* build_geometry.c */

/* For a structure that only wraps a multi-geometry, the attribute that holds one part; else NULL. */
IliNode *ili_wrapped_geometry(IliNode *structure);
void ili_note_geometry(IliBuilder *builder, Property *property, IliNode *node);

/* build_associations.c */

typedef struct IliCounts {
    uint32_t minimum;
    uint32_t maximum;
} IliCounts;

typedef struct IliEmbedding {
    IliNode *holder; /* the role whose objects hold the other role; NULL if the links are objects */
    bool certain;    /* otherwise a transfer may have the links as objects too */
} IliEmbedding;

IliCounts ili_role_counts(const IliNode *role);
/* Inherited ones too. An extended role takes the place of its base. */
IliNodes ili_roles(Arena *arena, const IliNode *association);
IliEmbedding ili_embedding(Arena *arena, const IliNode *association);
/* Call it once all attributes are there. */
void ili_build_association(IliBuilder *builder, IliNode *association);

#endif
