/* This file writes an answer as GeoJSON (RFC 7946): a feature for each row, with its geometry from the
 * first column that has WKT. */
#include "base/number.h"
#include "query/results.h"

enum {
    COORDINATE_DECIMALS = 9 /* of a degree, which is about 0.1 mm */
};

bool cell_is_wkt(const Term *term)
{
    /* Virtuoso hands geometries back under a datatype of its own. */
    return cell_has_type(term, IRI(geo, "wktLiteral")) ||
           (term && term->datatype &&
            text_is(term->datatype->text, "http://www.openlinksw.com/schemas/virtrdf#Geometry"));
}

const Geometry *cell_on_earth(GeometryLiteral *literal, Arena *arena, CrsRegistry *registry, const Term *term)
{
    if (!wkt_read(literal, arena, registry, term->text) || !literal->crs->iri)
        return NULL;
    return crs_transform_geometry(arena, registry, literal->geometry, literal->crs,
                                  crs_find_target(registry, TEXT("CRS84")));
}

static bool is_clockwise(const Geometry *ring)
{
    double area = 0;
    for (size_t i = 1; i < ring->positions.count; i++) {
        const Vector a = position_value(&ring->positions.items[i - 1]),
                     b = position_value(&ring->positions.items[i]);
        area += (b.x - a.x) * (b.y + a.y);
    }
    return area > 0;
}

static void add_position(Buffer *out, const Position *position)
{
    const Vector value = position_value(position);
    const double axes[] = {value.x, value.y, value.z};
    const size_t dimension = position->length[2] ? 3 : 2;
    for (size_t i = 0; i < dimension; i++) {
        buffer_add_string(out, i ? ", " : "[");
        number_write(out, axes[i], COORDINATE_DECIMALS);
    }
    buffer_add_char(out, ']');
}

static void add_coordinates(Buffer *out, const Geometry *geometry, bool reversed)
{
    const size_t count = geometry->positions.count;
    if (geometry->type == GEOMETRY_POINT && count) {
        add_position(out, geometry->positions.items);
        return;
    }
    buffer_add_char(out, '[');
    for (size_t i = 0; i < count; i++) {
        buffer_add_string(out, i ? ", " : "");
        add_position(out, &geometry->positions.items[reversed ? count - 1 - i : i]);
    }
    for (size_t i = 0; i < geometry->parts.count; i++) {
        const Geometry *part = geometry->parts.items[i];
        buffer_add_string(out, i ? ", " : "");
        /* GeoJSON wants the outer ring counterclockwise, and the holes clockwise. */
        const bool is_outer = i == 0;
        add_coordinates(out, part, geometry->type == GEOMETRY_POLYGON && is_clockwise(part) == is_outer);
    }
    buffer_add_char(out, ']');
}

static void add_geometry(Buffer *out, const Geometry *geometry)
{
    if (geometry->type != GEOMETRY_COLLECTION) {
        buffer_printf(out, "{\"type\": \"%s\", \"coordinates\": ", geometry_type_name(geometry->type));
        add_coordinates(out, geometry, false);
        buffer_add_char(out, '}');
        return;
    }
    buffer_add_string(out, "{\"type\": \"GeometryCollection\", \"geometries\": [");
    for (size_t i = 0; i < geometry->parts.count; i++) {
        buffer_add_string(out, i ? ", " : "");
        add_geometry(out, geometry->parts.items[i]);
    }
    buffer_add_string(out, "]}");
}

static void add_value(Buffer *out, const Term *term)
{
    double number = 0;
    if (!term)
        buffer_add_string(out, "null");
    else if (cell_number(&number, term))
        buffer_printf(out, "%.15g", number);
    else if (cell_has_type(term, IRI(xsd, "boolean")))
        buffer_add_string(out, text_is(term->text, "true") || text_is(term->text, "1") ? "true" : "false");
    else
        json_add_string(out, term->text);
}

static size_t geometry_column(const Answer *answer)
{
    for (size_t j = 0; j < answer->columns.count; j++)
        for (size_t i = 0; i < answer->rows.count; i++)
            if (cell_is_wkt(answer->rows.items[i][j]))
                return j;
    return answer->columns.count;
}

static void add_feature(ResultWriter *writer, const Answer *answer, Row row, size_t column,
                        CrsRegistry *registry)
{
    Buffer *out = writer->out;
    Arena arena = {0};
    GeometryLiteral literal = {0};
    const Geometry *geometry =
        cell_is_wkt(row[column]) ? cell_on_earth(&literal, &arena, registry, row[column]) : NULL;
    if (!geometry && cell_is_wkt(row[column]))
        report_warning(writer->context, NOWHERE, "a geometry stays WKT among the properties: %s",
                       literal.problem ? literal.problem : "its CRS is unknown; give --source-crs");
    buffer_add_string(out, "{\"type\": \"Feature\", \"properties\": {");
    const char *separator = "";
    for (size_t j = 0; j < answer->columns.count; j++) {
        if (j == column && (geometry || !row[j]))
            continue;
        buffer_add_string(out, separator);
        separator = ", ";
        json_add_string(out, text_of(answer->columns.items[j]));
        buffer_add_string(out, ": ");
        add_value(out, row[j]);
    }
    buffer_add_string(out, "}, \"geometry\": ");
    if (geometry)
        add_geometry(out, geometry);
    buffer_add_string(out, geometry ? "}" : "null}");
    arena_free(&arena);
}

void results_write_geojson(ResultWriter *writer, const Answer *answer)
{
    const size_t column = geometry_column(answer);
    if (answer->kind == ANSWER_BOOLEAN || (answer->rows.count && column == answer->columns.count)) {
        report_error(writer->context, O2R_BAD_INPUT, NOWHERE,
                     "GeoJSON needs a column of WKT: select the ?wkt of \"?geometry geo:asWKT ?wkt\"");
        return;
    }
    CrsRegistry registry = {0};
    buffer_add_string(writer->out, "{\"type\": \"FeatureCollection\", \"features\": [");
    for (size_t i = 0; i < answer->rows.count; i++) {
        buffer_add_string(writer->out, i ? ",\n" : "\n");
        add_feature(writer, answer, answer->rows.items[i], column, &registry);
    }
    buffer_add_string(writer->out, "\n]}\n");
    crs_registry_free(&registry);
}
