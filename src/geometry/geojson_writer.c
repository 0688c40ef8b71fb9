/* Writes coordinates as JSON's numbers, and turns rings the way that GeoJSON wants them. */
#include "geometry/geojson_writer.h"

#include "base/number.h"

enum {
    COORDINATE_DECIMALS = 9 /* of a degree, which is about 0.1 mm */
};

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

void geometry_write_geojson(Buffer *out, const Geometry *geometry)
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
        geometry_write_geojson(out, geometry->parts.items[i]);
    }
    buffer_add_string(out, "]}");
}
