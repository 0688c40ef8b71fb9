/* Measures the length and the area of a figure: in its own grid if that is true, and else on the ellipsoid.
 */
#include "geometry/earth.h"
#include "geometry/figure.h"

static void add_geodesics(void *user, const Vector *points, size_t count)
{
    double *metres = user;
    for (size_t i = 1; i < count; i++)
        *metres += metres_between(points[i - 1], points[i]);
}

bool figure_length(double *length, Figure *figure, Gauge gauge)
{
    GEOSContextHandle_t handle = figure_handle(figure);
    *length = 0;
    if (figure->dimension < 1)
        return true;
    if (gauge == GAUGE_METRES && figure_has_true_grid(figure, figure->box)) {
        GEOSLength_r(handle, figure->shape, length);
        *length *= figure->plane->metres;
        return true;
    }
    const Figure *degrees = figure_in_degrees(figure);
    if (!degrees)
        return false;
    if (gauge == GAUGE_DEGREES)
        return GEOSLength_r(handle, degrees->shape, length) || figure_fail(figure);
    /* The rings of an area run where the relations see them: straight in longitude and latitude. */
    GEOSGeometry *dense =
        degrees->dimension == 2 ? geos_densified(handle, degrees->shape, STRAIGHT_DEGREES) : NULL;
    geos_each_line(handle, dense ? dense : degrees->shape, add_geodesics, length);
    GEOSGeom_destroy_r(handle, dense);
    return true;
}

/* The ellipsoid's cylindrical equal-area projection. `y` becomes the area between the equator and its
 * parallel, for one radian of longitude, divided by the semi-major axis. */
static int to_equal_area(double *x, double *y, void *user)
{
    (void)user;
    const double squared = WGS84_FLATTENING * (2 - WGS84_FLATTENING);
    const double eccentricity = sqrt(squared);
    const double sine = sin(*y * RADIANS_PER_DEGREE);
    *x *= RADIANS_PER_DEGREE * WGS84_SEMI_MAJOR_AXIS;
    *y = WGS84_SEMI_MAJOR_AXIS * (1 - squared) / 2 *
         (sine / (1 - squared * sine * sine) + atanh(eccentricity * sine) / eccentricity);
    return 1;
}

bool figure_area(double *area, Figure *figure, Gauge gauge)
{
    GEOSContextHandle_t handle = figure_handle(figure);
    *area = 0;
    if (figure->dimension < 2)
        return true;
    if (gauge == GAUGE_METRES && figure_has_true_grid(figure, figure->box)) {
        GEOSArea_r(handle, figure->shape, area);
        *area *= figure->plane->metres * figure->plane->metres;
        return true;
    }
    const Figure *degrees = figure_in_degrees(figure);
    if (!degrees)
        return false;
    if (gauge == GAUGE_DEGREES)
        return GEOSArea_r(handle, degrees->shape, area) || figure_fail(figure);
    GEOSGeometry *projected = geos_mapped(handle, degrees->shape, STRAIGHT_DEGREES, to_equal_area, NULL);
    const bool is_measured = projected && GEOSArea_r(handle, projected, area);
    GEOSGeom_destroy_r(handle, projected);
    return is_measured || figure_fail(figure);
}
