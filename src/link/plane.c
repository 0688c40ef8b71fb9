/* Checks whether a CRS is good enough to measure in, sets up the stereographic projection where it is not,
 * and converts geometries and distances for it. */
#include "link/plane.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <proj.h>

#define EARTH_RADIUS 6371000.0
/* The largest relative error of distances that is accepted. UTM zone 32 stays within it all over Germany. */
#define MAX_GRID_ERROR 0.0025
/* A straight line in one CRS is bent in another: by under a millimetre over this length. */
#define STRAIGHT_METRES 100.0
#define MAX_ADDED_VERTICES 10000.0
/* Covers the difference between the sphere and the ellipsoid. */
#define MARGIN 1.02
/* Half the way round the earth. */
#define MAX_SIZE_METRES 2e7
/* Just below a right angle in radians, where the tangent grows without limit. */
#define MAX_HALF_ANGLE 1.55
#define EVERYWHERE 1e100

static bool is_true_at(Outliner *outliner, const Crs *crs, double x, double y)
{
    const double step = 100;
    Vector points[] = {{x, y, 0}, {x + step, y, 0}, {x, y + step, 0}};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        if (!crs_transform(&points[i], &outliner->registry, crs, outliner_crs84(outliner)))
            return false;
        if (i && fabs(metres_between(points[0], points[i]) / (step * crs->metres) - 1) > MAX_GRID_ERROR)
            return false;
    }
    return true;
}

bool plane_grid_is_true(Outliner *outliner, const Crs *crs, BoundingBox box)
{
    return !crs->geographic && is_true_at(outliner, crs, box.x0, box.y0) &&
           is_true_at(outliner, crs, box.x0, box.y1) && is_true_at(outliner, crs, box.x1, box.y0) &&
           is_true_at(outliner, crs, box.x1, box.y1);
}

bool plane_start_projection(ScenePlane *plane, Vector centre)
{
    Buffer definition = {0};
    buffer_add_string(&definition, "+proj=stere +ellps=WGS84 +lon_0=");
    number_write(&definition, centre.x, 1);
    buffer_add_string(&definition, " +lat_0=");
    number_write(&definition, centre.y, 1);
    plane->unit = 1;
    plane->centre = centre;
    plane->proj = proj_context_create();
    if (!plane->proj)
        memory_exhausted();
    proj_log_level(plane->proj, PJ_LOG_NONE);
    plane->projection = proj_create(plane->proj, buffer_text(&definition).data);
    if (!plane->projection)
        report_error(plane->outliner->facts->context, O2R_BAD_INPUT, NOWHERE, "PROJ refuses \"%s\"",
                     definition.data);
    buffer_free(&definition);
    return plane->projection != NULL;
}

void plane_free(ScenePlane *plane)
{
    proj_destroy(plane->projection);
    if (plane->proj)
        proj_context_destroy(plane->proj);
}

bool plane_is_outgrown(const ScenePlane *plane, const Outline *outline, BoundingBox box)
{
    const double size = hypot(box.x1 - box.x0, box.y1 - box.y0) * outline->crs->metres;
    const Vector opposite = {plane->centre.x + 180, -plane->centre.y, 0};
    Vector middle;
    return size > MAX_SIZE_METRES ||
           (size > STRAIGHT_METRES && outline_locate(&middle, plane->outliner, outline) &&
            metres_between(middle, opposite) < size / 2);
}

typedef struct Projector {
    const ScenePlane *plane;
    const Crs *from;
    const Crs *crs84; /* NULL if they are the same */
} Projector;

static int project_point(double *x, double *y, void *user)
{
    const Projector *self = user;
    Vector point = {*x, *y, 0};
    if (self->crs84 && !crs_transform(&point, &self->plane->outliner->registry, self->from, self->crs84))
        return 0;
    const PJ_COORD result = proj_trans(self->plane->projection, PJ_FWD,
                                       proj_coord(proj_torad(point.x), proj_torad(point.y), 0, 0));
    *x = result.xy.x;
    *y = result.xy.y;
    return isfinite(*x) && isfinite(*y);
}

GEOSGeometry *plane_project(const ScenePlane *plane, const Outline *outline)
{
    GEOSContextHandle_t handle = plane->outliner->geos.handle;
    Projector projector = {plane, outline->crs,
                           crs_is_crs84(outline->crs) ? NULL : outliner_crs84(plane->outliner)};
    double length = 0;
    GEOSLength_r(handle, outline->geometry, &length);
    const double step = fmax(STRAIGHT_METRES / outline->crs->metres, length / MAX_ADDED_VERTICES);
    GEOSGeometry *dense =
        length > step && isfinite(length) ? GEOSDensify_r(handle, outline->geometry, step) : NULL;
    const bool usable = dense && GEOSisEmpty_r(handle, dense) == 0;
    GEOSGeometry *projected =
        GEOSGeom_transformXY_r(handle, usable ? dense : outline->geometry, project_point, &projector);
    GEOSGeom_destroy_r(handle, dense);
    if (!projected || GEOSGeom_getDimensions_r(handle, projected) < 2 ||
        GEOSisValid_r(handle, projected) == 1)
        return projected;
    GEOSGeometry *repaired = GEOSMakeValid_r(handle, projected);
    GEOSGeom_destroy_r(handle, projected);
    return repaired;
}

static Vector degrees_of(const ScenePlane *plane, Vector point)
{
    const PJ_COORD result = proj_trans(plane->projection, PJ_INV, proj_coord(point.x, point.y, 0, 0));
    return (Vector){proj_todeg(result.lp.lam), proj_todeg(result.lp.phi), 0};
}

double plane_metres(const ScenePlane *plane, Vector a, Vector b)
{
    return metres_between(degrees_of(plane, a), degrees_of(plane, b));
}

double plane_scale(const ScenePlane *plane, BoundingBox box)
{
    const double step = 100;
    const Vector middle = {(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2, 0};
    return plane->projection ? step / plane_metres(plane, middle, (Vector){middle.x + step, middle.y, 0})
                             : 1 / plane->unit;
}

BoundingBox plane_reach(const ScenePlane *plane, BoundingBox box, double metres)
{
    double reach = metres / plane->unit;
    if (plane->projection) {
        /* The scale grows outwards, so the way out from the farthest corner is the longest. */
        const double radius = hypot(fmax(-box.x0, box.x1), fmax(-box.y0, box.y1));
        const double half_angle = atan(radius / (2 * EARTH_RADIUS)) + metres * MARGIN / (2 * EARTH_RADIUS);
        reach = half_angle < MAX_HALF_ANGLE ? 2 * EARTH_RADIUS * tan(half_angle) - radius : EVERYWHERE;
    }
    reach = fmin(reach, EVERYWHERE);
    return (BoundingBox){box.x0 - reach, box.y0 - reach, box.x1 + reach, box.y1 + reach};
}
