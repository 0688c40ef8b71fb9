/* Makes figures from literals and from shapes, and counts their references and their memory. */
#include "geometry/figure.h"

#include "base/memory.h"
#include "geometry/earth.h"
#include "geometry/footprint.h"

/* Estimates of what GEOS allocates. */
enum {
    SHAPE_BYTES = 250,
    VERTEX_BYTES = 24,
    PREPARED_BYTES = 1000,
    PREPARED_VERTEX_BYTES = 150
};

/* An edge of an area is meant to cross the antimeridian, most likely, if it spans more degrees than this. */
#define SUSPECT_SPAN 340.0

void geometer_free(Geometer *geometer)
{
    geos_free(&geometer->geos);
    crs_registry_free(&geometer->registry);
    arena_free(&geometer->arena);
}

static void count_foreign(Figure *figure, size_t bytes)
{
    figure->foreign_bytes += bytes;
    figure->geometer->figure_bytes += bytes;
    memory_count_foreign(bytes);
}

bool figure_fail(const Figure *figure)
{
    Geometer *geometer = figure->geometer;
    if (!context_failed(geometer->context))
        report_warning(geometer->context, geometer->place,
                       "an operation on a geometry at %.10g %.10g failed: %s", figure->box.x0, figure->box.y0,
                       buffer_text(&geometer->geos.error).data);
    return false;
}

Figure *figure_like(const Figure *model, GEOSGeometry *shape)
{
    if (!shape) {
        figure_fail(model);
        return NULL;
    }
    GEOSContextHandle_t handle = figure_handle(model);
    Figure *figure = memory_resize(NULL, sizeof *figure);
    *figure = (Figure){model->geometer,
                       model->crs,
                       model->plane,
                       shape,
                       geos_box(handle, shape),
                       .vertex_count = (size_t)GEOSGetNumCoordinates_r(handle, shape),
                       .references = 1};
    figure->dimension = figure->vertex_count ? GEOSGeom_getDimensions_r(handle, shape) : -1;
    figure->geometer->figure_bytes += sizeof *figure;
    count_foreign(figure, SHAPE_BYTES * (size_t)GEOSGetNumGeometries_r(handle, shape) +
                              VERTEX_BYTES * figure->vertex_count);
    return figure;
}

Figure *figure_retain(Figure *figure)
{
    figure->references++;
    return figure;
}

void figure_release(Figure *figure)
{
    if (!figure)
        return;
    figure->references--;
    if (figure->references)
        return;
    figure_release(figure->in_degrees);
    for (size_t i = 0; i < SURFACE_COUNT; i++) {
        if (figure->wireframes[i])
            figure->geometer->figure_bytes -= wireframe_size(figure->wireframes[i]);
        wireframe_free(figure->wireframes[i]);
    }
    if (figure->prepared)
        GEOSPreparedGeom_destroy_r(figure_handle(figure), figure->prepared);
    GEOSGeom_destroy_r(figure_handle(figure), figure->shape);
    figure->geometer->figure_bytes -= sizeof *figure + figure->foreign_bytes;
    memory_discount_foreign(figure->foreign_bytes);
    memory_free(figure);
}

const GEOSPreparedGeometry *figure_prepared(Figure *figure)
{
    if (!figure->prepared) {
        figure->prepared = GEOSPrepare_r(figure_handle(figure), figure->shape);
        if (!figure->prepared)
            memory_exhausted();
        count_foreign(figure, PREPARED_BYTES + PREPARED_VERTEX_BYTES * figure->vertex_count);
    }
    return figure->prepared;
}

const Wireframe *figure_wireframe(Figure *figure, Surface surface)
{
    if (!figure->wireframes[surface]) {
        figure->wireframes[surface] = wireframe_new(figure_handle(figure), figure->shape, surface);
        figure->geometer->figure_bytes += wireframe_size(figure->wireframes[surface]);
    }
    return figure->wireframes[surface];
}

Geometry *figure_geometry(Arena *arena, const Figure *figure)
{
    Geometry *geometry = geos_to_geometry(arena, figure_handle(figure), figure->shape);
    if (figure->crs->northing_first)
        geometry_swap_axes(geometry);
    return geometry;
}

/* Finds the widest edge, other than one from -180 to 180, which can only be meant as it is. */
static void find_widest_edge(void *user, const Vector *points, size_t count)
{
    double *widest = user;
    for (size_t i = 1; i < count; i++) {
        const double span = fabs(points[i].x - points[i - 1].x);
        if (span < 360)
            *widest = fmax(*widest, span);
    }
}

static int take_short_way(double *x, double *y, void *user) /* NOLINT(readability-non-const-parameter) */
{
    (void)y;
    double *previous = user;
    if (fabs(*x - *previous) > 180)
        *x -= round((*x - *previous) / 360) * 360;
    *previous = *x;
    return 1;
}

/* A line from longitude 179 to -179 crosses the antimeridian. An area with such edges may be meant to cover
 * nearly all of the earth, so it stays as it is drawn. Takes the shape over. */
static GEOSGeometry *settle_antimeridian(Geometer *geometer, GEOSGeometry *shape, Text name)
{
    GEOSContextHandle_t handle = geometer->geos.handle;
    double widest = 0;
    geos_each_line(handle, shape, find_widest_edge, &widest);
    const bool is_area = GEOSGeom_getDimensions_r(handle, shape) == 2;
    if (is_area && widest > SUSPECT_SPAN)
        report_warning(geometer->context, geometer->place,
                       "the area %.*s is taken to reach the long way round the earth; if it crosses the "
                       "antimeridian, split it there",
                       TEXT_SHOWN(name));
    if (is_area || widest <= 180)
        return shape;
    double previous = 0;
    GEOSGeometry *unbroken = GEOSGeom_transformXY_r(handle, shape, take_short_way, &previous);
    GEOSGeom_destroy_r(handle, shape);
    return overlay_wrap_longitudes(handle, unbroken);
}

static Figure *read_geocentric(Geometer *geometer, const GeometryLiteral *literal, Text name)
{
    const Crs *crs84 = crs_degrees(&geometer->registry);
    const Geometry *moved =
        crs_transform_geometry(&geometer->arena, &geometer->registry, literal->geometry, literal->crs, crs84);
    if (!moved) {
        report_warning(geometer->context, geometer->place, "the geometry %.*s has no place on the earth",
                       TEXT_SHOWN(name));
        return NULL;
    }
    const GeometryLiteral in_degrees = {geometry_copy(&geometer->arena, moved), geometry_box(moved),
                                        .crs = crs84};
    return figure_read(geometer, &in_degrees, name);
}

Figure *figure_read(Geometer *geometer, const GeometryLiteral *literal, Text name)
{
    const Crs *crs = literal->crs;
    if (crs_is_geocentric(crs))
        return read_geocentric(geometer, literal, name);
    GEOSContextHandle_t handle = geos_handle(&geometer->geos);
    Geometry *geometry = literal->geometry;
    const BoundingBox box = crs->northing_first ? box_with_axes_swapped(literal->box) : literal->box;
    const Figure model = {geometer, crs, crs_plane(&geometer->registry, crs, box.x1), .box = box};
    if (box_is_empty(box))
        return figure_like(&model, GEOSGeom_createEmptyCollection_r(handle, GEOS_GEOMETRYCOLLECTION));
    if (crs->northing_first)
        geometry_swap_axes(geometry);
    const FootprintRequest request = {&geometer->geos, &geometer->arena, crs, geometer->context,
                                      geometer->place, "the geometry",   name};
    GEOSGeometry *shape = footprint_of(&request, &(Geometries){&geometry, 1, 1});
    if (!shape)
        return NULL;
    if (crs_is_crs84(model.plane) && !box_is_in_degrees(box))
        report_warning(geometer->context, geometer->place,
                       "the numbers of the geometry %.*s cannot be longitude and latitude; %s",
                       TEXT_SHOWN(name),
                       literal->crs_iri.data ? "are they really in its CRS?"
                                             : "WKT in another CRS must start with that CRS's IRI");
    else if (crs_is_crs84(model.plane) && box.x1 - box.x0 > 180)
        shape = settle_antimeridian(geometer, shape, name);
    return figure_like(&model, shape);
}
