/* Makes new figures of old ones, in the plane of the first: set operations, hulls, and the like. */
#include "geometry/earth.h"
#include "geometry/figure.h"

/* GeoSPARQL leaves the concave hull's parameters to the implementation. */
#define DEFAULT_HULL_RATIO 0.3
#define CLIP_MARGIN_METRES 1000.0

/* The part of `b` that is near `a`, in the plane of `a`. The rest of it may have no place there. */
static GEOSGeometry *shape_near(Figure *a, Figure *b)
{
    Figure *a_in_degrees = a, *b_in_degrees = b;
    if (!figures_share_plane(&a_in_degrees, &b_in_degrees))
        return NULL;
    BoundingBox near = degrees_widened(a_in_degrees->box, CLIP_MARGIN_METRES);
    near.x0 = fmax(near.x0, -360);
    near.x1 = fmin(near.x1, 360);
    Figure *part = figure_like(b_in_degrees, overlay_clip(figure_handle(b), b_in_degrees->shape, near));
    GEOSGeometry *shape = part ? figure_shape_like(a, part) : NULL;
    figure_release(part);
    return shape;
}

Figure *figures_overlay(Figure *a, Figure *b, Overlay overlay)
{
    GEOSContextHandle_t handle = figure_handle(a);
    const bool stays_in_a = overlay == OVERLAY_INTERSECTION || overlay == OVERLAY_DIFFERENCE;
    if (a->plane == b->plane || figure_is_empty(b) || (figure_is_empty(a) && stays_in_a))
        return figure_like(a, overlay_of(handle, overlay, a->shape, b->shape));
    if (figure_is_empty(a) && !planes_are_comparable(a->plane, b->plane))
        return figure_retain(b);
    GEOSGeometry *other = stays_in_a ? shape_near(a, b) : figure_shape_like(a, b);
    if (!other)
        return NULL;
    Figure *result = figure_like(a, overlay_of(handle, overlay, a->shape, other));
    GEOSGeom_destroy_r(handle, other);
    return result;
}

static GEOSGeometry *envelope_of(const Figure *figure)
{
    const BoundingBox box = figure->box;
    /* A rectangle without area would be invalid. The hull is then the line or point that it stands for. */
    if (box.x0 == box.x1 || box.y0 == box.y1)
        return GEOSConvexHull_r(figure_handle(figure), figure->shape);
    return GEOSEnvelope_r(figure_handle(figure), figure->shape);
}

/* GEOS's own polygon lies inside the circle, and so would not hold the figure. This one lies around it. */
static GEOSGeometry *bounding_circle_of(const Figure *figure)
{
    const double rounding_margin = 1e-7;
    GEOSContextHandle_t handle = figure_handle(figure);
    GEOSGeometry *centre = NULL;
    double radius = 0;
    GEOSGeom_destroy_r(handle, GEOSMinimumBoundingCircle_r(handle, figure->shape, &radius, &centre));
    if (!centre || radius == 0)
        return centre;
    radius *= 1 / cos(M_PI / 4 / QUARTER_SEGMENTS) + rounding_margin;
    GEOSGeometry *circle = GEOSBuffer_r(handle, centre, radius, QUARTER_SEGMENTS);
    GEOSGeom_destroy_r(handle, centre);
    return circle;
}

Figure *figure_derive(const Figure *figure, Derivation derivation)
{
    GEOSContextHandle_t handle = figure_handle(figure);
    if (figure_is_empty(figure))
        return figure_like(figure, GEOSGeom_createEmptyCollection_r(handle, GEOS_GEOMETRYCOLLECTION));
    switch (derivation) {
    case DERIVE_BOUNDARY:
        return figure_like(figure, overlay_boundary(handle, figure->shape));
    case DERIVE_ENVELOPE:
        return figure_like(figure, envelope_of(figure));
    case DERIVE_CENTROID:
        return figure_like(figure, GEOSGetCentroid_r(handle, figure->shape));
    case DERIVE_CONVEX_HULL:
        return figure_like(figure, GEOSConvexHull_r(handle, figure->shape));
    case DERIVE_CONCAVE_HULL:
        return figure_concave_hull(figure, DEFAULT_HULL_RATIO);
    case DERIVE_BOUNDING_CIRCLE:
        return figure_like(figure, bounding_circle_of(figure));
    }
    return NULL;
}
