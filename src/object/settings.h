/* The settings say how data is read, and who gets its objects. Each stage of a conversion puts its own
 * handler in front of the next stage's. */
#ifndef OBJECT_SETTINGS_H
#define OBJECT_SETTINGS_H

#include "object/object.h"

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

#endif
