/* Simple geometries as GML 3.2, for those that were not read as GML or have been reprojected. */
#ifndef GEOMETRY_GML_WRITER_H
#define GEOMETRY_GML_WRITER_H

#include "geometry/geometry.h"

/* With `has_z`, every position must have a z. */
void geometry_write_gml(Buffer *buffer, const Geometry *geometry, bool has_z, const char *crs_iri);

#endif
