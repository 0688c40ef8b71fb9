/* Writes a geometry element as the text of a geo:gmlLiteral. */
#include "readers/gml/reader.h"
#include "xml/escape.h"

typedef struct GmlWriter {
    ShapeBuilder *builder;
    Buffer out;
    const char *gml_uri;
    Map ids; /* the ids written so far; a second use of one stays a reference */
} GmlWriter;

static void add_attribute(Buffer *out, const char *name, Text value)
{
    buffer_printf(out, " %s=\"", name);
    xml_add_escaped(out, value);
    buffer_add_char(out, '"');
}

/* The prefix with its colon, or NULL for a namespace that has to be declared. */
static const char *known_prefix(const GmlWriter *writer, const QualifiedName *name)
{
    if (!*name->uri)
        return "";
    if (string_is(name->uri, writer->gml_uri))
        return "gml:";
    return name->kind == NAMESPACE_XML ? "xml:" : NULL;
}

/* A foreign name gets a prefix that is declared on the spot. */
static void add_attributes(GmlWriter *writer, const Element *element, bool without_href)
{
    Arena *arena = writer->builder->arena;
    unsigned foreign = 0;
    FOR_ATTRIBUTES(attribute, element) {
        const QualifiedName *name = attribute->name;
        const char *prefix = known_prefix(writer, name);
        if ((without_href && name->tag == TAG_HREF) || name->tag == TAG_SCHEMA_LOCATION ||
            (name->tag == TAG_AXIS_LABELS && writer->builder->registry->axis_order != O2R_AXIS_ORDER_AUTO))
            continue;
        if (name->tag == TAG_ID)
            map_add(&writer->ids, attribute_text(attribute));
        if (!prefix) {
            const char *own = name->tag == TAG_HREF ? "xlink" : arena_printf(arena, "a%u", ++foreign);
            add_attribute(&writer->out, arena_printf(arena, "xmlns:%s", own), text_of(name->uri));
            prefix = arena_printf(arena, "%s:", own);
        }
        add_attribute(&writer->out, arena_printf(arena, "%s%s", prefix, name->local),
                      attribute_text(attribute));
    }
}

/* The name of the CRS alone would give the reader the wrong axis order. */
static void add_axis_labels(GmlWriter *writer, const Element *element, GmlScope scope)
{
    static const char *const labels[2][2] = {{"E N", "N E"}, {"Long Lat", "Lat Long"}};
    if (element_attribute(element, TAG_AXIS_LABELS).data &&
        writer->builder->registry->axis_order == O2R_AXIS_ORDER_AUTO)
        return;
    buffer_printf(&writer->out, " axisLabels=\"%s%s\"",
                  labels[scope.crs->geographic][scope.crs->northing_first], scope.dimension == 3 ? " h" : "");
}

static void add_inherited(GmlWriter *writer, const Element *element, GmlScope scope)
{
    if (scope.crs && !element_attribute(element, TAG_SRS_NAME).data)
        add_attribute(&writer->out, "srsName", text_of(scope.crs->name));
    if (scope.crs && scope.crs->reordered)
        add_axis_labels(writer, element, scope);
    if (scope.dimension_stated && !element_attribute(element, TAG_SRS_DIMENSION).data)
        buffer_printf(&writer->out, " srsDimension=\"%u\"", scope.dimension);
}

/* Coordinates lose their layout, since the literal must be one line to pass GeoSPARQL's validator. */
static void add_text(Buffer *out, const Element *element)
{
    Text text = element_text(element);
    if (element->name->tag < TAG_POS || element->name->tag > TAG_COORDINATES) {
        xml_add_escaped(out, text);
        return;
    }
    text = text_trim(text);
    for (size_t i = 0; i < text.length; i++)
        if (!char_is_space(text.data[i]))
            xml_add_escaped(out, (Text){text.data + i, 1});
        else if (!char_is_space(text.data[i - 1]))
            buffer_add_char(out, ' ');
}

static void write_element(GmlWriter *writer, const Element *element, const GmlScope *inherited, bool root)
{
    Buffer *out = &writer->out;
    if (element->name->tag == TAG_TEXT) {
        add_text(out, element);
        return;
    }
    const Text href = element_has_children(element) ? NO_TEXT : element_attribute(element, TAG_HREF);
    GmlScope scope = {0};
    const Element *target = NULL;
    if (href.data && !map_get(&writer->ids, text_after_last(href, "#")))
        target = shape_follow(writer->builder, &scope, element, href);
    /* Topology refers to its neighbours, and would pull in the whole network. */
    const bool fill = target && !gml_is_topology(target);
    const char *prefix = known_prefix(writer, element->name);
    buffer_printf(out, "<%s%s", prefix ? prefix : "e:", element->name->local);
    if (!prefix)
        add_attribute(out, "xmlns:e", text_of(element->name->uri));
    if (root)
        add_attribute(out, "xmlns:gml", text_of(writer->gml_uri));
    add_attributes(writer, element, fill);
    if (inherited)
        add_inherited(writer, element, *inherited);
    buffer_add_char(out, '>');
    if (!scope.crs_stated)
        scope.crs = NULL;
    if (fill)
        write_element(writer, target, &scope, false);
    if (target)
        writer->builder->depth--;
    add_text(out, element);
    FOR_CHILDREN(child, element)
        write_element(writer, child, NULL, false);
    buffer_printf(out, "</%s%s>", prefix ? prefix : "e:", element->name->local);
}

/* The namespace for the prefix gml. A subtype has it only on its children. */
static const char *gml_uri_of(const Element *geometry)
{
    if (geometry->name->kind != NAMESPACE_GML)
        FOR_CHILDREN(child, geometry)
            if (child->name->kind == NAMESPACE_GML)
                return child->name->uri;
    return geometry->name->kind == NAMESPACE_GML ? geometry->name->uri : "http://www.opengis.net/gml/3.2";
}

Text shape_write_gml(ShapeBuilder *builder, const Element *element, GmlScope scope)
{
    ShapeBuilder follower = {builder->arena,   builder->registry, builder->tolerance,
                             builder->resolve, builder->user,     .crs = NULL};
    GmlWriter writer = {.builder = &follower, .gml_uri = gml_uri_of(element)};
    scope.dimension_stated |= scope.dimension == 3;
    write_element(&writer, element, &scope, true);
    const Text text = arena_text(builder->arena, buffer_text(&writer.out));
    buffer_free(&writer.out);
    map_free(&writer.ids);
    map_free(&follower.followed);
    return text;
}
