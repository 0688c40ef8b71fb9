/* OKSTRA's road network: the properties that describe it, and the real-world names of its parts.
 *
 * A section (Abschnitt or Ast) runs from one Nullpunkt to another, and each Nullpunkt belongs to a junction
 * (Netzknoten). Symbolic references use these names:
 *
 *     junction    Numerierungsbezirk (4 digits) and Nummer (3 digits)    5208012
 *     Nullpunkt   its junction's name and its Zusatz                     5208012A
 *     section     the names of its first and its last Nullpunkt          5208012A5208013O
 */
#ifndef MODEL_NETWORK_H
#define MODEL_NETWORK_H

#include "base/arena.h"

enum {
    JUNCTION_NAME_LENGTH = 7,
    POINT_NAME_LENGTH = 8
};

/* What a property's value is to the object that has it. */
typedef enum NetworkRole {
    NETWORK_START_POINT, /* the Nullpunkt at which a section begins */
    NETWORK_END_POINT,
    NETWORK_JUNCTION,      /* the Netzknoten of a Nullpunkt */
    NETWORK_SUFFIX,        /* of a Nullpunkt's name */
    NETWORK_DISTRICT,      /* the first part of a junction's name */
    NETWORK_NUMBER,        /* its second part */
    NETWORK_ELEMENT_START, /* the Verbindungspunkt at which a Strassenelement begins */
    NETWORK_ELEMENT_END,
    NETWORK_LENGTH,
    NETWORK_VALID_FROM,
    NETWORK_VALID_UNTIL,

    NETWORK_SECTION, /* the section or Strassenelement that a place lies on */
    NETWORK_STATION, /* how far along it the place is */
    NETWORK_OFFSET,  /* how far to the right of the axis */
    NETWORK_HEIGHT,  /* how far above the road's surface */

    /* Up to 1.011 a Teilabschnitt has these three for each of its ends. */
    NETWORK_FROM_STATION,
    NETWORK_FROM_OFFSET,
    NETWORK_FROM_HEIGHT,
    NETWORK_TO_STATION,
    NETWORK_TO_OFFSET,
    NETWORK_TO_HEIGHT,

    NETWORK_PLACE,      /* a Strassenpunkt, or an object that has one */
    NETWORK_PLACE_FROM, /* the same at the start of a stretch */
    NETWORK_PLACE_TO,
    NETWORK_STRETCH,       /* a part of a stretch or of an area of the network */
    NETWORK_NODE,          /* the node of the network at which an object stands */
    NETWORK_FOREIGN_PLACE, /* a place in terms of another map */

    NETWORK_POINT_DISTANCE, /* how far to the right of the axis an object lies at its place */
    NETWORK_START_DISTANCE, /* the same at the start of its stretch */
    NETWORK_END_DISTANCE,
    NETWORK_ROLE_COUNT
} NetworkRole;

typedef struct NetworkProperty {
    const char *name;
    NetworkRole role;
    bool inverse; /* the object plays the role for the value, not the value for the object */
} NetworkProperty;

/* The last entry has no name. Names alone decide, so the table serves every OKSTRA version. */
extern const NetworkProperty network_properties[];

/* NULL if the name is not in the table. */
const NetworkProperty *network_property(const char *name);

/* `symbol` is the text of a symbolic reference, and may be absent. If it has the right length, it is the
 * name. Otherwise the name is made of the parts. The result is NULL if a part is missing or malformed. */
const char *network_junction_name(Arena *arena, Text symbol, Text district, Text number);
const char *network_point_name(Arena *arena, Text symbol, const char *junction_name, Text suffix);
/* NULL if either end has no name. */
const char *network_section_name(Arena *arena, const char *start_name, const char *end_name);

#endif
