/* A plane in which features are compared, and the way from it to metres. It is the features' own CRS where
 * that will do. Otherwise it is a stereographic projection round them: that keeps angles everywhere, so it
 * finds the nearest points, and their distance is then taken on the ellipsoid. */
#ifndef LINK_PLANE_H
#define LINK_PLANE_H

#include "link/outline.h"

typedef struct Box {
    double x0, y0, x1, y1;
} Box;

typedef struct Plane {
    Outliner *outliner;
    Vector centre; /* of the projection */
    double unit;   /* in metres, where there is no projection */
    struct pj_ctx *proj;
    struct PJconsts *projection; /* or NULL */
} Plane;

/* Whether the CRS's own distances are near enough to true ones all over the box. */
bool plane_grid_is_true(Outliner *outliner, const Crs *crs, Box box);
/* `centre` is a longitude and a latitude. Reports a failure. */
bool plane_start_projection(Plane *plane, Vector centre);
void plane_free(Plane *plane);

/* Whether it is too large for the projection, or lies round the point opposite its centre, which would turn
 * it inside out. */
bool plane_is_outgrown(const Plane *plane, const Outline *outline, Box box);
/* A new geometry in the projection, or NULL if it has no place there. */
GEOSGeometry *plane_project(const Plane *plane, const Outline *outline);
/* Between two points of the projection. */
double plane_metres(const Plane *plane, Vector a, Vector b);
/* The plane's units in one metre, in the middle of the box. */
double plane_scale(const Plane *plane, Box box);
/* A box that holds all within so many metres of this one. */
Box plane_reach(const Plane *plane, Box box, double metres);

#endif
