/* The settings say how data is read, and who gets its objects. Each stage of a conversion puts its own
 * handler in front of the next stage's. */
#ifndef OBJECT_SETTINGS_H
#define OBJECT_SETTINGS_H

#include "object/object.h"

typedef enum FaultKind {
    FAULT_BASKET, /* or in the header, or in the outline of the file */
    FAULT_ID,
    FAULT_CLASS,
    FAULT_PROPERTY,
    FAULT_ORDER,
    FAULT_VALUE,
    FAULT_MISSING_VALUE,
    FAULT_REFERENCE,
    FAULT_TARGET
} FaultKind;

/* A fault in how the data is written down, which the objects that the reader hands on do not show. */
typedef struct Fault {
    FaultKind kind;
    uint32_t line;
    Text object; /* a path */
    const char *message;
} Fault;

typedef struct FaultHandler {
    void *user;
    void (*fault)(void *user, const DataFile *file, const Fault *fault);
} FaultHandler;

typedef struct DataSettings {
    const Model *model; /* may be NULL */
    ObjectHandler handler;
    CrsRegistry *registry;
    const Crs *source_crs; /* may be NULL */
    double tolerance;
    bool wants_gml;
    bool drops_part_ids; /* the output will lack the ids of those parts of a geometry that are no nodes */
    bool shared_ids;     /* a reference into another file is one into this data set */
    bool line_attributes;
    FaultHandler faults; /* zeroed unless the data is being validated */
} DataSettings;

#endif
