/* Declares the state and the functions that the files of the OWL writer share. */
#ifndef EXPORT_ONTOLOGY_H
#define EXPORT_ONTOLOGY_H

#include "export/vocabulary.h"
#include "model/term_labels.h"

/* What holds for a term, over all classes or properties of the model that have it as their IRI. */
typedef struct TermUsage {
    bool current;  /* one of them is not outdated */
    bool literals; /* one has literals as its values */
    bool nodes;
} TermUsage;

typedef struct OwlWriter {
    Sink *sink;
    const Model *model;
    const Options *options;
    Vocabulary vocabulary;
    Arena arena;
    Map declared; /* the terms that several classes share */
    Map usages;   /* by IRI */
    Arena usage_arena;
    EnglishLabels english;
} OwlWriter;

/* ontology_header.c */

typedef struct OntologyHeader {
    const Term *iri; /* without a prefix */
    const char *label;
    const Space *space;      /* the model's main one */
    const char *fingerprint; /* NULL while it is being taken */
} OntologyHeader;

void owl_write_header(OwlWriter *writer, const OntologyHeader *header);
void owl_declare_header_terms(Sink *sink);
/* Takes statements only to sum them up. Free it with o2r_sink_free. */
Sink *fingerprint_sink_new(Context *context);
const char *fingerprint_sink_digits(Arena *arena, const Sink *sink);

/* ontology_terms.c */

/* Call it before anything is written. */
void owl_survey_terms(OwlWriter *writer);
const TermUsage *owl_usage(OwlWriter *writer, const Term *term);
/* The annotations of a class or a property. */
void owl_describe_term(OwlWriter *writer, const Term *term, const Space *space, const char *name,
                       const Description *description);
void owl_describe_key_value(OwlWriter *writer, const Term *term, const Class *table, const KeyValue *value);

/* ontology_presumed.c */

void owl_write_presumed_parents(OwlWriter *writer, const Class *type);
/* For a scoped property. */
void owl_write_presumed_superproperty(OwlWriter *writer, const Property *property);

/* ontology_portable.c */

/* owl:ObjectProperty, owl:DatatypeProperty or owl:AnnotationProperty. */
const Term *owl_portable_kind(const PortableName *name);
void owl_write_portable_property(OwlWriter *writer, const Property *property);
/* These do nothing unless the terms are portable. */
void owl_restrict_key_links(OwlWriter *writer, const Class *type);
void owl_write_later_parts(OwlWriter *writer, const Class *type);

/* ontology_bridge.c */

/* Call it last: it makes the sink forget its prefixes. */
void owl_write_bridge(OwlWriter *writer, bool with_note);

/* ontology_axioms.c and others */

/* True the first time in a module. */
bool owl_first_time(OwlWriter *writer, const Term *term);
/* As owl_portable_kind, for a property that is not portable. */
const Term *owl_property_kind(OwlWriter *writer, const Property *property);
void owl_declare_property(OwlWriter *writer, const Term *term, const Term *kind);
/* Takes NULL. */
void owl_write_unit(OwlWriter *writer, const Term *term, const char *unit);
/* Makes the class a subclass of a new restriction on the property, and returns that. */
Term owl_begin_restriction(OwlWriter *writer, const Class *type, const Term *property);
/* False where no source says. */
bool owl_find_range(Term *range, OwlWriter *writer, const Property *property);
/* Simple types are classes only where they are boxes. */
bool owl_has_class(const OwlWriter *writer, const Class *type);
/* A class with its key values and the properties that it declares. */
void owl_write_class(OwlWriter *writer, const Class *type, bool with_cardinalities);
void owl_write_cardinalities(OwlWriter *writer, const Class *type);
/* What belongs to no class: our own terms and GeoSPARQL's, and the boxes. */
void owl_write_common(OwlWriter *writer);
void owl_write_meanings(OwlWriter *writer);
/* That different key tables share no value. */
void owl_write_disjoint_tables(OwlWriter *writer);

/* Where the cardinalities go if the core goes to `path`: "a.ttl" gives "a.cardinalities.ttl". */
const char *ontology_cardinalities_path(Arena *arena, const char *path);

#endif
