/* Derives the ground that a CityGML building covers, as a valid 2D polygon. The building's solid cannot serve
 * as one: seen from above, its surfaces overlap and its walls have no area. */
#include "base/memory.h"
#include "derive/derivation.h"

#include <math.h>

typedef struct Footprint {
    Derivation *derivation;
    GEOSContextHandle_t geos;
    ARRAY(GEOSGeometry *) polygons;
    bool needed; /* the building's own geometry is not already a flat footprint */
} Footprint;

/* Slivers thinner than this grid, in metres, vanish. */
#define GRID 0.001

static double grid_of(const Derivation *derivation)
{
    const Crs *crs = derivation->result.crs;
    return pow(10, round(log10(GRID / (crs ? crs->metres : 1))));
}

/* Takes the polygons of a GEOS geometry, without lines and points. */
static void take_polygons(Footprint *footprint, const GEOSGeometry *geometry)
{
    GEOSContextHandle_t geos = footprint->geos;
    const int type = GEOSGeomTypeId_r(geos, geometry);
    double area = 0;
    if (type == GEOS_POLYGON && GEOSArea_r(geos, geometry, &area) &&
        area > pow(grid_of(footprint->derivation), 2))
        ARRAY_PUSH(footprint->derivation->arena, footprint->polygons, GEOSGeom_clone_r(geos, geometry));
    if (type < GEOS_MULTIPOLYGON)
        return;
    for (int i = 0; i < GEOSGetNumGeometries_r(geos, geometry); i++)
        take_polygons(footprint, GEOSGetGeometryN_r(geos, geometry, i));
}

static void add_polygons(Footprint *footprint, const Geometry *geometry)
{
    if (geometry->type != GEOMETRY_POLYGON) {
        for (size_t i = 0; i < geometry->parts.count; i++)
            add_polygons(footprint, geometry->parts.items[i]);
        return;
    }
    GEOSGeometry *flat = geos_geometry(footprint->derivation->geos, geometry);
    GEOSGeometry *valid = flat ? GEOSMakeValid_r(footprint->geos, flat) : NULL;
    if (valid) {
        take_polygons(footprint, valid);
        GEOSGeom_destroy_r(footprint->geos, valid);
    }
    if (flat)
        GEOSGeom_destroy_r(footprint->geos, flat);
}

static void add_geometries(Footprint *footprint, const ObjectFacts *facts, FactKind kind)
{
    Derivation *derivation = footprint->derivation;
    for (size_t i = 0; i < facts->list.count; i++) {
        CrsGeometry shape;
        if (facts->list.items[i].kind == kind &&
            facts_find_geometry(&shape, derivation->store, derivation->arena, facts->list.items[i].text) &&
            derivation_adopt(derivation, &shape)) {
            if (shape.has_z || derivation->depth > 0)
                footprint->needed = true;
            add_polygons(footprint, shape.geometry);
        }
    }
}

typedef void Visitor(Footprint *footprint, const ObjectFacts *facts);

static void visit(Footprint *footprint, const ObjectFacts *owner, FactKind kind, Visitor *visitor)
{
    Derivation *derivation = footprint->derivation;
    for (size_t i = 0; i < owner->list.count; i++) {
        const ObjectFact *fact = &owner->list.items[i];
        ObjectFacts facts;
        /* Only parts and contents lead further, so only they can form a circle. */
        if (fact->kind != kind || (kind != FACT_BOUNDARY && !derivation_may_visit(derivation, fact->text)) ||
            !facts_find(&facts, derivation->store, derivation->arena, fact->text))
            continue;
        derivation->depth++;
        visitor(footprint, &facts);
        derivation->depth--;
    }
}

static void add_surface(Footprint *footprint, const ObjectFacts *surface)
{
    add_geometries(footprint, surface, FACT_GEOMETRY);
}

static void add_ground(Footprint *footprint, const ObjectFacts *surface)
{
    if (string_is(surface->type->name, "GroundSurface"))
        add_surface(footprint, surface);
}

/* Uses the first of these that gives an area: a stated footprint, the ground surfaces, the building's own
 * geometry, all its boundary surfaces, and its contents. Building parts are always added. */
static void add_building(Footprint *footprint, const ObjectFacts *building)
{
    const size_t before = footprint->polygons.count;
    add_geometries(footprint, building, FACT_FOOTPRINT);
    if (footprint->polygons.count == before)
        visit(footprint, building, FACT_BOUNDARY, add_ground);
    if (footprint->polygons.count == before)
        add_surface(footprint, building);
    if (footprint->polygons.count == before)
        visit(footprint, building, FACT_BOUNDARY, add_surface);
    visit(footprint, building, FACT_PART, add_building);
    if (footprint->polygons.count == before)
        visit(footprint, building, FACT_CONTENT, add_building);
}

static Geometry *ring_from(Footprint *footprint, const GEOSGeometry *ring)
{
    Derivation *derivation = footprint->derivation;
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(footprint->geos, ring);
    const unsigned decimals = (unsigned)fmax(0, round(-log10(grid_of(derivation))));
    Geometry *line = geometry_new(derivation->arena, GEOMETRY_LINE_STRING);
    unsigned count = 0;
    GEOSCoordSeq_getSize_r(footprint->geos, sequence, &count);
    for (unsigned i = 0; i < count; i++) {
        Vector point = {0, 0, 0};
        GEOSCoordSeq_getXY_r(footprint->geos, sequence, i, &point.x, &point.y);
        ARRAY_PUSH(derivation->arena, line->positions,
                   position_make(derivation->arena, point, false, decimals));
    }
    return line;
}

static Geometry *polygon_from(Footprint *footprint, const GEOSGeometry *source)
{
    Arena *arena = footprint->derivation->arena;
    Geometry *polygon = geometry_new(arena, GEOMETRY_POLYGON);
    ARRAY_PUSH(arena, polygon->parts, ring_from(footprint, GEOSGetExteriorRing_r(footprint->geos, source)));
    for (int i = 0; i < GEOSGetNumInteriorRings_r(footprint->geos, source); i++)
        ARRAY_PUSH(arena, polygon->parts,
                   ring_from(footprint, GEOSGetInteriorRingN_r(footprint->geos, source, i)));
    return polygon;
}

static bool unite(Footprint *footprint, const GEOSGeometry *all)
{
    Derivation *derivation = footprint->derivation;
    GEOSGeometry *united = GEOSUnaryUnionPrec_r(footprint->geos, all, grid_of(derivation));
    if (!united)
        return derivation_fail(derivation, "its surfaces cannot be united: %s",
                               buffer_text(&derivation->geos->error).data);
    Geometry *result = geometry_new(derivation->arena, GEOMETRY_MULTI_POLYGON);
    for (int i = 0; i < GEOSGetNumGeometries_r(footprint->geos, united); i++) {
        const GEOSGeometry *part = GEOSGetGeometryN_r(footprint->geos, united, i);
        if (GEOSGeomTypeId_r(footprint->geos, part) == GEOS_POLYGON && !GEOSisEmpty_r(footprint->geos, part))
            ARRAY_PUSH(derivation->arena, result->parts, polygon_from(footprint, part));
    }
    GEOSGeom_destroy_r(footprint->geos, united);
    derivation->result.geometry = result->parts.count == 1 ? result->parts.items[0] : result;
    return result->parts.count > 0;
}

bool derive_footprint(Derivation *derivation, const ObjectFacts *building)
{
    Footprint footprint = {derivation, geos_handle(derivation->geos), .needed = false};
    derivation_may_visit(derivation, building->path);
    add_building(&footprint, building);
    if (footprint.polygons.count == 0)
        return false;
    GEOSGeometry *all =
        GEOSGeom_createCollection_r(footprint.geos, GEOS_GEOMETRYCOLLECTION, footprint.polygons.items,
                                    (unsigned)footprint.polygons.count);
    if (!all)
        memory_exhausted();
    const Crs *crs = derivation->result.crs;
    const bool geocentric = crs && crs_is_geocentric(crs);
    const bool derived = footprint.needed && !geocentric && !derivation->problem && unite(&footprint, all);
    GEOSGeom_destroy_r(footprint.geos, all);
    return derived;
}
