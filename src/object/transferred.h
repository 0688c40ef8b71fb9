/* An INTERLIS geometry as its transfer gives it, with true arcs, and the rule that its model has for it. The
 * validator checks this, and not the simple geometry that is drawn from it. */
#ifndef OBJECT_TRANSFERRED_H
#define OBJECT_TRANSFERRED_H

#include "geometry/topology/course.h"

/* How the points, lines or surfaces of one value are held together. */
typedef enum Packing {
    PACKING_SINGLE,
    PACKING_MULTI,   /* a multi form of 2.4 */
    PACKING_WRAPPED, /* a structure such as CHBase's MultiSurface, whose parts are independent */
    PACKING_CLIPPED  /* what is left of a single one in an extract, in 2.3 */
} Packing;

typedef struct AxisRule {
    double minimum, maximum; /* infinite where the model gives none */
    double scale;            /* see coordinate_rounded */
} AxisRule;

/* What holds for one attribute in one basket. */
typedef struct GeometryRule {
    const char *attribute;
    const char *keyword; /* such as "MULTIAREA"; NULL if the model does not say */
    GeometryType type;   /* of the parts */
    Packing packing;
    uint32_t fewest_parts, most_parts; /* of a wrapping structure */
    uint32_t axis_count;               /* 0 for any */
    AxisRule axes[3];
    bool allows_straights, allows_arcs, allows_own_forms;
    bool is_simple;       /* of a line: WITHOUT OVERLAPS */
    bool may_meet_itself; /* such a line, in a vertex */
    Leeway leeway;
    const char *area; /* the name of the AREA that it belongs to, or NULL */
} GeometryRule;

/* A point is a course of one vertex, and a surface has a course for each ring. */
typedef struct TransferredPart {
    GeometryType type;
    Courses courses;
} TransferredPart;

typedef struct TransferredGeometry {
    const GeometryRule *rule;
    Packing packing;
    ARRAY(TransferredPart) parts;
    uint64_t basket;       /* its number in the file */
    bool in_extract;       /* the basket is incomplete, so a multi form may stand for a single one */
    const char *violation; /* the first fault that reading it has shown, or NULL */
} TransferredGeometry;

#endif
