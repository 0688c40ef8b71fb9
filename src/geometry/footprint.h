/* A footprint is one valid 2D GEOS geometry that shows some geometries as seen from above. */
#ifndef GEOMETRY_FOOTPRINT_H
#define GEOMETRY_FOOTPRINT_H

#include "base/context.h"
#include "geometry/crs.h"
#include "geometry/geos.h"

typedef struct FootprintRequest {
    Geos *geos;
    Arena *arena; /* for what is needed meanwhile */
    const Crs *crs;
    Context *context;
    Place place;
    const char *opening; /* of a warning, such as "a geometry of"; the name follows it */
    Text name;
} FootprintRequest;

/* The union of the geometries, or NULL if nothing is left of them. The caller frees it. What is left out or
 * repaired gets a warning. */
GEOSGeometry *footprint_of(const FootprintRequest *request, const Geometries *geometries);

#endif
