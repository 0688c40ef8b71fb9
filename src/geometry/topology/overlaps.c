/* Puts polygons into an area set, and lets GEOS measure the overlaps that it finds there. */
#include "geometry/topology/overlaps.h"

#include "geometry/geos.h"
#include "geometry/topology/area_set.h"

typedef struct ListedPolygon {
    const Geometry *polygon;
    size_t owner; /* its place in the caller's list */
} ListedPolygon;

typedef struct OverlapSearch {
    Arena arena;
    ARRAY(ListedPolygon) polygons;
    AreaSet set;
    Linework linework;
    Geos geos;
    double tolerance;
    OverlapVisitor *visit;
    void *user;
    size_t found;
} OverlapSearch;

static void add_polygons(OverlapSearch *search, const Geometry *geometry, size_t owner)
{
    if (geometry->type != GEOMETRY_POLYGON) {
        for (size_t i = 0; i < geometry->parts.count; i++)
            add_polygons(search, geometry->parts.items[i], owner);
        return;
    }
    linework_clear(&search->linework);
    for (size_t i = 0; i < geometry->parts.count; i++)
        linework_add_ring(&search->linework, &geometry->parts.items[i]->positions);
    linework_orient(&search->linework);
    linework_finish(&search->linework);
    area_set_add(&search->set, &search->linework, search->polygons.count);
    ARRAY_PUSH(&search->arena, search->polygons, (ListedPolygon){geometry, owner});
}

/* Whether nothing is left of the overlap once half of the tolerance is taken from each side. False also if
 * GEOS cannot tell, as for an invalid polygon. */
static bool is_narrow(OverlapSearch *search, const Geometry *a, const Geometry *b)
{
    GEOSContextHandle_t handle = geos_handle(&search->geos);
    GEOSGeometry *first = geos_geometry(&search->geos, a), *second = geos_geometry(&search->geos, b);
    GEOSGeometry *common = first && second ? GEOSIntersection_r(handle, first, second) : NULL;
    GEOSGeometry *core =
        common ? GEOSBuffer_r(handle, common, -search->tolerance / 2, QUARTER_SEGMENTS) : NULL;
    const bool narrow = core && GEOSisEmpty_r(handle, core) == 1;
    GEOSGeom_destroy_r(handle, core);
    GEOSGeom_destroy_r(handle, common);
    GEOSGeom_destroy_r(handle, second);
    GEOSGeom_destroy_r(handle, first);
    return narrow;
}

static bool on_flaw(void *user, uint64_t earlier, uint64_t later, Flaw flaw)
{
    OverlapSearch *search = user;
    const ListedPolygon *a = &search->polygons.items[earlier], *b = &search->polygons.items[later];
    if (flaw.kind != FLAW_LOOSE_VERTEX && search->tolerance > 0 && is_narrow(search, a->polygon, b->polygon))
        return false;
    search->found++;
    if (search->visit)
        search->visit(search->user, a->owner, b->owner, flaw.place);
    return true;
}

size_t overlaps_find(Context *context, const Geometry *const *geometries, size_t count, double tolerance,
                     OverlapVisitor *visit, void *user)
{
    OverlapSearch search = {
        .set = area_set_make(context, (Leeway){0, 0}), .tolerance = tolerance, .visit = visit, .user = user};
    for (size_t i = 0; i < count && !context_failed(context); i++)
        add_polygons(&search, geometries[i], i);
    area_set_find_flaws(&search.set, on_flaw, &search);
    area_set_free(&search.set);
    linework_free(&search.linework);
    geos_free(&search.geos);
    arena_free(&search.arena);
    return search.found;
}
