/* Helpers for all ways of deriving a geometry: recording a failure, bringing parts into one CRS, and
 * converting between that CRS and a local plane in metres. */
#include "derive/derivation.h"

#include <math.h>

enum {
    MAX_DEPTH = 32
};

bool derivation_fail(Derivation *derivation, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    derivation->problem = arena_vprintf(derivation->arena, format, arguments);
    va_end(arguments);
    return false;
}

void derivation_doubt(Derivation *derivation, const char *format, ...)
{
    if (derivation->doubt)
        return;
    va_list arguments;
    va_start(arguments, format);
    derivation->doubt = arena_vprintf(derivation->arena, format, arguments);
    va_end(arguments);
}

bool derivation_adopt(Derivation *derivation, CrsGeometry *shape)
{
    CrsRegistry *registry = derivation->store->registry;
    const Crs *own = shape->crs ? crs_refine(registry, shape->crs, shape->geometry) : NULL;
    if (!derivation->has_crs)
        derivation->result.crs = own;
    derivation->has_crs = true;
    const Crs *wanted = derivation->result.crs;
    if (own == wanted || (own && wanted && crs_same(own, wanted)))
        return true;
    const Geometry *moved =
        own && wanted && own->iri && wanted->iri
            ? crs_transform_geometry(derivation->arena, registry, shape->geometry, own, wanted)
            : NULL;
    if (!moved)
        return derivation_fail(derivation, "its parts are in CRSs that cannot be joined");
    Geometry *copy = geometry_copy(derivation->arena, moved);
    /* The transformation gives the axis order of the IRI, which a swapped CRS does not have. */
    if (wanted->swapped)
        geometry_swap_axes(copy);
    shape->geometry = copy;
    return true;
}

bool derivation_may_visit(Derivation *derivation, Text path)
{
    if (derivation->depth >= MAX_DEPTH)
        return derivation_fail(derivation, "its parts are nested more than %d deep", MAX_DEPTH);
    return map_add(&derivation->visited, path);
}

Lineariser derivation_lineariser(Derivation *derivation)
{
    return (Lineariser){derivation->arena, derivation->store->registry, derivation->result.crs,
                        derivation->tolerance, &derivation->budget};
}

bool plane_around(TangentPlane *plane, Derivation *derivation, const Position *origin)
{
    const Crs *crs = derivation->result.crs;
    const double metres = crs ? crs->metres : 1;
    *plane = (TangentPlane){position_value(origin), crs && crs->northing_first, metres, metres};
    if (crs && crs->geographic) {
        /* The ellipsoid's two radii of curvature at this latitude. */
        const double radians = M_PI / 180;
        const double axis = WGS84_SEMI_MAJOR_AXIS, eccentricity2 = WGS84_ECCENTRICITY_SQUARED;
        const double latitude = (plane->northing_first ? plane->origin.x : plane->origin.y) * radians;
        const double w = sqrt(1 - eccentricity2 * pow(sin(latitude), 2));
        plane->east_metres = axis / w * cos(latitude) * radians;
        plane->north_metres = axis * (1 - eccentricity2) / pow(w, 3) * radians;
    }
    if (crs && crs_is_geocentric(crs))
        return derivation_fail(derivation, "a geocentric CRS has no left and right");
    return true;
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
    const double east = point.x / plane->east_metres, north = point.y / plane->north_metres;
    const Vector value = {plane->origin.x + (plane->northing_first ? north : east),
                          plane->origin.y + (plane->northing_first ? east : north), point.z};
    const Lineariser lineariser = derivation_lineariser(derivation);
    return position_make(derivation->arena, value, has_z, curve_decimals(&lineariser));
}
