/* Hands our geometries to GEOS. GEOS works in 2D, so it gets two of the three axes. */
#ifndef GEOMETRY_GEOS_H
#define GEOMETRY_GEOS_H

#include "geometry/box.h"
#include "geometry/geometry.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

enum {
    GEOS_PREDICATE_FAILED = 2, /* what a predicate returns then */
    QUARTER_SEGMENTS = 32      /* of a circle, whose chords then lie at most 0.03% inside it */
};

typedef ARRAY(GEOSGeometry *) GeosPieces;

/* A zeroed one is ready for use, and must not move once it is used. */
typedef struct Geos {
    GEOSContextHandle_t handle;
    Buffer error; /* the message of the last call that failed */
} Geos;

/* Starts GEOS when it is first needed. */
GEOSContextHandle_t geos_handle(Geos *geos);
void geos_free(Geos *geos);

/* The geometry's x and y. The caller frees it with GEOSGeom_destroy_r. NULL, with the reason in `error`, for
 * what GEOS cannot hold, such as a ring that is not closed. */
GEOSGeometry *geos_geometry(Geos *geos, const Geometry *geometry);

/* Checks each line and polygon on its own, because the surfaces of a GML aggregate may touch. One with
 * heights is seen from the side that shows most of it, so a wall is valid; `metres` is the length of a unit
 * of x and y. If it is invalid, adds the reason and the place to `fault`. */
bool geos_is_valid(Buffer *fault, Geos *geos, const Geometry *geometry, bool has_z, double metres);

/* geos_shapes.c */

BoundingBox geos_box(GEOSContextHandle_t handle, const GEOSGeometry *shape);
/* With digits that give the same doubles again. */
Geometry *geos_to_geometry(Arena *arena, GEOSContextHandle_t handle, const GEOSGeometry *shape);

typedef void LineVisitor(void *user, const Vector *points, size_t count);

/* Visits each line and ring that is not empty, and each point as a line with one vertex. */
void geos_each_line(GEOSContextHandle_t handle, const GEOSGeometry *shape, LineVisitor *visit, void *user);
/* The step, or a longer one if cutting the shape's edges to that length would add over 10,000 vertices. */
double geos_bounded_step(GEOSContextHandle_t handle, const GEOSGeometry *shape, double step);
/* A new shape with no edge longer than the bounded step. NULL if the shape is to be used as it is. */
GEOSGeometry *geos_densified(GEOSContextHandle_t handle, const GEOSGeometry *shape, double step);
/* A new valid shape whose vertices are moved by `map`, after it was densified so that its edges can bend.
 * NULL if `map` fails, or tears a ring open. */
GEOSGeometry *geos_mapped(GEOSContextHandle_t handle, const GEOSGeometry *shape, double step,
                          GEOSTransformXYCallback map, void *user);

#endif
