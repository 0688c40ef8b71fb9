/* What a container's model says of its documents. COINS makes a node of each value:
 *
 *     object --any property--> holder --objectValue--> reference --filePath--> node --datatypeValue--> text
 */
#ifndef PIPELINE_COINS_REFERENCES_H
#define PIPELINE_COINS_REFERENCES_H

#include "rdf/sink.h"

typedef struct CoinsEntity CoinsEntity;

typedef struct CoinsEntityList {
    CoinsEntity *entity;
    const struct CoinsEntityList *next;
} CoinsEntityList;

struct CoinsEntity {
    Term term;
    const char *graph; /* of its first statement */
    Text value;
    const CoinsEntity *file; /* these three are set in a reference */
    const CoinsEntity *fragment;
    const CoinsEntity *id_field;
    const CoinsEntityList *holders; /* those whose objectValue it is */
    const CoinsEntityList *owners;  /* those whose property it is, if it is one */
    bool is_listed;
    bool is_shape;
    bool expired;
    bool has_geometry;
};

/* A zeroed one is empty. */
typedef struct References {
    ARRAY(CoinsEntity *) all; /* in the order of the model */
    bool has_checksums;
    Map entities;
    Arena arena;
    Buffer text;
} References;

/* A StatementHandler, whose user is the References. */
void references_note(void *user, const Statement *statement);
void references_free(References *references);

/* Absent if there is no such node, or it has no value. */
static inline Text entity_value(const CoinsEntity *entity)
{
    return entity ? entity->value : NO_TEXT;
}

#endif
