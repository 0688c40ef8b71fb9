/* The points and lines of a geometry, ready for finding the nearest point of another. On the earth they are
 * taken in space, where the shortest chord joins the nearest points at any range, across the antimeridian and
 * over a pole. No projection is needed, so one wireframe serves for every partner. In a plane GEOS could do
 * the same, but takes several times as long for the short lines of a road network. */
#ifndef GEOMETRY_WIREFRAME_H
#define GEOMETRY_WIREFRAME_H

#include "geometry/geos.h"

typedef enum Surface {
    SURFACE_PLANE,
    SURFACE_EARTH, /* the coordinates are longitude and latitude */
    SURFACE_COUNT
} Surface;

typedef struct Wireframe Wireframe;

/* The shape must not be empty. Of an area it takes only the rings. */
Wireframe *wireframe_new(GEOSContextHandle_t handle, const GEOSGeometry *shape, Surface surface);
/* Takes NULL. */
void wireframe_free(Wireframe *wireframe);
/* In bytes. */
size_t wireframe_size(const Wireframe *wireframe);
/* Both must be on one surface. On the earth it is in metres, along the geodesic. */
double wireframe_distance(const Wireframe *a, const Wireframe *b);

#endif
