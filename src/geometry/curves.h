/* Replaces curves by line strings that stay within a tolerance of them. Control points keep their digits, and
 * z is interpolated between them. */
#ifndef GEOMETRY_CURVES_H
#define GEOMETRY_CURVES_H

#include "geometry/crs.h"

enum {
#ifdef FUZZING
    MAX_CURVE_POINTS = 20000 /* the real limit takes longer there than the fuzzer waits */
#else
    MAX_CURVE_POINTS = 2000000
#endif
};

/* How much of the tolerance a chord may use. The rest is left for rounding the coordinates. */
#define CHORD_SHARE_OF_TOLERANCE 0.98

typedef struct Lineariser {
    Arena *arena;
    CrsRegistry *registry;
    const Crs *crs;   /* may be NULL */
    double tolerance; /* in metres */
    size_t *budget;   /* the points that may still be made */
} Lineariser;

/* All of these add to `line`, and return false when the budget runs out. */

/* Arcs through an odd number of points, each three making one. Three in a straight line stay as they are. */
bool curve_arcs(Positions *line, const Lineariser *lineariser, const Position *points, size_t count);
/* False also if the points are in a straight line. */
bool curve_circle(Positions *line, const Lineariser *lineariser, const Position points[3]);
/* Angles are in radians, from the first axis towards the second. The radius is in metres, or in the CRS's
 * unit. */
bool curve_center_arc(Positions *line, const Lineariser *lineariser, const Position *center, double radius,
                      bool in_metres, double start, double end);
/* A cubic spline over chord length. A tangent that is NULL leaves its end without curvature. */
bool curve_spline(Positions *line, const Lineariser *lineariser, const Position *points, size_t count,
                  const Vector *start_tangent, const Vector *end_tangent);
/* Shortest paths on the ellipsoid; straight lines where the CRS is not known. */
bool curve_geodesics(Positions *line, const Lineariser *lineariser, const Position *points, size_t count);

/* The tolerance in the CRS's unit, and the number of decimals that coordinates need to keep it. */
double curve_tolerance(const Lineariser *lineariser);
unsigned curve_decimals(const Lineariser *lineariser);

#endif
