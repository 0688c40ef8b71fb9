/* The real-world names that symbolic references use. A Netzknoten's is its Numerierungsbezirk (4 digits) and
 * Nummer (3 digits). A Nullpunkt adds its Zusatz, and a section joins the names of its two Nullpunkte. */
#ifndef MODEL_NETWORK_NAMES_H
#define MODEL_NETWORK_NAMES_H

#include "base/arena.h"

enum {
    JUNCTION_NAME_LENGTH = 7,
    POINT_NAME_LENGTH = 8
};

/* These give NULL where the parts make no name. */
const char *network_junction_name(Arena *arena, Text district, Text number);
const char *network_point_name(Arena *arena, const char *junction_name, Text suffix);

#endif
