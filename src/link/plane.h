/* Features are compared in one plane. That is their own CRS if it is accurate enough, and otherwise a
 * stereographic projection centred on them. The projection keeps angles, so it finds the right nearest
 * points; their distance is then measured on the ellipsoid. */
#ifndef LINK_PLANE_H
#define LINK_PLANE_H

#include "geometry/box.h"
#include "link/outline.h"

typedef struct ScenePlane {
    Outliner *outliner;
    Vector centre; /* of the projection */
    double unit;   /* in metres, where there is no projection */
    struct pj_ctx *proj;
    struct PJconsts *projection; /* or NULL */
} ScenePlane;

/* `centre` is a longitude and a latitude. Reports a failure. */
bool plane_start_projection(ScenePlane *plane, Vector centre);
void plane_free(ScenePlane *plane);

/* Whether it is too large for the projection, or lies round the point opposite its centre, which would turn
 * it inside out. */
bool plane_is_outgrown(const ScenePlane *plane, const Outline *outline, BoundingBox box);
/* A new geometry in the projection, or NULL if it has no place there. */
GEOSGeometry *plane_project(const ScenePlane *plane, const Outline *outline);
/* Between two points of the projection. */
double plane_metres(const ScenePlane *plane, Vector a, Vector b);
/* The plane's units in one metre, in the middle of the box. */
double plane_scale(const ScenePlane *plane, BoundingBox box);
/* A box that holds everything within that many metres of the given box. */
BoundingBox plane_reach(const ScenePlane *plane, BoundingBox box, double metres);

#endif
