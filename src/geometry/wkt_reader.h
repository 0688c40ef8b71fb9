/* Reads a geo:wktLiteral into a geometry. GEOS has a reader too, but it would not keep the digits. */
#ifndef GEOMETRY_WKT_READER_H
#define GEOMETRY_WKT_READER_H

#include "geometry/crs.h"

typedef struct WktLiteral {
    Geometry *geometry;
    bool has_z;
    bool had_measures; /* M values, which the geometry lacks */
    Text crs_iri;      /* absent where the literal has no prefix */
    const Crs *crs;    /* CRS84 then; its `iri` is NULL for an engineering or unknown one */
    const char *problem;
} WktLiteral;

/* False, with a problem, for what is not WKT of a simple feature. The positions point into the text. */
bool wkt_read(WktLiteral *literal, Arena *arena, CrsRegistry *registry, Text text);

#endif
