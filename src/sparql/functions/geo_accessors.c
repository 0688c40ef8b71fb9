/* GeoSPARQL's functions that describe a geometry as it is written, with its heights and all its parts. */
#include "base/number.h"
#include "sparql/functions/geo_operands.h"

typedef enum Property {
    PROPERTY_DIMENSION,
    PROPERTY_COORDINATE_DIMENSION,
    PROPERTY_SPATIAL_DIMENSION,
    PROPERTY_PART_COUNT,
    PROPERTY_IS_3D,
    PROPERTY_IS_MEASURED,
    PROPERTY_IS_EMPTY
} Property;

static bool has_members(const Geometry *geometry)
{
    return geometry->type >= GEOMETRY_MULTI_POINT;
}

static size_t member_count(const Geometry *geometry)
{
    if (has_members(geometry))
        return geometry->parts.count;
    return geometry_first_position(geometry) ? 1 : 0;
}

/* -1 for a collection without members, as in Simple Features. */
static int dimension_of(const Geometry *geometry)
{
    if (geometry->type != GEOMETRY_COLLECTION)
        return (int)geometry->type % GEOMETRY_MULTI_POINT;
    int highest = -1;
    for (size_t i = 0; i < geometry->parts.count; i++) {
        const int dimension = dimension_of(geometry->parts.items[i]);
        if (dimension > highest)
            highest = dimension;
    }
    return highest;
}

static Operand property_of(const GeometryLiteral *literal, Property property)
{
    const int spatial_dimension = literal->has_z ? 3 : 2;
    switch (property) {
    case PROPERTY_DIMENSION:
        return operand_integer(dimension_of(literal->geometry));
    case PROPERTY_COORDINATE_DIMENSION:
        return operand_integer(literal->had_measures ? spatial_dimension + 1 : spatial_dimension);
    case PROPERTY_SPATIAL_DIMENSION:
        return operand_integer(spatial_dimension);
    case PROPERTY_PART_COUNT:
        return operand_integer((int64_t)member_count(literal->geometry));
    case PROPERTY_IS_3D:
        return operand_boolean(literal->has_z);
    case PROPERTY_IS_MEASURED:
        return operand_boolean(literal->had_measures);
    default:
        return operand_boolean(box_is_empty(literal->box));
    }
}

static bool evaluate_property(Operand *result, const Call *call)
{
    GeometryLiteral literal;
    if (!geo_literal(&literal, call->workspace, &call->arguments[0]))
        return false;
    *result = property_of(&literal, (Property)call->function->variant);
    return true;
}

static Operand any_uri(Text text)
{
    static const Term datatype = {TERM_IRI, .text = TEXT_INIT("http://www.w3.org/2001/XMLSchema#anyURI")};
    return (Operand){.type = OPERAND_OTHER, .text = text, .datatype = &datatype};
}

static bool evaluate_geometry_type(Operand *result, const Call *call)
{
    GeometryLiteral literal;
    if (!geo_literal(&literal, call->workspace, &call->arguments[0]))
        return false;
    *result = any_uri(text_of(arena_printf(&call->workspace->scratch->arena, "%s%s", prefix_sf.iri.data,
                                           geometry_type_name(literal.geometry->type))));
    return true;
}

static bool evaluate_srid(Operand *result, const Call *call)
{
    GeometryLiteral literal;
    if (!geo_literal(&literal, call->workspace, &call->arguments[0]))
        return false;
    /* A name such as "EPSG:25832" gives way to the IRI, unless that would mean another axis order. */
    const Crs *crs = literal.crs;
    const bool keeps_name = !crs->iri || crs->swapped || text_starts_with(text_of(crs->name), "http");
    *result = any_uri(text_of(keeps_name ? crs->name : crs->iri));
    return true;
}

/* GEOS 3.11 crashes when it checks a multi point with an empty member. */
static void drop_empty_members(Geometry *geometry)
{
    size_t kept = 0;
    for (size_t i = 0; i < geometry->parts.count; i++) {
        Geometry *part = geometry->parts.items[i];
        drop_empty_members(part);
        if (geometry_first_position(part))
            geometry->parts.items[kept++] = part;
    }
    geometry->parts.count = kept;
}

static bool evaluate_is_simple(Operand *result, const Call *call)
{
    GeometryLiteral literal;
    if (!geo_literal(&literal, call->workspace, &call->arguments[0]))
        return false;
    drop_empty_members(literal.geometry);
    /* What GEOS cannot hold, such as a ring that is not closed, is not simple either. */
    Geos *geos = &geo_geometer(call->workspace)->geos;
    GEOSGeometry *shape = geos_geometry(geos, literal.geometry);
    *result = operand_boolean(shape && GEOSisSimple_r(geos->handle, shape) == 1);
    GEOSGeom_destroy_r(geos->handle, shape);
    return !context_failed(call->workspace->context);
}

/* A variant of evaluate_extreme is an axis, from 0, with or without this flag. */
enum {
    AXIS_MASK = 3,
    GREATEST = 4
};

/* The extreme starts as NaN, which fmin and fmax pass over. */
static void find_extreme(double *extreme, const Geometry *geometry, int variant)
{
    for (size_t i = 0; i < geometry->positions.count; i++) {
        double value = 0;
        if (number_parse(&value, position_text(&geometry->positions.items[i], (size_t)(variant & AXIS_MASK))))
            *extreme = variant & GREATEST ? fmax(*extreme, value) : fmin(*extreme, value);
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        find_extreme(extreme, geometry->parts.items[i], variant);
}

static bool evaluate_extreme(Operand *result, const Call *call)
{
    GeometryLiteral literal;
    if (!geo_literal(&literal, call->workspace, &call->arguments[0]))
        return false;
    *result = operand_double(NAN);
    find_extreme(&result->real, literal.geometry, call->function->variant);
    return !isnan(result->real);
}

const Function geo_accessor_functions[] = {
    {GEOF("dimension"), 1, 1, evaluate_property, PROPERTY_DIMENSION, TRAIT_COSTLY},
    {GEOF("coordinateDimension"), 1, 1, evaluate_property, PROPERTY_COORDINATE_DIMENSION, TRAIT_COSTLY},
    {GEOF("spatialDimension"), 1, 1, evaluate_property, PROPERTY_SPATIAL_DIMENSION, TRAIT_COSTLY},
    {GEOF("numGeometries"), 1, 1, evaluate_property, PROPERTY_PART_COUNT, TRAIT_COSTLY},
    {GEOF("is3D"), 1, 1, evaluate_property, PROPERTY_IS_3D, TRAIT_COSTLY},
    {GEOF("isMeasured"), 1, 1, evaluate_property, PROPERTY_IS_MEASURED, TRAIT_COSTLY},
    {GEOF("isEmpty"), 1, 1, evaluate_property, PROPERTY_IS_EMPTY, TRAIT_COSTLY},
    {GEOF("isSimple"), 1, 1, evaluate_is_simple, 0, TRAIT_COSTLY},
    {GEOF("geometryType"), 1, 1, evaluate_geometry_type, 0, TRAIT_COSTLY},
    {GEOF("getSRID"), 1, 1, evaluate_srid, 0, TRAIT_COSTLY},
    {GEOF("minX"), 1, 1, evaluate_extreme, 0, TRAIT_COSTLY},
    {GEOF("minY"), 1, 1, evaluate_extreme, 1, TRAIT_COSTLY},
    {GEOF("minZ"), 1, 1, evaluate_extreme, 2, TRAIT_COSTLY},
    {GEOF("maxX"), 1, 1, evaluate_extreme, 0 | GREATEST, TRAIT_COSTLY},
    {GEOF("maxY"), 1, 1, evaluate_extreme, 1 | GREATEST, TRAIT_COSTLY},
    {GEOF("maxZ"), 1, 1, evaluate_extreme, 2 | GREATEST, TRAIT_COSTLY},
    {0},
};
