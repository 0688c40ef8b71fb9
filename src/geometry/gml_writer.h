/* Writes a geometry as GML 3.2. This is needed if it was not read as GML, or has been reprojected. */
#ifndef GEOMETRY_GML_WRITER_H
#define GEOMETRY_GML_WRITER_H

#include "geometry/geometry.h"

/* With `has_z`, every position must have a z. */
void geometry_write_gml(Buffer *buffer, const Geometry *geometry, bool has_z, const char *crs_iri);

#endif
