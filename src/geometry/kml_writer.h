/* Writes a geometry as an element of KML 2.2. */
#ifndef GEOMETRY_KML_WRITER_H
#define GEOMETRY_KML_WRITER_H

#include "geometry/geometry.h"

/* The geometry must be in CRS84. */
void geometry_write_kml(Buffer *out, const Geometry *geometry);

#endif
