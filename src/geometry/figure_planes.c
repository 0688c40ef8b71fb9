/* Carries figures from one plane to another. All ways lead through degrees, because every place has those,
 * and so a figure needs only one counterpart whatever its partners are. */
#include "geometry/earth.h"
#include "geometry/figure.h"

typedef struct Reprojection {
    CrsRegistry *registry;
    const Crs *plane;
    double longitude; /* of the vertex before */
} Reprojection;

bool planes_are_comparable(const Crs *a, const Crs *b)
{
    return a == b || (a->iri && b->iri);
}

/* Each longitude is kept near the one before, so that no edge leaps across the map at the antimeridian. */
static int vertex_to_degrees(double *x, double *y, void *user)
{
    Reprojection *self = user;
    Vector point = {*x, *y, 0};
    if (!crs_transform(&point, self->registry, self->plane, crs_degrees(self->registry)) ||
        fabs(point.y) > 90)
        return 0;
    if (fabs(point.x - self->longitude) > 180)
        point.x -= round((point.x - self->longitude) / 360) * 360;
    self->longitude = point.x;
    *x = point.x;
    *y = point.y;
    return 1;
}

static int vertex_from_degrees(double *x, double *y, void *user)
{
    const Reprojection *self = user;
    Vector point = {*x, *y, 0};
    if (!crs_transform(&point, self->registry, crs_degrees(self->registry), self->plane))
        return 0;
    *x = point.x;
    *y = point.y;
    return 1;
}

static GEOSGeometry *shape_in_degrees(const Figure *figure)
{
    GEOSContextHandle_t handle = figure_handle(figure);
    if (crs_is_crs84(figure->plane))
        return box_is_in_degrees(figure->box) ? GEOSGeom_clone_r(handle, figure->shape) : NULL;
    Reprojection reprojection = {&figure->geometer->registry, figure->plane, 0};
    return geos_mapped(handle, figure->shape, STRAIGHT_METRES / figure->plane->metres, vertex_to_degrees,
                       &reprojection);
}

Figure *figure_in_degrees(Figure *figure)
{
    if (figure->in_degrees)
        return figure->in_degrees;
    Geometer *geometer = figure->geometer;
    const Crs *crs84 = crs_degrees(&geometer->registry);
    if (figure->plane == crs84 && box_holds(WHOLE_EARTH, figure->box))
        return figure;
    if (!figure->plane->iri) {
        report_warning(geometer->context, geometer->place,
                       "geometries in %s have no known place on the earth, and so no degrees",
                       figure->crs->name);
        return NULL;
    }
    GEOSGeometry *shape = overlay_wrap_longitudes(figure_handle(figure), shape_in_degrees(figure));
    if (!shape) {
        if (!context_failed(geometer->context))
            report_warning(
                geometer->context, geometer->place,
                "the geometry at %.10g %.10g has no place on the earth, or lies round a pole; are its "
                "coordinates really in %s?",
                figure->box.x0, figure->box.y0, figure->crs->name);
        return NULL;
    }
    figure->in_degrees = figure_like(&(Figure){geometer, crs84, .plane = crs84}, shape);
    return figure->in_degrees;
}

static bool check_comparable(const Figure *a, const Figure *b)
{
    if (planes_are_comparable(a->plane, b->plane))
        return true;
    report_warning(a->geometer->context, a->geometer->place,
                   "a geometry in %s cannot be compared with one in %s, because %s has no known place on the "
                   "earth",
                   a->crs->name, b->crs->name, a->plane->iri ? "the latter" : "the former");
    return false;
}

bool figures_share_plane(Figure **a, Figure **b)
{
    if ((*a)->plane == (*b)->plane)
        return true;
    if (!check_comparable(*a, *b))
        return false;
    *a = figure_in_degrees(*a);
    *b = figure_in_degrees(*b);
    return *a && *b;
}

GEOSGeometry *figure_shape_from_degrees(const Figure *model, const GEOSGeometry *degrees)
{
    Geometer *geometer = model->geometer;
    if (crs_is_crs84(model->plane))
        return GEOSGeom_clone_r(figure_handle(model), degrees);
    Reprojection reprojection = {&geometer->registry, model->plane, 0};
    GEOSGeometry *shape =
        geos_mapped(figure_handle(model), degrees, STRAIGHT_DEGREES, vertex_from_degrees, &reprojection);
    if (!shape && !context_failed(geometer->context))
        report_warning(geometer->context, geometer->place, "a geometry reaches beyond what %s can show",
                       model->crs->name);
    return shape;
}

GEOSGeometry *figure_shape_like(const Figure *model, Figure *figure)
{
    if (figure->plane == model->plane || figure_is_empty(figure))
        return GEOSGeom_clone_r(figure_handle(figure), figure->shape);
    const Figure *degrees = check_comparable(model, figure) ? figure_in_degrees(figure) : NULL;
    return degrees ? figure_shape_from_degrees(model, degrees->shape) : NULL;
}

bool figure_has_true_grid(const Figure *figure, BoundingBox box)
{
    Geometer *geometer = figure->geometer;
    const Crs *plane = figure->plane;
    if (plane->iri)
        return grid_is_true(&geometer->registry, plane, box);
    if (!plane->local)
        report_warning(geometer->context, geometer->place,
                       "the CRS %s is unknown; its unit is taken for a metre", plane->name);
    return true;
}
