/* Helpers for all ways of deriving a geometry: recording a failure, and bringing parts into one CRS. */
#include "derive/derivation.h"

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
