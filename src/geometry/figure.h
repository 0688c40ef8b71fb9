/* A figure is a geometry that is ready to be computed with: its footprint in GEOS, with its CRS. Whatever
 * fails here returns NULL or false, and has warned. */
#ifndef GEOMETRY_FIGURE_H
#define GEOMETRY_FIGURE_H

#include "base/context.h"
#include "geometry/literal.h"
#include "geometry/overlay.h"
#include "geometry/relation.h"
#include "geometry/wireframe.h"

/* What the figures of one thread share. Set the first two fields, and zero the rest. It must not move, and
 * must outlive its figures. */
typedef struct Geometer {
    Context *context;
    Place place; /* of warnings */
    Geos geos;
    CrsRegistry registry;
    Arena arena;         /* for reading one literal; its user resets it */
    size_t figure_bytes; /* roughly what all figures take */
} Geometer;

void geometer_free(Geometer *geometer);

typedef struct Figure {
    Geometer *geometer;
    const Crs *crs;      /* in which it is written */
    const Crs *plane;    /* in which the shape is; see crs_plane */
    GEOSGeometry *shape; /* valid, and in 2D */
    BoundingBox box;     /* of the shape */
    int dimension;       /* -1 if it is empty */
    size_t vertex_count;
    size_t references;
    size_t foreign_bytes;
    size_t comparisons; /* how often it has met a partner */
    /* Each of these is made when it is first needed. */
    const GEOSPreparedGeometry *prepared;
    struct Figure *in_degrees;
    Wireframe *wireframes[SURFACE_COUNT];
} Figure;

/* figure.c */

/* The geometry must be in the geometer's arena, and is used up. `name` is for warnings. */
Figure *figure_read(Geometer *geometer, const GeometryLiteral *literal, Text name);
/* A figure in the CRS of the model. Takes the shape over, and takes NULL for one that GEOS failed to make. */
Figure *figure_like(const Figure *model, GEOSGeometry *shape);
Figure *figure_retain(Figure *figure);
/* Takes NULL. */
void figure_release(Figure *figure);
/* Its shape with the axis order of its `crs`, and with digits that lose nothing. */
Geometry *figure_geometry(Arena *arena, const Figure *figure);
/* Warns with GEOS's last message, unless the context has failed, and returns false. */
bool figure_fail(const Figure *figure);

static inline GEOSContextHandle_t figure_handle(const Figure *figure)
{
    return figure->geometer->geos.handle;
}

static inline bool figure_is_empty(const Figure *figure)
{
    return figure->dimension < 0;
}

/* The figure owns what these two return. */
const GEOSPreparedGeometry *figure_prepared(Figure *figure);
const Wireframe *figure_wireframe(Figure *figure, Surface surface);

/* figure_planes.c */

/* Whether figures in the one plane can be compared with those in the other. Does not warn. */
bool planes_are_comparable(const Crs *a, const Crs *b);
/* The same figure in CRS84, with longitudes up to 180. It lives as long as the figure. */
Figure *figure_in_degrees(Figure *figure);
/* Replaces both by their counterparts in degrees, unless they are in one plane. Neither may be empty. */
bool figures_share_plane(Figure **a, Figure **b);
/* A new shape in the model's plane, of a shape in degrees. */
GEOSGeometry *figure_shape_from_degrees(const Figure *model, const GEOSGeometry *degrees);
/* A new shape of the figure, in the model's plane. */
GEOSGeometry *figure_shape_like(const Figure *model, Figure *figure);
/* Whether metres can be measured in the figure's own plane, all over that box. They are taken to be the units
 * of an unknown or engineering CRS. */
bool figure_has_true_grid(const Figure *figure, BoundingBox box);

/* figure_compare.c */

bool figures_have_relation(bool *holds, Figure *a, Figure *b, SpatialRelation relation);
/* The pattern must be valid. */
bool figures_match_pattern(bool *holds, Figure *a, Figure *b, const char *pattern);

typedef enum Gauge {
    GAUGE_METRES,
    GAUGE_DEGREES /* as if longitude and latitude were the axes of a plane */
} Gauge;

/* False without a warning if one of them is empty. */
bool figures_distance(double *distance, Figure *a, Figure *b, Gauge gauge);

/* figure_measure.c */

/* Of its lines, and of the rings of its areas. */
bool figure_length(double *length, Figure *figure, Gauge gauge);
bool figure_area(double *area, Figure *figure, Gauge gauge);

/* figure_buffer.c, figure_derive.c and figure_hull.c: each gives a new figure in the CRS of the first. */

Figure *figure_buffer(Figure *figure, double radius, Gauge gauge);
Figure *figures_overlay(Figure *a, Figure *b, Overlay overlay);

typedef enum Derivation {
    DERIVE_BOUNDARY,
    DERIVE_ENVELOPE,
    DERIVE_CENTROID,
    DERIVE_CONVEX_HULL,
    DERIVE_CONCAVE_HULL,
    DERIVE_BOUNDING_CIRCLE
} Derivation;

Figure *figure_derive(const Figure *figure, Derivation derivation);
/* The ratio is from 0, for the tightest hull, to 1, for the convex one. */
Figure *figure_concave_hull(const Figure *figure, double ratio);

#endif
