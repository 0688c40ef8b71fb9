/* Maps each geometry type to its GML elements and writes them. Only the outermost element gets the namespace
 * and the srsName. */
#include "geometry/gml_writer.h"

#include "xml/escape.h"

static const struct {
    const char *element;
    const char *content;
} names[] = {
    [GEOMETRY_POINT] = {"Point", "pos"},
    [GEOMETRY_LINE_STRING] = {"LineString", "posList"},
    [GEOMETRY_POLYGON] = {"Polygon", "interior"},
    [GEOMETRY_MULTI_POINT] = {"MultiPoint", "pointMember"},
    [GEOMETRY_MULTI_LINE_STRING] = {"MultiCurve", "curveMember"},
    [GEOMETRY_MULTI_POLYGON] = {"MultiSurface", "surfaceMember"},
    [GEOMETRY_COLLECTION] = {"MultiGeometry", "geometryMember"},
};

static void write_positions(Buffer *buffer, const Geometry *geometry, bool has_z)
{
    const char *element = names[geometry->type].content;
    const size_t dimension = has_z ? 3 : 2;
    buffer_printf(buffer, "<gml:%s srsDimension=\"%zu\">", element, dimension);
    for (size_t i = 0; i < geometry->positions.count * dimension; i++) {
        if (i)
            buffer_add_char(buffer, ' ');
        buffer_add_text(buffer, position_text(&geometry->positions.items[i / dimension], i % dimension));
    }
    buffer_printf(buffer, "</gml:%s>", element);
}

static void write_element(Buffer *buffer, const char *element, const Geometry *geometry, bool has_z,
                          const char *crs_iri)
{
    const bool polygon = geometry->type == GEOMETRY_POLYGON;
    buffer_printf(buffer, "<gml:%s", element);
    if (crs_iri) {
        buffer_add_string(buffer, " xmlns:gml=\"http://www.opengis.net/gml/3.2\" srsName=\"");
        xml_add_escaped(buffer, text_of(crs_iri));
        buffer_add_char(buffer, '"');
    }
    buffer_add_char(buffer, '>');
    if (geometry->positions.count)
        write_positions(buffer, geometry, has_z);
    for (size_t i = 0; i < geometry->parts.count; i++) {
        const Geometry *part = geometry->parts.items[i];
        const char *property = polygon && i == 0 ? "exterior" : names[geometry->type].content;
        buffer_printf(buffer, "<gml:%s>", property);
        write_element(buffer, polygon ? "LinearRing" : names[part->type].element, part, has_z, NULL);
        buffer_printf(buffer, "</gml:%s>", property);
    }
    buffer_printf(buffer, "</gml:%s>", element);
}

void geometry_write_gml(Buffer *buffer, const Geometry *geometry, bool has_z, const char *crs_iri)
{
    write_element(buffer, names[geometry->type].element, geometry, has_z, crs_iri);
}
