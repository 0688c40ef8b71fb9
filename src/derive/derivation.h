/* The ways of deriving a geometry, and what they share. */
#ifndef DERIVE_DERIVATION_H
#define DERIVE_DERIVATION_H

#include "derive/facts.h"
#include "geometry/curves.h"
#include "geometry/geos.h"

/* For one object. */
typedef struct Derivation {
    FactStore *store;
    Geos *geos;
    Arena *arena;
    double tolerance;
    size_t budget; /* of points */
    Map visited;   /* paths, so that references in a circle end */
    unsigned depth;
    bool has_crs;
    Shape result;
    const char *problem;
} Derivation;

/* Each sets the result, or returns false: with a problem, or without if there is nothing to derive from. */
bool derive_axis(Derivation *derivation, const Facts *axis);
bool derive_from_stations(Derivation *derivation, const Facts *object);
bool derive_footprint(Derivation *derivation, const Facts *building);

/* Sets the problem. Returns false. */
bool derivation_fail(Derivation *derivation, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Makes the first shape's CRS the result's, and moves later shapes into it. */
bool derivation_adopt(Derivation *derivation, Shape *shape);
/* True the first time for a path, within the limit on depth. */
bool derivation_may_visit(Derivation *derivation, Text path);
/* Replaces a symbolic name by the path of the section that has it. Leaves a path as it is. */
bool derivation_resolve_symbol(Derivation *derivation, Text *target);
Lineariser derivation_lineariser(Derivation *derivation);

/* A plane in metres, east and north, that fits the result's CRS around one place. */
typedef struct Plane {
    Vector origin;
    bool northing_first;
    double east_metres; /* in one unit of the CRS */
    double north_metres;
} Plane;

bool plane_around(Plane *plane, Derivation *derivation, const Position *origin);
Vector plane_from_crs(const Plane *plane, const Position *position);
Position plane_to_crs(const Plane *plane, Derivation *derivation, Vector point, bool has_z);

#endif
