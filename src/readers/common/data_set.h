/* What the readers of all formats share for one data set: the model, the ids, and the references that wait
 * for their targets. */
#ifndef DATA_DATA_SET_H
#define DATA_DATA_SET_H

#include "base/input.h"
#include "data/binding.h"
#include "data/id_index.h"

typedef struct DataSettings {
    const Model *model; /* may be NULL */
    ObjectHandler handler;
    CrsRegistry *registry;
    const Crs *source_crs; /* may be NULL */
    double tolerance;
    bool wants_gml;
    bool shared_ids; /* a reference into another file is one into this data set */
    bool line_attributes;
} DataSettings;

typedef struct IdRecord {
    uint64_t offset;  /* in `stored`: a key's code, or whatever the reader keeps of a geometry */
    const void *type; /* the Class; of a geometry, the Crs that it inherits */
    TargetKind kind;
    uint8_t flags[4]; /* the reader's */
} IdRecord;

typedef struct GmlReader GmlReader;

typedef struct DataSet {
    Context *context;
    DataSettings settings;
    Binding binding;
    IdIndex ids;
    Spill stored;
    Spill waiting;
    Arena arena; /* lasts for one top-level object */
    ARRAY(Link) links;
    uint64_t anonymous_count;
    uint64_t duplicate_count;
    Version announced;
    GmlReader *gml;
} DataSet;

DataSet *data_set_new(Context *context, const DataSettings *settings);
/* Reads one file, whatever its format. The DataFile must live as long as the data set. */
bool data_set_read(DataSet *set, DataFile *file, Input *input);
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
/* Notes a VALUE_REFERENCE. `record` is NULL while the target is unknown. */
void data_set_link(DataSet *set, const DataFile *file, Text owner, const Value *value,
                   const IdRecord *record);
/* Hands on a top-level object and its known links. */
void data_set_deliver(DataSet *set, const DataFile *file, const Object *object);

#endif
