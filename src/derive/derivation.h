/* Declares the ways of deriving a geometry, and the state and helpers that they share. */
#ifndef DERIVE_DERIVATION_H
#define DERIVE_DERIVATION_H

#include "derive/facts.h"
#include "geometry/alignment.h"
#include "geometry/geos.h"

/* The arguments are the object's path and a cause. */
#define DERIVATION_FAILURE_FORMAT "no geometry can be derived for %.*s: %s"

/* The state of deriving one object's geometry. */
typedef struct Derivation {
    FactStore *store;
    Geos *geos;
    Arena *arena;
    double tolerance;
    size_t budget; /* how many more points curves may be given */
    Map visited;   /* the paths seen so far, so that circular references do not loop */
    unsigned depth;
    bool has_crs;
    CrsGeometry result;
    const char *problem;
    const char *doubt;  /* why the result may be wrong, though there is one */
    Text ended_section; /* on which an object without dates lies; such objects share one warning */
    ARRAY(struct LaidElement *) elements; /* of an Achse; see axis.h */
} Derivation;

/* Each sets `result` and returns true, or returns false. After a failure `problem` says why; it stays NULL if
 * the object has nothing to derive a geometry from. */
bool derive_axis(Derivation *derivation, const ObjectFacts *axis);
bool derive_from_stations(Derivation *derivation, const ObjectFacts *object);
bool derive_footprint(Derivation *derivation, const ObjectFacts *building);

/* Sets the problem. Returns false. */
bool derivation_fail(Derivation *derivation, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Sets the doubt, unless there is one already. */
void derivation_doubt(Derivation *derivation, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Makes the first shape's CRS the result's, and moves later shapes into it. */
bool derivation_adopt(Derivation *derivation, CrsGeometry *shape);
/* False if the path was visited before. Also false, with a problem, if the nesting is too deep. */
bool derivation_may_visit(Derivation *derivation, Text path);
/* The paths that a fact's text stands for: itself, or those of the sections or Nullpunkte with that name. */
Paths derivation_targets(Derivation *derivation, Text target);
Lineariser derivation_lineariser(Derivation *derivation);

/* A plane in metres, east and north, that fits the result's CRS around one place. */
typedef struct TangentPlane {
    Vector origin;
    bool northing_first;
    double east_metres; /* in one unit of the CRS */
    double north_metres;
    const Crs *distorted; /* set if those two change from place to place, as in degrees or Web Mercator */
} TangentPlane;

bool plane_around(TangentPlane *plane, Derivation *derivation, const Position *origin);
/* The true distance between two points of the plane, even far from its origin. */
double plane_metres_between(const TangentPlane *plane, Derivation *derivation, Vector a, Vector b);
Vector plane_from_crs(const TangentPlane *plane, const Position *position);
/* What plane_to_crs does, for the evaluator of alignments. */
AlignmentMap plane_map(const TangentPlane *plane);
Position plane_to_crs(const TangentPlane *plane, Derivation *derivation, Vector point, bool has_z);

#endif
