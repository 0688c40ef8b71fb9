/* The buffer of a shape in a plane. GEOS 3.11's own has false holes where a ring is small beside the radius,
 * is up to 1% too wide at bends, and can take minutes and gigabytes for a network. */
#ifndef GEOMETRY_PLANE_BUFFER_H
#define GEOMETRY_PLANE_BUFFER_H

#include "base/context.h"
#include "geometry/geos.h"

/* A new shape, or NULL if GEOS or the context fails. The radius is not 0; a negative one shrinks areas, and
 * makes points and lines vanish. */
GEOSGeometry *plane_buffer(Context *context, GEOSContextHandle_t handle, const GEOSGeometry *shape,
                           double radius);

#endif
