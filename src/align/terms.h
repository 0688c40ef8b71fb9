/* A side is one of the two vocabularies to align: its classes, properties and key values, with their names
 * and neighbours. */
#ifndef ALIGN_TERMS_H
#define ALIGN_TERMS_H

#include "align/language.h"
#include "graph/lookup.h"
#include "options/options.h"

typedef enum EntityKind {
    KIND_NONE,
    KIND_VALUE, /* a key value or a SKOS concept */
    KIND_CLASS,
    KIND_PROPERTY,
    KIND_OBJECT_PROPERTY,
    KIND_DATA_PROPERTY
} EntityKind;

typedef struct AlignEntity AlignEntity;
typedef ARRAY(AlignEntity *) AlignEntities;

typedef struct EntityLabel {
    const char *text;
    Language language;
    float weight; /* 1 for a label, less for a synonym */
    struct Name *name;
} EntityLabel;

struct AlignEntity {
    const char *iri; /* NULL for a blank node */
    EntityKind kind;
    ARRAY(EntityLabel) labels;
    AlignEntities parents; /* superclasses, superproperties, broader concepts, a key value's table */
    AlignEntities children;
    AlignEntities ancestors; /* the nearest, nearest first */
    AlignEntities domains;
    AlignEntities ranges;
    AlignEntities properties; /* whose domain or range this class is */
    AlignEntities disjoint;
    AlignEntities inverses;

    /* While reading. */
    TermId id;
    AlignEntities synonyms;
    AlignEntity *type;
    bool excluded;

    /* While matching. */
    AlignEntity *partner;
    float partner_score;
    const AlignEntity *explored; /* the partner whose neighbours are candidates already */
    float best_scores[2];        /* of its two best candidates */
    bool decided;                /* a review has given it its counterpart */
    bool suggested;
};

typedef struct Side {
    const char *path;
    Arena arena;
    Excerpt statements;
    AlignEntity **nodes;    /* by id; NULL for a literal */
    AlignEntities entities; /* those that can be matched, sorted by IRI */
    const char *ontology;   /* its IRI, or NULL */
} Side;

static inline bool entity_is_property(const AlignEntity *entity)
{
    return entity->kind >= KIND_PROPERTY;
}

bool entities_contain(const AlignEntities *entities, const AlignEntity *entity);
Text iri_local_name(const char *iri);

/* Fills a zeroed side from a file, a folder or an archive. Schemas get the IRIs that `options` give them.
 * Free the side either way. */
bool side_read(Side *side, Context *context, const char *path, const Options *options);
/* The last step of side_read: from nodes to entities. */
void side_link(Side *side);
/* NULL unless it can be matched. */
AlignEntity *side_find(const Side *side, const char *iri);
void side_free(Side *side);

#endif
