/* Set operations that also take collections of points, lines and areas, which GEOS 3.11 refuses. Each gives a
 * new geometry, or NULL if GEOS fails. */
#ifndef GEOMETRY_OVERLAY_H
#define GEOMETRY_OVERLAY_H

#include "geometry/geos.h"

typedef enum Overlay {
    OVERLAY_INTERSECTION,
    OVERLAY_UNION,
    OVERLAY_DIFFERENCE,
    OVERLAY_SYMMETRIC_DIFFERENCE
} Overlay;

GEOSGeometry *overlay_of(GEOSContextHandle_t handle, Overlay overlay, const GEOSGeometry *a,
                         const GEOSGeometry *b);
/* The part that lies in the box. */
GEOSGeometry *overlay_clip(GEOSContextHandle_t handle, const GEOSGeometry *geometry, BoundingBox box);
GEOSGeometry *overlay_boundary(GEOSContextHandle_t handle, const GEOSGeometry *geometry);
/* Takes the pieces over. A piece that is NULL makes the result NULL. */
GEOSGeometry *overlay_unite(GEOSContextHandle_t handle, GEOSGeometry **pieces, size_t count);
/* Takes a geometry in degrees over, or NULL. Cuts off what passes longitude 180 in either direction, and puts
 * it on the other side. */
GEOSGeometry *overlay_wrap_longitudes(GEOSContextHandle_t handle, GEOSGeometry *degrees);

#endif
