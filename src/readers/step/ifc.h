/* Declares what the two files for IFC share. The standard fixes the positions of the few attributes that they
 * need, so they work without a schema. */
#ifndef READERS_STEP_IFC_H
#define READERS_STEP_IFC_H

#include "readers/step/reader.h"

#include <math.h>

enum {
    IFC_MAX_CHAIN = 64 /* of units or placements that are defined through each other */
};

/* Turns and scales by the complex number `turn`, and then shifts. */
typedef struct Motion {
    Vector turn;
    Vector shift;
} Motion;

/* How a file's numbers are meant. */
typedef struct IfcFrame {
    double metres;  /* in the project's length unit */
    double radians; /* in its angle unit */
    Motion to_map;
    const Crs *crs;
} IfcFrame;

/* The record that an argument refers to, or NULL. */
static inline const Parameter *ifc_follow(CteReader *reader, const Parameter *record, size_t index)
{
    return cte_load(reader, cte_target(reader, parameter_item(record, index)));
}

/* Callers pass NAN as `otherwise` for a number that is required. */
static inline double ifc_number(const Parameter *record, size_t index, double otherwise)
{
    double number;
    return parameter_number(&number, parameter_item(record, index)) ? number : otherwise;
}

static inline Vector scaled_to(Vector direction, double length)
{
    const double factor = length / hypot(direction.x, direction.y);
    return (Vector){direction.x * factor, direction.y * factor, 0};
}

/* Up to `limit` records of the entity, in the order of the file. */
InstanceIds ifc_records(CteReader *reader, const char *keyword, size_t limit);
/* Of an IfcCartesianPoint or an IfcDirection, which may be NULL. */
Vector ifc_vector(const Parameter *record, Vector otherwise);
/* Of an IfcAxis2Placement2D or 3D. False if it is tilted. */
bool ifc_read_axes(Motion *motion, CteReader *reader, const Parameter *axes);
/* Warns of what is doubtful about it. */
IfcFrame ifc_read_frame(CteReader *reader);

#endif
