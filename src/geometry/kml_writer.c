/* Maps each geometry type to its KML element. Only the outermost one gets the namespace. */
#include "geometry/kml_writer.h"

static void write_coordinates(Buffer *out, const Positions *positions)
{
    buffer_add_string(out, "<coordinates>");
    for (size_t i = 0; i < positions->count; i++) {
        const Position *position = &positions->items[i];
        buffer_add_string(out, i ? " " : "");
        for (size_t axis = 0; axis < 3 && position->length[axis]; axis++) {
            buffer_add_string(out, axis ? "," : "");
            buffer_add_text(out, position_text(position, axis));
        }
    }
    buffer_add_string(out, "</coordinates>");
}

static void write_ring(Buffer *out, const char *property, const Geometry *ring)
{
    buffer_printf(out, "<%s><LinearRing>", property);
    write_coordinates(out, &ring->positions);
    buffer_printf(out, "</LinearRing></%s>", property);
}

static void write_element(Buffer *out, const Geometry *geometry, const char *attributes)
{
    const char *name =
        geometry->type > GEOMETRY_POLYGON ? "MultiGeometry" : geometry_type_name(geometry->type);
    buffer_printf(out, "<%s%s>", name, attributes);
    if (geometry->positions.count)
        write_coordinates(out, &geometry->positions);
    for (size_t i = 0; i < geometry->parts.count; i++) {
        if (geometry->type == GEOMETRY_POLYGON)
            write_ring(out, i ? "innerBoundaryIs" : "outerBoundaryIs", geometry->parts.items[i]);
        else
            write_element(out, geometry->parts.items[i], "");
    }
    buffer_printf(out, "</%s>", name);
}

void geometry_write_kml(Buffer *out, const Geometry *geometry)
{
    write_element(out, geometry, " xmlns=\"http://www.opengis.net/kml/2.2\"");
}
