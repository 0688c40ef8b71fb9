/* Writes a geometry as a geometry object of GeoJSON (RFC 7946). */
#ifndef GEOMETRY_GEOJSON_WRITER_H
#define GEOMETRY_GEOJSON_WRITER_H

#include "geometry/geometry.h"

/* The geometry must be in CRS84. */
void geometry_write_geojson(Buffer *out, const Geometry *geometry);

#endif
