/* One side of an alignment: its classes, properties and key values, with their names and neighbours. */
#ifndef ALIGN_TERMS_H
#define ALIGN_TERMS_H

#include "align/language.h"
#include "options/options.h"
#include "rdf/term.h"

typedef enum EntityKind {
    KIND_NONE,
    KIND_VALUE, /* a key value or a SKOS concept */
    KIND_CLASS,
    KIND_PROPERTY,
    KIND_OBJECT_PROPERTY,
    KIND_DATA_PROPERTY
} EntityKind;

typedef struct Entity Entity;
typedef ARRAY(Entity *) Entities;

typedef struct EntityLabel {
    const char *text;
    Language language;
    float weight; /* 1 for a label, less for a synonym */
    struct Name *name;
} EntityLabel;

struct Entity {
    const char *iri; /* NULL for a blank node */
    EntityKind kind;
    ARRAY(EntityLabel) labels;
    Entities parents; /* superclasses, superproperties, broader concepts, a key value's table */
    Entities children;
    Entities ancestors; /* the nearest, nearest first */
    Entities domains;
    Entities ranges;
    Entities properties; /* whose domain or range this class is */
    Entities disjoint;
    Entities inverses;

    /* While reading. */
    Entities members;      /* of a list or an enumeration */
    Entities alternatives; /* the list of a union */
    Entities conjuncts;    /* the list of an intersection */
    Entities equivalents;
    Entities synonyms;
    Entity *type;
    bool excluded;

    /* While matching. */
    Entity *partner;
    float partner_score;
    const Entity *explored; /* the partner whose neighbours are candidates already */
    float best_scores[2];   /* of its two best candidates */
    bool decided;           /* a review has given it its counterpart */
    bool suggested;
};

typedef struct Side {
    const char *path;
    Arena arena;
    Map nodes;
    Entities entities; /* those that can be matched, sorted by IRI */
    ARRAY(Prefix) prefixes;
    const char *ontology; /* its IRI, or NULL */
} Side;

static inline bool entity_is_property(const Entity *entity)
{
    return entity->kind >= KIND_PROPERTY;
}

bool entities_contain(const Entities *entities, const Entity *entity);
Text iri_local_name(const char *iri);

/* Fills a zeroed side from a file, a folder or an archive. Schemas get the IRIs that `options` give them.
 * Free the side either way. */
bool side_read(Side *side, Context *context, const char *path, const Options *options);
/* The last step of side_read: from nodes to entities. */
void side_link(Side *side, const Entities *nodes);
/* NULL unless it can be matched. */
Entity *side_find(const Side *side, const char *iri);
void side_free(Side *side);

#endif
