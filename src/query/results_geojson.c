/* This file writes an answer as GeoJSON (RFC 7946): a feature for each row, with its geometry from the
 * first column that has WKT in the first rows. If none has, the first WKT that follows decides. */
#include "base/number.h"
#include "geometry/geojson_writer.h"
#include "query/results.h"

enum {
    ROWS_AHEAD = 1000
};

#define NO_COLUMN SIZE_MAX

typedef struct GeoJsonState {
    size_t column; /* of the geometry; NO_COLUMN until a row has had WKT */
    CrsRegistry registry;
    Arena scratch;
} GeoJsonState;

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

static bool is_json_number(Text number)
{
    const Text digits = text_starts_with(number, "-") ? text_from(number, 1) : number;
    const bool has_leading_zero = digits.data[0] == '0' && char_is_digit(digits.data[1]);
    return char_is_digit(digits.data[0]) && !has_leading_zero && !text_ends_with(digits, ".") &&
           !strpbrk(digits.data, "eE");
}

/* An integer or a decimal can have more digits than a double, so its spelling is kept where it can be. */
static void add_number(Buffer *out, const Term *term, double value)
{
    if (is_json_number(term->text))
        buffer_add_text(out, term->text);
    else
        buffer_printf(out, "%.15g", value);
}

static void add_value(Buffer *out, const Term *term)
{
    double number = 0;
    if (!term)
        buffer_add_string(out, "null");
    else if (cell_number(&number, term))
        add_number(out, term, number);
    else if (cell_has_type(term, IRI(xsd, "boolean")))
        buffer_add_string(out, text_is(term->text, "true") || text_is(term->text, "1") ? "true" : "false");
    else
        json_add_string(out, term->text);
}

static void refuse(const ResultWriter *writer)
{
    report_error(writer->context, O2R_BAD_INPUT, NOWHERE,
                 "GeoJSON needs a column of WKT: select the ?wkt of \"?geometry geo:asWKT ?wkt\"");
}

static void refuse_truth(ResultWriter *writer, bool truth)
{
    (void)truth;
    refuse(writer);
}

/* Makes a column of this row the geometry's, if it has WKT and stands before the one so far. */
static void look_for_geometry(ResultWriter *writer, const Term *const *cells)
{
    GeoJsonState *state = writer->state;
    for (size_t i = 0; i < writer->ahead.columns.count && i < state->column; i++)
        if (cell_is_wkt(cells[i]))
            state->column = i;
}

static void begin_features(ResultWriter *writer)
{
    GeoJsonState *state = writer->state;
    state->column = NO_COLUMN;
    for (size_t i = 0; i < writer->ahead.rows.count; i++)
        look_for_geometry(writer, writer->ahead.rows.items[i]);
    buffer_add_string(writer->out, "{\"type\": \"FeatureCollection\", \"features\": [");
}

/* NULL for none. */
static const Geometry *read_geometry(ResultWriter *writer, const Term *cell)
{
    GeoJsonState *state = writer->state;
    if (!cell_is_wkt(cell))
        return NULL;
    GeometryLiteral literal = {0};
    arena_reset(&state->scratch);
    state->registry.context = writer->context;
    const Geometry *geometry = cell_on_earth(&literal, &state->scratch, &state->registry, cell);
    if (!geometry)
        report_warning(writer->context, NOWHERE, "a geometry stays WKT among the properties: %s",
                       literal.problem ? literal.problem : "its CRS is unknown; give --source-crs");
    return geometry;
}

static void write_feature(ResultWriter *writer, const Term *const *cells)
{
    const GeoJsonState *state = writer->state;
    const Strings *columns = &writer->ahead.columns;
    Buffer *out = writer->out;
    if (state->column == NO_COLUMN)
        look_for_geometry(writer, cells);
    const Geometry *geometry =
        state->column == NO_COLUMN ? NULL : read_geometry(writer, cells[state->column]);
    buffer_add_string(out, writer->rows_written ? ",\n" : "\n");
    buffer_add_string(out, "{\"type\": \"Feature\", \"properties\": {");
    const char *separator = "";
    for (size_t i = 0; i < columns->count; i++) {
        if (i == state->column && (geometry || !cells[i]))
            continue;
        buffer_add_string(out, separator);
        separator = ", ";
        json_add_string(out, text_of(columns->items[i]));
        buffer_add_string(out, ": ");
        add_value(out, cells[i]);
    }
    buffer_add_string(out, "}, \"geometry\": ");
    if (geometry)
        geometry_write_geojson(out, geometry);
    buffer_add_string(out, geometry ? "}" : "null}");
}

static void end_features(ResultWriter *writer)
{
    const GeoJsonState *state = writer->state;
    if (writer->rows_written && state->column == NO_COLUMN)
        refuse(writer);
    else
        buffer_add_string(writer->out, "\n]}\n");
}

static void release_features(ResultWriter *writer)
{
    GeoJsonState *state = writer->state;
    crs_registry_free(&state->registry);
    arena_free(&state->scratch);
}

const ResultMethods geojson_results = {.rows_ahead = ROWS_AHEAD,
                                       .state_size = sizeof(GeoJsonState),
                                       .truth = refuse_truth,
                                       .begin = begin_features,
                                       .row = write_feature,
                                       .end = end_features,
                                       .release = release_features};
