/* Converts between the CRS of a derived geometry and a local plane in metres. */
#include "derive/derivation.h"
#include "geometry/crs_bounds.h"
#include "geometry/earth.h"

#include <math.h>

/* A grid's scale is measured over this many metres. */
#define SCALE_STEP 10.0

/* The origin, with the easting or the longitude as its x. */
static Vector origin_east_first(const TangentPlane *plane)
{
    return plane->northing_first ? (Vector){plane->origin.y, plane->origin.x, 0} : plane->origin;
}

/* The sizes of a degree follow from the ellipsoid's two radii of curvature at the origin's latitude. */
static void scale_degrees(TangentPlane *plane)
{
    const double axis = WGS84_SEMI_MAJOR_AXIS, eccentricity2 = WGS84_ECCENTRICITY_SQUARED;
    const double latitude = origin_east_first(plane).y * RADIANS_PER_DEGREE;
    const double w = sqrt(1 - eccentricity2 * pow(sin(latitude), 2));
    plane->east_metres = axis / w * cos(latitude) * RADIANS_PER_DEGREE;
    plane->north_metres = axis * (1 - eccentricity2) / pow(w, 3) * RADIANS_PER_DEGREE;
}

/* Between two places in the grid, whose x is the easting. NAN if one has no place on the earth. */
static double true_metres(CrsRegistry *registry, const Crs *grid, Vector a, Vector b)
{
    if (!crs_to_degrees(&a, registry, grid) || !crs_to_degrees(&b, registry, grid))
        return NAN;
    return metres_between(a, b);
}

/* A unit of Web Mercator is only 0.63 m long in Germany. Coordinates outside the area of their CRS are more
 * likely a drawing in true metres, so they keep the unit as it is. */
static void scale_grid(TangentPlane *plane, CrsRegistry *registry, const Crs *crs, Position origin)
{
    const Vector at = origin_east_first(plane);
    const Crs *grid = crs_plane(registry, crs, at.x);
    const Geometry point = {GEOMETRY_POINT, .positions = {&origin, 1, 1}};
    if (crs_check_coordinates(registry, crs, &point) ||
        grid_is_true(registry, grid, (BoundingBox){at.x, at.y, at.x, at.y}))
        return;
    const double step = SCALE_STEP / crs->metres;
    const double east = true_metres(registry, grid, at, (Vector){at.x + step, at.y, 0}) / step;
    const double north = true_metres(registry, grid, at, (Vector){at.x, at.y + step, 0}) / step;
    if (!(east > 0 && north > 0))
        return;
    plane->east_metres = east;
    plane->north_metres = north;
    plane->distorted = grid;
}

bool plane_around(TangentPlane *plane, Derivation *derivation, const Position *origin)
{
    const Crs *crs = derivation->result.crs;
    const double metres = crs ? crs->metres : 1;
    *plane = (TangentPlane){position_value(origin), crs && crs->northing_first, metres, metres, NULL};
    if (!crs || !crs->iri || crs->is_zone)
        return true;
    if (crs_is_geocentric(crs))
        return derivation_fail(derivation, "a geocentric CRS has no left and right");
    if (crs->geographic) {
        scale_degrees(plane);
        plane->distorted = crs;
    } else {
        scale_grid(plane, derivation->store->registry, crs, *origin);
    }
    return true;
}

/* In the units of the CRS, with the easting or the longitude as its x. */
static Vector in_units(const TangentPlane *plane, Vector point)
{
    const Vector origin = origin_east_first(plane);
    return (Vector){origin.x + point.x / plane->east_metres, origin.y + point.y / plane->north_metres,
                    point.z};
}

double plane_metres_between(const TangentPlane *plane, Derivation *derivation, Vector a, Vector b)
{
    if (!plane->distorted)
        return hypot(a.x - b.x, a.y - b.y);
    if (plane->distorted->geographic)
        return metres_between(in_units(plane, a), in_units(plane, b));
    return true_metres(derivation->store->registry, plane->distorted, in_units(plane, a), in_units(plane, b));
}

Vector plane_from_crs(const TangentPlane *plane, const Position *position)
{
    const Vector value = position_value(position);
    const double first = value.x - plane->origin.x, second = value.y - plane->origin.y;
    return (Vector){(plane->northing_first ? second : first) * plane->east_metres,
                    (plane->northing_first ? first : second) * plane->north_metres, value.z};
}

Position plane_to_crs(const TangentPlane *plane, Derivation *derivation, Vector point, bool has_z)
{
    const Vector units = in_units(plane, point);
    const Vector value = plane->northing_first ? (Vector){units.y, units.x, units.z} : units;
    const Lineariser lineariser = derivation_lineariser(derivation);
    return position_make(derivation->arena, value, has_z, curve_decimals(&lineariser));
}

AlignmentMap plane_map(const TangentPlane *plane)
{
    const double east = 1 / plane->east_metres, north = 1 / plane->north_metres;
    const Vector origin = {plane->origin.x, plane->origin.y, 0};
    return plane->northing_first ? (AlignmentMap){origin, {0, east, 0}, {north, 0, 0}, 1}
                                 : (AlignmentMap){origin, {east, 0, 0}, {0, north, 0}, 1};
}
