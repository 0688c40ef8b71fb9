/* Hands our geometries to GEOS. GEOS works in 2D, so it gets two of the three axes. */
#ifndef GEOMETRY_GEOS_H
#define GEOMETRY_GEOS_H

#include "geometry/geometry.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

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

#endif
