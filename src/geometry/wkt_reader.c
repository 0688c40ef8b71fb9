/* Parses WKT by recursive descent. It accepts Z and M coordinates, and reads TIN and POLYHEDRALSURFACE as
 * multi polygons. */
#include "geometry/wkt_reader.h"

#include "base/memory.h"
#include "base/number.h"

enum {
    MAX_NESTING = 32,
    MAX_AXES = 4 /* x, y, z and m */
};

typedef struct WktReader {
    GeometryLiteral *literal;
    Arena *arena;
    Text rest;
    bool third_is_measure;
    unsigned depth;
} WktReader;

static bool fail(WktReader *reader, const char *expected)
{
    const Text rest = text_trim(reader->rest);
    reader->literal->problem =
        rest.length ? arena_printf(reader->arena, "expected %s at \"%.*s\"", expected, TEXT_SHOWN(rest))
                    : arena_printf(reader->arena, "expected %s at its end", expected);
    return false;
}

static void skip_space(WktReader *reader)
{
    while (reader->rest.length && char_is_space(reader->rest.data[0]))
        reader->rest = text_from(reader->rest, 1);
}

/* The word is in upper case, and matches in any. */
static bool take(WktReader *reader, const char *word)
{
    skip_space(reader);
    size_t length = 0;
    for (; word[length]; length++) {
        if (length == reader->rest.length)
            return false;
        const char c = reader->rest.data[length];
        if (c != word[length] && !(char_is_letter(c) && c - 'a' == word[length] - 'A'))
            return false;
    }
    reader->rest = text_from(reader->rest, length);
    return true;
}

static bool expect(WktReader *reader, const char *word, const char *shown)
{
    return take(reader, word) || fail(reader, shown);
}

static bool read_position(WktReader *reader, Geometry *geometry)
{
    Position position = {{NULL}, {0}};
    double values[MAX_AXES];
    size_t axis = 0;
    for (; axis < MAX_AXES; axis++) {
        skip_space(reader);
        const Text number = {reader->rest.data, number_read(&values[axis], reader->rest)};
        if (number.length == 0 || number.length > UINT8_MAX)
            break;
        if (axis == 3 || (axis == 2 && reader->third_is_measure)) {
            reader->literal->had_measures = true;
        } else {
            position.text[axis] = number.data;
            position.length[axis] = (uint8_t)number.length;
        }
        reader->rest = text_from(reader->rest, number.length);
    }
    if (axis < 2)
        return fail(reader, "a number");
    ARRAY_PUSH(reader->arena, geometry->positions, position);
    box_add(&reader->literal->box, values[0], values[1]);
    return true;
}

static Geometry *read_tagged(WktReader *reader);
static Geometry *read_body(WktReader *reader, GeometryType type);

static Geometry *read_part(WktReader *reader, GeometryType whole)
{
    if (whole == GEOMETRY_COLLECTION)
        return read_tagged(reader);
    /* The points of a multi point may do without their parentheses. */
    if (whole == GEOMETRY_MULTI_POINT && number_length(text_trim(reader->rest))) {
        Geometry *point = geometry_new(reader->arena, GEOMETRY_POINT);
        return read_position(reader, point) ? point : NULL;
    }
    return read_body(reader, whole == GEOMETRY_POLYGON ? GEOMETRY_LINE_STRING
                                                       : (GeometryType)(whole - GEOMETRY_MULTI_POINT));
}

static bool read_item(WktReader *reader, Geometry *geometry)
{
    if (geometry->type == GEOMETRY_POINT || geometry->type == GEOMETRY_LINE_STRING)
        return read_position(reader, geometry);
    Geometry *part = read_part(reader, geometry->type);
    if (part)
        ARRAY_PUSH(reader->arena, geometry->parts, part);
    return part != NULL;
}

static Geometry *read_body(WktReader *reader, GeometryType type)
{
    Geometry *geometry = geometry_new(reader->arena, type);
    if (take(reader, "EMPTY"))
        return geometry;
    if (!expect(reader, "(", "\"(\""))
        return NULL;
    if (reader->depth >= MAX_NESTING) {
        fail(reader, "less nesting");
        return NULL;
    }
    reader->depth++;
    bool read = read_item(reader, geometry);
    while (read && type != GEOMETRY_POINT && take(reader, ","))
        read = read_item(reader, geometry);
    reader->depth--;
    return read && expect(reader, ")", "\")\"") ? geometry : NULL;
}

static Geometry *read_tagged(WktReader *reader)
{
    static const struct {
        const char *keyword;
        GeometryType type;
    } keywords[] = {
        {"POINT", GEOMETRY_POINT},
        {"LINESTRING", GEOMETRY_LINE_STRING},
        {"POLYGON", GEOMETRY_POLYGON},
        {"TRIANGLE", GEOMETRY_POLYGON},
        {"MULTIPOINT", GEOMETRY_MULTI_POINT},
        {"MULTILINESTRING", GEOMETRY_MULTI_LINE_STRING},
        {"MULTIPOLYGON", GEOMETRY_MULTI_POLYGON},
        {"POLYHEDRALSURFACE", GEOMETRY_MULTI_POLYGON},
        {"TIN", GEOMETRY_MULTI_POLYGON},
        {"GEOMETRYCOLLECTION", GEOMETRY_COLLECTION},
    };
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (!take(reader, keywords[i].keyword))
            continue;
        const bool has_z = take(reader, "Z");
        const bool has_m = take(reader, "M");
        if (has_z || has_m)
            reader->third_is_measure = !has_z;
        return read_body(reader, keywords[i].type);
    }
    fail(reader, "a simple feature type");
    return NULL;
}

bool wkt_read(GeometryLiteral *literal, Arena *arena, CrsRegistry *registry, Text text)
{
    *literal = (GeometryLiteral){.box = EMPTY_BOX};
    WktReader reader = {literal, arena, text, false, 0};
    if (take(&reader, "<")) {
        literal->crs_iri = (Text){reader.rest.data, text_find(reader.rest, ">")};
        reader.rest = text_from(reader.rest, literal->crs_iri.length);
        if (!take(&reader, ">"))
            return fail(&reader, "\">\"");
    }
    if (registry)
        literal->crs = crs_find(registry, literal->crs_iri.data ? literal->crs_iri : TEXT("CRS84"));
    /* GeoSPARQL makes the empty literal an empty geometry. */
    Geometry *geometry =
        text_trim(reader.rest).length ? read_tagged(&reader) : geometry_new(arena, GEOMETRY_COLLECTION);
    if (!geometry)
        return false;
    if (text_trim(reader.rest).length)
        return fail(&reader, "nothing more");
    literal->has_z = geometry_has_z(geometry);
    literal->geometry = geometry;
    return true;
}
