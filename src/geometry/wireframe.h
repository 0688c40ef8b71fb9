/* The points and lines of a geometry in space, as they lie on the ellipsoid. The shortest chord between two
 * wireframes joins their nearest points, at any range, across the antimeridian and over a pole. No projection
 * is needed, so a wireframe serves for every partner. */
#ifndef GEOMETRY_WIREFRAME_H
#define GEOMETRY_WIREFRAME_H

#include "geometry/geos.h"

typedef struct Wireframe Wireframe;

/* Of a geometry in longitude and latitude that is not empty. Of an area it has only the rings. */
Wireframe *wireframe_new(GEOSContextHandle_t handle, const GEOSGeometry *degrees);
/* Takes NULL. */
void wireframe_free(Wireframe *wireframe);
/* In bytes. */
size_t wireframe_size(const Wireframe *wireframe);
/* The length of the geodesic between the nearest points. */
double wireframe_metres(const Wireframe *a, const Wireframe *b);

#endif
