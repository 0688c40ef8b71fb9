/* Widens a figure by true metres. Where its own grid is not true, it is cut into tiles, and each is widened
 * in an azimuthal equidistant projection around its own middle. */
#include "geometry/earth.h"
#include "geometry/figure.h"
#include "geometry/plane_buffer.h"

#include <geodesic.h>

/* The projection is true to 0.03% all over a tile with this diagonal. */
#define MAX_TILE_DEGREES 4.0
/* Edges are cut so short that they bend by no more than this share of the radius. */
#define BEND_SHARE 1e-4

typedef struct Widening {
    const Figure *figure;
    double radius; /* above 0 */
    double step;   /* the longest edge, in metres */
    struct geod_geodesic earth;
    Vector middle; /* of the tile at hand */
} Widening;

static GEOSGeometry *buffer_of(const Figure *figure, const GEOSGeometry *shape, double radius)
{
    return plane_buffer(figure->geometer->context, figure_handle(figure), shape, radius);
}

static int to_tile(double *x, double *y, void *user)
{
    const Widening *self = user;
    double metres = 0, azimuth = 0;
    geod_inverse(&self->earth, self->middle.y, self->middle.x, *y, *x, &metres, &azimuth, NULL);
    *x = metres * sin(azimuth * RADIANS_PER_DEGREE);
    *y = metres * cos(azimuth * RADIANS_PER_DEGREE);
    return 1;
}

static int from_tile(double *x, double *y, void *user)
{
    const Widening *self = user;
    double longitude = 0;
    geod_direct(&self->earth, self->middle.y, self->middle.x, atan2(*x, *y) / RADIANS_PER_DEGREE,
                hypot(*x, *y), y, &longitude, NULL);
    *x = self->middle.x + remainder(longitude - self->middle.x, 360);
    return 1;
}

static GEOSGeometry *widen_tile(Widening *self, const GEOSGeometry *tile, BoundingBox box)
{
    GEOSContextHandle_t handle = figure_handle(self->figure);
    self->middle = (Vector){(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2, 0};
    GEOSGeometry *flat = geos_mapped(handle, tile, self->step / MAX_METRES_PER_DEGREE, to_tile, self);
    GEOSGeometry *wide = flat ? buffer_of(self->figure, flat, self->radius) : NULL;
    GEOSGeometry *degrees = wide ? geos_mapped(handle, wide, self->step, from_tile, self) : NULL;
    GEOSGeom_destroy_r(handle, flat);
    GEOSGeom_destroy_r(handle, wide);
    return degrees;
}

/* Longitudes may pass 180 in the result. */
static GEOSGeometry *widen(Widening *self, const GEOSGeometry *degrees)
{
    GEOSContextHandle_t handle = figure_handle(self->figure);
    const BoundingBox box = geos_box(handle, degrees);
    if (context_failed(self->figure->geometer->context))
        return NULL;
    if (box_is_empty(box))
        return GEOSGeom_createEmptyPolygon_r(handle);
    if (box_diagonal(box) <= MAX_TILE_DEGREES)
        return widen_tile(self, degrees, box);
    BoundingBox halves[] = {box_widened(box, 1), box_widened(box, 1)};
    if (box.x1 - box.x0 > box.y1 - box.y0)
        halves[0].x1 = halves[1].x0 = (box.x0 + box.x1) / 2;
    else
        halves[0].y1 = halves[1].y0 = (box.y0 + box.y1) / 2;
    GEOSGeometry *pieces[2];
    for (size_t i = 0; i < 2; i++) {
        GEOSGeometry *half = overlay_clip(handle, degrees, halves[i]);
        pieces[i] = half ? widen(self, half) : NULL;
        GEOSGeom_destroy_r(handle, half);
    }
    return overlay_unite(handle, pieces, 2);
}

static GEOSGeometry *buffer_on_earth(const Figure *degrees, double radius)
{
    GEOSContextHandle_t handle = figure_handle(degrees);
    /* An edge of length s bends by about s² / 8R. */
    Widening self = {degrees, fabs(radius),
                     .step =
                         fmax(STRAIGHT_METRES, sqrt(fabs(radius) * BEND_SHARE * 8 * WGS84_SEMI_MAJOR_AXIS))};
    geod_init(&self.earth, WGS84_SEMI_MAJOR_AXIS, WGS84_FLATTENING);
    if (radius > 0)
        return overlay_wrap_longitudes(handle, widen(&self, degrees->shape));
    /* An area shrinks by losing what is near its boundary. Points and lines vanish. */
    GEOSGeometry *area = GEOSBuffer_r(handle, degrees->shape, 0, QUARTER_SEGMENTS);
    GEOSGeometry *boundary = area ? overlay_boundary(handle, area) : NULL;
    GEOSGeometry *rim = boundary ? widen(&self, boundary) : NULL;
    GEOSGeometry *rest = rim ? overlay_of(handle, OVERLAY_DIFFERENCE, area, rim) : NULL;
    GEOSGeom_destroy_r(handle, area);
    GEOSGeom_destroy_r(handle, boundary);
    GEOSGeom_destroy_r(handle, rim);
    return rest;
}

static Figure *buffer_in_degrees(Figure *figure, double radius, Gauge gauge)
{
    GEOSContextHandle_t handle = figure_handle(figure);
    const Figure *degrees = figure_in_degrees(figure);
    if (!degrees)
        return NULL;
    if (gauge == GAUGE_METRES && !isfinite(degrees_widened(degrees->box, fabs(radius)).x0)) {
        report_warning(
            figure->geometer->context, figure->geometer->place,
            "a buffer of %g m round the geometry at %.10g %.10g would reach a pole, and is not made; "
            "compare the distance instead",
            radius, figure->box.x0, figure->box.y0);
        return NULL;
    }
    GEOSGeometry *wide =
        gauge == GAUGE_METRES ? buffer_on_earth(degrees, radius) : buffer_of(figure, degrees->shape, radius);
    if (!wide)
        return figure_like(figure, NULL);
    GEOSGeometry *shape = figure_shape_from_degrees(figure, wide);
    GEOSGeom_destroy_r(handle, wide);
    return shape ? figure_like(figure, shape) : NULL;
}

Figure *figure_buffer(Figure *figure, double radius, Gauge gauge)
{
    /* A point or a line must not vanish, since it is within no distance of itself. */
    if (radius == 0 || figure_is_empty(figure))
        return figure_retain(figure);
    const double units = radius / figure->plane->metres;
    if (gauge == GAUGE_METRES && figure_has_true_grid(figure, box_widened(figure->box, fmax(units, 0))))
        return figure_like(figure, buffer_of(figure, figure->shape, units));
    return buffer_in_degrees(figure, radius, gauge);
}
