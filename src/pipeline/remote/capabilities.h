/* What a WFS says that it offers. */
#ifndef PIPELINE_REMOTE_CAPABILITIES_H
#define PIPELINE_REMOTE_CAPABILITIES_H

#include "io/input.h"

typedef struct FeatureType {
    const char *name;
    const char *title; /* may be NULL */
    Strings crs_names; /* the default one first */
} FeatureType;

typedef struct Capabilities {
    const char *version;
    ARRAY(FeatureType) types;
    uint32_t limit; /* the most features in one answer; 0 where it is not stated */
} Capabilities;

/* Reads a WFS_Capabilities document of any version. The result lives in the arena. */
bool capabilities_read(Capabilities *capabilities, Arena *arena, Context *context, Input *input);
/* Gives a note for each type. */
void capabilities_list_types(const Capabilities *capabilities, Context *context, Place place);
/* By its name, or else by that without its prefix and in any case. NULL, with an error, unless one type fits.
 */
const FeatureType *capabilities_find_type(const Capabilities *capabilities, Context *context, Place place,
                                          Text name);

#endif
