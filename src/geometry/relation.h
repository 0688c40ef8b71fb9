/* GeoSPARQL's topological relations, as patterns of the DE-9IM matrix. */
#ifndef GEOMETRY_RELATION_H
#define GEOMETRY_RELATION_H

#include "base/context.h"
#include "geometry/geos.h"

/* Coordinates from different CRSs never agree exactly, so they are taken to meet up to this far apart. */
#define SNAP_METRES 0.01

typedef enum SpatialRelation {
    SF_EQUALS, /* also Egenhofer's, like the next two */
    SF_DISJOINT,
    SF_TOUCHES,
    SF_INTERSECTS,
    SF_CROSSES,
    SF_WITHIN,
    SF_CONTAINS,
    SF_OVERLAPS,
    EH_OVERLAP,
    EH_COVERS,
    EH_COVERED_BY,
    EH_INSIDE,
    EH_CONTAINS,
    RCC8_EQ, /* from here on, only areas have them */
    RCC8_DC,
    RCC8_EC,
    RCC8_PO,
    RCC8_TPPI,
    RCC8_TPP,
    RCC8_NTPP,
    RCC8_NTPPI
} SpatialRelation;

enum {
    MATRIX_CELLS = 9
};

/* How interior, boundary and exterior of one geometry meet those of another. */
typedef struct RelationMatrix {
    char cells[MATRIX_CELLS + 1]; /* each is F, 0, 1 or 2 */
    int dimensions[2];            /* of the two geometries */
} RelationMatrix;

/* False if GEOS fails. With a tolerance above 0, vertices that near are first made to meet. */
bool matrix_of(RelationMatrix *matrix, Context *context, GEOSContextHandle_t handle, const GEOSGeometry *a,
               const GEOSGeometry *b, double tolerance);
bool matrix_has_relation(const RelationMatrix *matrix, SpatialRelation relation);

/* A pattern is nine of T, F, *, 0, 1 and 2, in either case. */
bool pattern_is_valid(Text pattern);
/* These two take a valid pattern. */
bool matrix_matches(const RelationMatrix *matrix, const char *pattern);
/* Whether only geometries with a point in common match it. */
bool pattern_needs_contact(const char *pattern);

#endif
