/* Creates, copies and reverses geometries, and writes them as WKT. */
#include "geometry/geometry.h"

#include "base/number.h"

enum {
    MAX_Z_DECIMALS = 6 /* z is in metres even where x and y are degrees and need more */
};

Vector position_value(const Position *position)
{
    Vector value = {0, 0, 0};
    number_parse(&value.x, position_text(position, 0));
    number_parse(&value.y, position_text(position, 1));
    number_parse(&value.z, position_text(position, 2));
    return value;
}

double position_distance(const Position *a, const Position *b)
{
    const Vector u = position_value(a), v = position_value(b);
    return hypot(u.x - v.x, u.y - v.y);
}

Position position_make(Arena *arena, Vector value, bool has_z, unsigned decimals)
{
    const double values[] = {value.x, value.y, value.z};
    Position position = {{NULL}, {0}};
    Buffer digits = {0};
    for (size_t axis = 0; axis < (has_z ? 3U : 2U); axis++) {
        digits.length = 0;
        number_write(&digits, values[axis],
                     axis == 2 && decimals > MAX_Z_DECIMALS ? MAX_Z_DECIMALS : decimals);
        position.text[axis] = arena_text(arena, buffer_text(&digits)).data;
        position.length[axis] = (uint8_t)(digits.length < UINT8_MAX ? digits.length : UINT8_MAX);
    }
    buffer_free(&digits);
    return position;
}

Geometry *geometry_new(Arena *arena, GeometryType type)
{
    Geometry *geometry = ARENA_NEW(arena, Geometry);
    geometry->type = type;
    return geometry;
}

Geometry *geometry_copy(Arena *arena, const Geometry *geometry)
{
    Geometry *copy = geometry_new(arena, geometry->type);
    const size_t count = geometry->positions.count;
    if (count) {
        Position *items = arena_alloc(arena, count * sizeof *items);
        copy->positions =
            (Positions){memcpy(items, geometry->positions.items, count * sizeof *items), count, count};
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        ARRAY_PUSH(arena, copy->parts, geometry_copy(arena, geometry->parts.items[i]));
    return copy;
}

void geometry_reverse(Geometry *geometry)
{
    Position *positions = geometry->positions.items;
    for (size_t i = 0, j = geometry->positions.count; i + 1 < j; i++, j--) {
        const Position swapped = positions[i];
        positions[i] = positions[j - 1];
        positions[j - 1] = swapped;
    }
    Geometry **parts = geometry->parts.items;
    for (size_t i = 0, j = geometry->parts.count; i + 1 < j && geometry->type == GEOMETRY_MULTI_LINE_STRING;
         i++, j--) {
        Geometry *swapped = parts[i];
        parts[i] = parts[j - 1];
        parts[j - 1] = swapped;
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        geometry_reverse(parts[i]);
}

void geometry_swap_axes(Geometry *geometry)
{
    for (size_t i = 0; i < geometry->positions.count; i++) {
        Position *position = &geometry->positions.items[i];
        *position = (Position){{position->text[1], position->text[0], position->text[2]},
                               {position->length[1], position->length[0], position->length[2]}};
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        geometry_swap_axes(geometry->parts.items[i]);
}

BoundingBox geometry_box(const Geometry *geometry)
{
    BoundingBox box = EMPTY_BOX;
    for (size_t i = 0; i < geometry->positions.count; i++) {
        const Vector point = position_value(&geometry->positions.items[i]);
        box_add(&box, point.x, point.y);
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        box = box_union(box, geometry_box(geometry->parts.items[i]));
    return box;
}

const Position *geometry_first_position(const Geometry *geometry)
{
    const Position *first = geometry->positions.count ? geometry->positions.items : NULL;
    for (size_t i = 0; i < geometry->parts.count && !first; i++)
        first = geometry_first_position(geometry->parts.items[i]);
    return first;
}

void geometry_count_positions(size_t counts[2], const Geometry *geometry)
{
    for (size_t i = 0; i < geometry->positions.count; i++)
        counts[geometry->positions.items[i].length[2] ? POSITIONS_WITH_Z : POSITIONS_WITHOUT_Z]++;
    for (size_t i = 0; i < geometry->parts.count; i++)
        geometry_count_positions(counts, geometry->parts.items[i]);
}

bool geometry_has_z(const Geometry *geometry)
{
    size_t counts[2] = {0, 0};
    geometry_count_positions(counts, geometry);
    return counts[POSITIONS_WITH_Z] > 0 && counts[POSITIONS_WITHOUT_Z] == 0;
}

static const struct {
    const char *name;
    const char *keyword;
} types[] = {
    [GEOMETRY_POINT] = {"Point", "POINT"},
    [GEOMETRY_LINE_STRING] = {"LineString", "LINESTRING"},
    [GEOMETRY_POLYGON] = {"Polygon", "POLYGON"},
    [GEOMETRY_MULTI_POINT] = {"MultiPoint", "MULTIPOINT"},
    [GEOMETRY_MULTI_LINE_STRING] = {"MultiLineString", "MULTILINESTRING"},
    [GEOMETRY_MULTI_POLYGON] = {"MultiPolygon", "MULTIPOLYGON"},
    [GEOMETRY_COLLECTION] = {"GeometryCollection", "GEOMETRYCOLLECTION"},
};

const char *geometry_type_name(GeometryType type)
{
    return types[type].name;
}

static void write_position(Buffer *buffer, const Position *position, size_t dimension, bool follows)
{
    char *const start = buffer_reserve(buffer, dimension * (UINT8_MAX + 2));
    char *end = start;
    if (follows)
        *end++ = ',';
    for (size_t axis = 0; axis < dimension; axis++) {
        if (axis || follows)
            *end++ = ' ';
        if (position->length[axis])
            end = mempcpy(end, position->text[axis], position->length[axis]);
    }
    buffer->length += (size_t)(end - start);
}

static void write_body(Buffer *buffer, const Geometry *geometry, bool has_z)
{
    if (geometry->positions.count + geometry->parts.count == 0) {
        buffer_add_string(buffer, buffer->data[buffer->length - 1] == ' ' ? "EMPTY" : " EMPTY");
        return;
    }
    buffer_add_char(buffer, '(');
    for (size_t i = 0; i < geometry->positions.count; i++)
        write_position(buffer, &geometry->positions.items[i], has_z ? 3 : 2, i > 0);
    for (size_t i = 0; i < geometry->parts.count; i++) {
        if (i)
            buffer_add_string(buffer, ", ");
        if (geometry->type == GEOMETRY_COLLECTION)
            geometry_write_wkt(buffer, geometry->parts.items[i], has_z);
        else
            write_body(buffer, geometry->parts.items[i], has_z);
    }
    buffer_add_char(buffer, ')');
}

void geometry_write_wkt(Buffer *buffer, const Geometry *geometry, bool has_z)
{
    buffer_add_string(buffer, types[geometry->type].keyword);
    if (has_z)
        buffer_add_string(buffer, " Z ");
    write_body(buffer, geometry, has_z);
}
