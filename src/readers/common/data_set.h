/* This is the state that the readers of all formats share for one data set: the model, the ids, and the
 * references that wait for their targets. */
#ifndef READERS_COMMON_DATA_SET_H
#define READERS_COMMON_DATA_SET_H

#include "io/input.h"
#include "object/binding.h"
#include "object/id_index.h"
#include "object/settings.h"

typedef struct IdRecord {
    uint64_t offset;  /* in `stored`: a key's code, or whatever the reader keeps of the rest */
    const void *type; /* the Class; of a geometry, the Crs that it inherits */
    TargetKind kind;
    uint8_t flags[4]; /* free for the reader to use */
} IdRecord;

/* A reader that has work left when its files end. Only such a reader records ids of geometries. */
typedef struct LastingReader {
    void *reader; /* NULL while there is none */
    /* Hands on what has waited for the end of the data set. */
    void (*finish)(void *reader);
    /* After that: hands on a geometry that a property turned out to refer to, unless that was done before. */
    void (*deliver_geometry)(void *reader, const DataFile *file, Text path, const IdRecord *record);
    /* Last: reports what shows only when all has been handed on. */
    void (*conclude)(void *reader);
    void (*destroy)(void *reader);
} LastingReader;

/* The first member of what a reader keeps of ids that it has seen ahead of their objects. */
typedef struct IdPreview {
    void (*destroy)(struct IdPreview *preview);
} IdPreview;

/* What is known ahead of a service's result that was fetched whole. */
typedef struct FetchedObjects {
    const char *host;
    IdIndex ids; /* of the members and the additional objects on all pages */
} FetchedObjects;

typedef struct DataSet {
    Context *context;
    DataSettings settings;
    Binding binding;
    IdIndex ids;
    Spill stored;  /* what an IdRecord's offset points into */
    Spill waiting; /* the references whose targets were unknown when they were read */
    Arena arena;   /* lasts for one top-level object */
    ARRAY(Link) links;
    uint64_t anonymous_count;
    uint64_t duplicate_count;
    Version announced; /* the OKSTRA version that was last warned about */
    LastingReader lasting;
    Strings rereadable;      /* the paths of those of its files that are no pipes */
    FetchedObjects *fetched; /* where the file at hand is one of their pages; else NULL */
    IdPreview *preview;      /* may be NULL */
} DataSet;

DataSet *data_set_new(Context *context, const DataSettings *settings);
/* Hands on what had to wait for the end. */
bool data_set_finish(DataSet *set);
void data_set_free(DataSet *set);

/* The rest serves the readers. */

/* Records an id and returns its path. A duplicate gets a warning and a path of its own. */
Text data_set_identify(DataSet *set, const DataFile *file, uint32_t line, Text id, const IdRecord *record);
/* A path for a top-level object that has no id. */
Text data_set_anonymous_path(DataSet *set);
Text data_set_key_code(DataSet *set, const IdRecord *record);
/* Notes the OKSTRA version of the object at hand, and warns once if the model's is another. */
void data_set_use_version(DataSet *set, DataFile *file, uint32_t line, Version version);
/* Notes one of the schema_identifiers in an OKSTRA header, if it names a Fachbedeutungsliste. */
void data_set_use_identifier(DataSet *set, DataFile *file, Text identifier);
/* Notes a VALUE_REFERENCE. `record` is NULL while the target is unknown. */
void data_set_link(DataSet *set, const DataFile *file, Text owner, const Value *value,
                   const IdRecord *record);
/* Hands on a top-level object and its known links. */
void data_set_deliver(DataSet *set, const DataFile *file, const Object *object);

#endif
