/* Sets up the stereographic projection for a CRS that is not good enough to measure in, and converts
 * geometries and distances for it. */
#include "link/plane.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>
#include <proj.h>

#define EARTH_RADIUS 6371000.0
/* Covers the difference between the sphere and the ellipsoid. */
#define MARGIN 1.02
/* Half the way round the earth. */
#define MAX_SIZE_METRES 2e7
/* Just below a right angle in radians, where the tangent grows without limit. */
#define MAX_HALF_ANGLE 1.55
#define EVERYWHERE 1e100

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
    const double size = box_diagonal(box) * outline->crs->metres;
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
    return geos_mapped(handle, outline->geometry, STRAIGHT_METRES / outline->crs->metres, project_point,
                       &projector);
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
