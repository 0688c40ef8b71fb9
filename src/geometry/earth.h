/* What lengths and boxes in a CRS mean on the earth. Degrees are longitude and latitude in CRS84. */
#ifndef GEOMETRY_EARTH_H
#define GEOMETRY_EARTH_H

#include "geometry/box.h"
#include "geometry/crs.h"

/* A straight line in one CRS is bent in another: by under a millimetre over this length. */
#define STRAIGHT_METRES 100.0
/* No degree of longitude or latitude is longer. */
#define MAX_METRES_PER_DEGREE 111700.0
#define STRAIGHT_DEGREES (STRAIGHT_METRES / MAX_METRES_PER_DEGREE)
#define RADIANS_PER_DEGREE (M_PI / 180)
#define WHOLE_EARTH ((BoundingBox){-180, -90, 180, 90})

/* Between two longitudes and latitudes, on the ellipsoid. */
double metres_between(Vector a, Vector b);

static inline bool box_is_in_degrees(BoundingBox box)
{
    return box_holds((BoundingBox){-360, -90, 360, 90}, box);
}

/* Whether the CRS's own distances are within 0.25% of true ones all over the box, whose x is the easting. */
bool grid_is_true(CrsRegistry *registry, const Crs *crs, BoundingBox box);

/* These three give a box that holds all that it should, and may be endless. Longitudes may pass 180. */

/* Everything within that many metres. */
BoundingBox degrees_widened(BoundingBox degrees, double metres);
BoundingBox box_to_degrees(CrsRegistry *registry, const Crs *crs, BoundingBox box);
BoundingBox box_from_degrees(CrsRegistry *registry, const Crs *crs, BoundingBox degrees);

#endif
