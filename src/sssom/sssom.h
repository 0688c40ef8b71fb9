/* A mapping set is the content of an SSSOM TSV file. docs/aligning.md describes the file, which users keep:
 * whatever one release writes, all later ones read. */
#ifndef SSSOM_SSSOM_H
#define SSSOM_SSSOM_H

#include "rdf/sink.h"
#include "xml/sniff.h"

#define SKOS_IRI(name) "http://www.w3.org/2004/02/skos/core#" name
#define OWL_IRI(name) "http://www.w3.org/2002/07/owl#" name
#define RDFS_IRI(name) "http://www.w3.org/2000/01/rdf-schema#" name
#define SEMAPV_IRI(name) "https://w3id.org/semapv/vocab/" name

typedef enum Review {
    REVIEW_OPEN,
    REVIEW_ACCEPTED,
    REVIEW_REJECTED /* also what SSSOM's predicate_modifier "Not" says */
} Review;

/* What a predicate says of its subject. */
typedef enum Relation {
    RELATION_OTHER,    /* skos:relatedMatch, and all that are not known */
    RELATION_SAME,     /* skos:closeMatch, skos:exactMatch, owl:equivalentClass, ... */
    RELATION_NARROWER, /* skos:broadMatch, rdfs:subClassOf, ...: the object is the broader one */
    RELATION_BROADER   /* skos:narrowMatch */
} Relation;

typedef struct Mapping {
    /* Whole IRIs. */
    const char *subject;
    const char *predicate;
    const char *object;
    /* Each of these may be NULL. */
    const char *justification; /* a whole IRI */
    const char *subject_label;
    const char *object_label;
    const char *subject_category;
    const char *object_category;
    const char *confidence; /* with a decimal point */
    const char *tool;
    const char *comment;
    Review review;
    Strings others; /* the cells of the set's other_columns; may be fewer */
    uint64_t line;  /* or 0 */
} Mapping;

/* A zeroed set is empty. All that it holds lives in its arena. */
typedef struct MappingSet {
    Arena arena;
    ARRAY(Prefix) prefixes; /* the curie_map */
    Strings metadata;       /* the other lines of the YAML block, without their "#" */
    Strings other_columns;
    ARRAY(Mapping) rows;
} MappingSet;

Relation relation_of(const char *predicate);

/* The value of a top-level key of the metadata, or NULL. */
const char *mapping_set_value(MappingSet *set, const char *key);
/* Does nothing if the key has a value. */
void mapping_set_default(MappingSet *set, const char *key, const char *value);
/* Does nothing if the namespace has a prefix. A name that is taken gets a number. */
void mapping_set_add_prefix(MappingSet *set, Text name, Text iri);
/* Gives each IRI of the rows a prefix. */
void mapping_set_complete_prefixes(MappingSet *set);
/* The longest prefix of the IRI, or NULL. SSSOM's built-in ones count. */
const Prefix *mapping_set_prefix_of(const MappingSet *set, const char *iri);
/* NULL if there is none of that name. */
const Prefix *mapping_set_prefix_named(const MappingSet *set, Text name);
void mapping_set_free(MappingSet *set);

bool sssom_recognises(const Sniff *sniff);
/* Fills an empty set, also from a file that a spreadsheet has saved. Free the set either way. */
bool sssom_read(MappingSet *set, Context *context, Input *input);
/* Whether replacing the file could lose a review. So it is true of SSSOM that cannot be read to its end, too.
 */
bool sssom_file_holds_decisions(const char *path);

#endif
