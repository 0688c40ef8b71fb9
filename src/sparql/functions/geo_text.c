/* Writes geometry literals, and holds the functions that rewrite one with its heights and digits: in another
 * serialisation, in another CRS, or only one of its members. */
#include "geometry/alignment.h"
#include "geometry/earth.h"
#include "geometry/geojson_writer.h"
#include "geometry/gml_writer.h"
#include "geometry/kml_writer.h"
#include "sparql/functions/geo_operands.h"

static Text keep(Workspace *workspace, Buffer *buffer)
{
    const Text text = arena_text(&workspace->scratch->arena, buffer_text(buffer));
    buffer_free(buffer);
    return text;
}

Text geo_write(Workspace *workspace, const Geometry *geometry, const Crs *crs, OperandType type)
{
    /* Our short name for the CRS of a literal that names none is no IRI. */
    const bool is_default = string_is(crs->name, "CRS84");
    Buffer out = {0};
    if (type == OPERAND_GML) {
        geometry_write_gml(&out, geometry, geometry_has_z(geometry), is_default ? crs->iri : crs->name);
        return keep(workspace, &out);
    }
    if (!is_default)
        buffer_printf(&out, "<%s> ", crs->name);
    geometry_write_wkt(&out, geometry, geometry_has_z(geometry));
    return keep(workspace, &out);
}

Text geo_spell(Workspace *workspace, const Operand *operand)
{
    const Geometry *geometry = figure_geometry(&workspace->scratch->arena, operand->figure);
    return geo_write(workspace, geometry, operand->figure->crs, operand->type);
}

static bool read_for_rewriting(GeometryLiteral *literal, const Call *call)
{
    Workspace *workspace = call->workspace;
    if (!geo_literal(literal, workspace, &call->arguments[0]))
        return false;
    const Text name = text_after_last(text_of(call->function->name), "/");
    if (literal->had_measures)
        report_warning(workspace->context, workspace->place,
                       "geof:%.*s leaves out the M values of a geometry", TEXT_SHOWN(name));
    return true;
}

static bool give(Operand *result, const Call *call, const Geometry *geometry, const Crs *crs,
                 OperandType type)
{
    if (!geometry)
        return false;
    *result =
        (Operand){.type = type, .text = geo_write(call->workspace, geometry, crs, type), .figure = NULL};
    return true;
}

/* In the axis order of the target's IRI. NULL, with a warning, if it has no place there. */
static const Geometry *transformed(Workspace *workspace, const GeometryLiteral *literal, const Crs *target)
{
    Geometer *geometer = geo_geometer(workspace);
    const Crs *source = crs_refine(&geometer->registry, literal->crs, literal->geometry);
    const bool is_off_earth =
        source->geographic && !box_is_empty(literal->box) &&
        !box_is_in_degrees(source->northing_first ? box_with_axes_swapped(literal->box) : literal->box);
    const Geometry *moved = NULL;
    if (source == target && !source->iri)
        moved = literal->geometry;
    else if (source->iri && target->iri && !is_off_earth)
        moved =
            crs_transform_geometry(&geometer->arena, &geometer->registry, literal->geometry, source, target);
    if (!moved)
        report_warning(workspace->context, workspace->place,
                       "the geometry at %.10g %.10g cannot be transformed from %s to %s: %s", literal->box.x0,
                       literal->box.y0, source->name, target->name,
                       source->iri && target->iri ? "it has no place there" : "a CRS is unknown");
    else if (literal->has_z &&
             alignment_unit_ratio(alignment_crs_metres(source), alignment_crs_metres(target)) != 1)
        report_warning(workspace->context, workspace->place,
                       "the heights are not converted, though %s has another unit of length than %s",
                       target->code, source->code);
    return moved;
}

static bool evaluate_transform(Operand *result, const Call *call)
{
    Workspace *workspace = call->workspace;
    CrsRegistry *registry = &geo_geometer(workspace)->registry;
    GeometryLiteral literal;
    if (!read_for_rewriting(&literal, call))
        return false;
    const Crs *target = crs_find_target(registry, operand_term(workspace, &call->arguments[1]).text);
    /* The result must not claim a height system that its heights were not carried into. */
    if (target->iri)
        target = crs_find(registry, text_of(target->iri));
    return give(result, call, transformed(workspace, &literal, target), target, call->arguments[0].type);
}

static bool evaluate_serialisation(Operand *result, const Call *call)
{
    const OperandType type = (OperandType)call->function->variant;
    Geometer *geometer = geo_geometer(call->workspace);
    GeometryLiteral literal;
    if (call->arguments[0].type == type && call->count == 1) {
        *result = call->arguments[0];
        return geo_literal(&literal, call->workspace, result);
    }
    if (!read_for_rewriting(&literal, call))
        return false;
    /* WKT needs an IRI, and GML may have a name such as "EPSG:31467", which has another axis order. */
    const Crs *crs = literal.crs;
    if (crs->iri && type == OPERAND_WKT && !text_starts_with(text_of(crs->name), "http")) {
        if (crs->swapped)
            geometry_swap_axes(literal.geometry);
        crs = crs_find(&geometer->registry, text_of(crs->iri));
    }
    return give(result, call, literal.geometry, crs, type);
}

static bool evaluate_as_gml(Operand *result, const Call *call)
{
    Workspace *workspace = call->workspace;
    const Text profile = call->count == 2 ? operand_term(workspace, &call->arguments[1]).text : TEXT("");
    if (profile.length && !text_contains(profile, "3.2"))
        report_warning(workspace->context, workspace->place, "geof:asGML writes GML 3.2, and not \"%.*s\"",
                       TEXT_SHOWN(profile));
    return evaluate_serialisation(result, call);
}

typedef enum DegreeFormat {
    FORMAT_GEOJSON,
    FORMAT_KML
} DegreeFormat;

/* These formats have no CRS but CRS84. */
static bool evaluate_in_degrees(Operand *result, const Call *call)
{
    static const struct {
        void (*write)(Buffer *buffer, const Geometry *geometry);
        Term datatype;
    } formats[] = {
        [FORMAT_GEOJSON] = {geometry_write_geojson,
                            {TERM_IRI,
                             .text = TEXT_INIT("http://www.opengis.net/ont/geosparql#geoJSONLiteral")}},
        [FORMAT_KML] = {geometry_write_kml,
                        {TERM_IRI, .text = TEXT_INIT("http://www.opengis.net/ont/geosparql#kmlLiteral")}},
    };
    Workspace *workspace = call->workspace;
    GeometryLiteral literal;
    if (!read_for_rewriting(&literal, call))
        return false;
    const Geometry *moved = transformed(workspace, &literal, crs_degrees(&geo_geometer(workspace)->registry));
    if (!moved)
        return false;
    Buffer out = {0};
    formats[call->function->variant].write(&out, moved);
    *result = (Operand){.type = OPERAND_OTHER,
                        .text = keep(workspace, &out),
                        .datatype = &formats[call->function->variant].datatype};
    return true;
}

/* Members count from 1, as in Simple Features. A geometry that has none is its own first. */
static bool evaluate_member(Operand *result, const Call *call)
{
    GeometryLiteral literal;
    double number = 0;
    if (call->arguments[1].type != OPERAND_INTEGER || !operand_as_double(&number, &call->arguments[1]) ||
        !read_for_rewriting(&literal, call))
        return false;
    const Geometries members = literal.geometry->type >= GEOMETRY_MULTI_POINT
                                   ? literal.geometry->parts
                                   : (Geometries){&literal.geometry, 1, 1};
    return number >= 1 && number <= (double)members.count &&
           give(result, call, members.items[(size_t)number - 1], literal.crs, call->arguments[0].type);
}

const Function geo_text_functions[] = {
    {GEOF("transform"), 2, 2, evaluate_transform, 0, TRAIT_COSTLY},
    {GEOF("asWKT"), 1, 1, evaluate_serialisation, OPERAND_WKT, TRAIT_COSTLY | TRAIT_INSIDE},
    {GEOF("asGML"), 1, 2, evaluate_as_gml, OPERAND_GML, TRAIT_COSTLY | TRAIT_INSIDE},
    {GEOF("asGeoJSON"), 1, 1, evaluate_in_degrees, FORMAT_GEOJSON, TRAIT_COSTLY},
    {GEOF("asKML"), 1, 1, evaluate_in_degrees, FORMAT_KML, TRAIT_COSTLY},
    {GEOF("geometryN"), 2, 2, evaluate_member, 0, TRAIT_COSTLY | TRAIT_INSIDE},
    {0},
};
