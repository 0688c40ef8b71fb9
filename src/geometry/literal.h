/* What a geo:wktLiteral or a geo:gmlLiteral says, once it is read. */
#ifndef GEOMETRY_LITERAL_H
#define GEOMETRY_LITERAL_H

#include "geometry/box.h"
#include "geometry/crs.h"

typedef struct GeometryLiteral {
    Geometry *geometry;
    BoundingBox box; /* of the first two coordinates, as they are written */
    bool has_z;
    bool had_measures; /* M values, which the geometry lacks */
    Text crs_iri;      /* absent where the literal names none */
    const Crs *crs;    /* for WKT, CRS84 then; its `iri` is NULL for an engineering or unknown one */
    const char *problem;
} GeometryLiteral;

#endif
