/* Reads a geo:wktLiteral into a geometry. GEOS has a reader too, but it would not keep the digits. */
#ifndef GEOMETRY_WKT_READER_H
#define GEOMETRY_WKT_READER_H

#include "geometry/literal.h"

/* False, with a problem, for what is not WKT of a simple feature. The positions point into the text. Without
 * a registry, the CRS is not looked up. */
bool wkt_read(GeometryLiteral *literal, Arena *arena, CrsRegistry *registry, Text text);

#endif
