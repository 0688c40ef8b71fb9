/* Declares the state and the functions that the files of the OWL writer share. */
#ifndef EXPORT_ONTOLOGY_H
#define EXPORT_ONTOLOGY_H

#include "export/vocabulary.h"

typedef struct OwlWriter {
    Sink *sink;
    const Model *model;
    const Options *options;
    Vocabulary vocabulary;
    Arena arena;
    Map declared; /* the terms that several classes share */
} OwlWriter;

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
