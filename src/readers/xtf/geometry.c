/* Reads the geometries of a transfer: coordinates, polylines with arcs, surfaces, and their multi forms. */
#include "base/number.h"
#include "geometry/chain.h"
#include "geometry/curves.h"
#include "readers/xtf/reader.h"

#include <math.h>

typedef struct XtfShape {
    XtfReader *reader;
    Arena *arena;
    Lineariser lineariser;
    size_t budget;
    GeometryNode node;
    const char *fault; /* why there is no geometry */
    size_t line_count;
} XtfShape;

/* Reads `count` axes from the children whose tags start at `first`: C1, C2 and C3, or A1 and A2. */
static bool read_axes(Position *position, const Element *element, XtfTag first, unsigned count)
{
    *position = (Position){{NULL}, {0}};
    FOR_CHILDREN(child, element) {
        const unsigned axis = (unsigned)child->name->tag - first;
        const Text text = text_trim(element_text(child));
        if (axis >= count)
            continue;
        if (text.length == 0 || text.length > UINT8_MAX || number_length(text) != text.length)
            return false;
        position->text[axis] = text.data;
        position->length[axis] = (uint8_t)text.length;
    }
    return position->length[0] && position->length[1];
}

static Position read_position(XtfShape *shape, const Element *element, XtfTag first)
{
    Position position;
    if (!read_axes(&position, element, first, first == XTF_C1 ? 3 : 2))
        shape->fault = "a coordinate is missing or is no number";
    return position;
}

static double angle_at(Vector corner, Vector a, Vector b)
{
    const double ax = a.x - corner.x, ay = a.y - corner.y, bx = b.x - corner.x, by = b.y - corner.y;
    return atan2(fabs(ax * by - ay * bx), ax * bx + ay * by);
}

/* An arc's middle point has no height, so it gets one in proportion to its way along the arc. The angle at
 * each end of the triangle is half the angle that the opposite part of the arc spans. */
static void interpolate_height(XtfShape *shape, Position points[3])
{
    const Vector start = position_value(&points[0]), end = position_value(&points[2]);
    Vector middle = position_value(&points[1]);
    const double before = angle_at(end, start, middle), after = angle_at(start, middle, end);
    middle.z = start.z + (end.z - start.z) * (before + after > 0 ? before / (before + after) : 0.5);
    const Position height = position_make(shape->arena, middle, true, curve_decimals(&shape->lineariser));
    points[1].text[2] = height.text[2];
    points[1].length[2] = height.length[2];
}

static void add_arc(XtfShape *shape, Positions *line, const Element *arc)
{
    if (line->count == 0) {
        shape->fault = "a line starts with an arc";
        return;
    }
    /* The arc starts at the line's last point, which curve_arcs adds again. */
    line->count--;
    Position points[3];
    points[0] = line->items[line->count];
    points[1] = read_position(shape, arc, XTF_A1);
    points[2] = read_position(shape, arc, XTF_C1);
    shape->node.may_overlap = true;
    if (points[0].length[2] && points[2].length[2])
        interpolate_height(shape, points);
    if (!shape->fault && !curve_arcs(line, &shape->lineariser, points, 3))
        shape->fault = "its arcs need too many points for this --tolerance";
}

/* A segment of a LINE FORM. */
static void add_own_form(XtfShape *shape, Positions *line, const Element *segment)
{
    const Element *end = element_child(segment, "SegmentEndPoint");
    if (!end || !xtf_first_child(end)) {
        shape->fault = "a line holds something that is no segment";
        return;
    }
    ARRAY_PUSH(shape->arena, *line, read_position(shape, xtf_first_child(end), XTF_C1));
    shape->node.problem = "a segment of the model's own LINE FORM is drawn as a straight line";
}

static void add_node(XtfShape *shape, GeometryNode node)
{
    size_t counts[2] = {0, 0};
    geometry_count_positions(counts, node.geometry);
    const size_t without_z = counts[0], with_z = counts[1];
    node.has_z = with_z && !without_z;
    if (without_z && with_z)
        node.problem = "only some of its points have a height, so the heights are left out";
    ARRAY_PUSH(shape->arena, shape->reader->geometries, node);
}

/* The line becomes a part of its surface, with the structure's values. */
static void add_line_attributes(XtfShape *shape, const Element *structure, const Geometry *line)
{
    XtfReader *reader = shape->reader;
    if (!reader->set->settings.line_attributes) {
        if (map_add(&reader->no_warning, KEY_OF(structure->name)))
            report_warning(reader->set->context, xtf_place(reader, structure),
                           "the attributes of boundary lines (%s) are left out; --line-attributes keeps them",
                           structure->name->local);
        return;
    }
    const Text whole = shape->node.path;
    const Text path = text_of(
        arena_printf(shape->arena, "%.*s/~line%zu", (int)whole.length, whole.data, shape->line_count));
    const Object *values = xtf_bind_structure(reader, structure, path);
    ARRAY_PUSH(shape->arena, reader->companions, values);
    add_node(shape, (GeometryNode){.path = path,
                                   .line = structure->line,
                                   .whole = whole,
                                   .geometry = geometry_copy(shape->arena, line),
                                   .crs = shape->node.crs});
}

static Geometry *read_line(XtfShape *shape, const Element *element)
{
    Geometry *line = geometry_new(shape->arena, GEOMETRY_LINE_STRING);
    const Element *attributes = NULL;
    size_t count = 0;
    FOR_CHILDREN(child, element)
        count++;
    line->positions = (Positions){arena_alloc(shape->arena, count * sizeof(Position)), 0, count};
    FOR_CHILDREN(child, element) {
        if (child->name->tag == XTF_COORD)
            ARRAY_PUSH(shape->arena, line->positions, read_position(shape, child, XTF_C1));
        else if (child->name->tag == XTF_ARC)
            add_arc(shape, &line->positions, child);
        else if (child->name->tag == XTF_LINE_ATTRIBUTES)
            attributes = xtf_first_child(child);
        else
            add_own_form(shape, &line->positions, child);
    }
    if (line->positions.count < 2 && !shape->fault)
        shape->fault = "a line has fewer than two points";
    shape->line_count++;
    if (attributes && !shape->fault)
        add_line_attributes(shape, attributes, line);
    return line;
}

static Geometry *read_ring(XtfShape *shape, const Element *boundary)
{
    Geometries lines = {0};
    FOR_CHILDREN(child, boundary)
        ARRAY_PUSH(shape->arena, lines, read_line(shape, child));
    Geometry *ring = chain_join(shape->arena, &lines, 0);
    if (!shape->fault && (!chain_close(shape->arena, ring, 0) || ring->positions.count < 4))
        shape->fault = "a boundary is not closed, or encloses nothing";
    return ring;
}

static Geometry *read_surface(XtfShape *shape, const Element *element)
{
    Geometry *polygon = geometry_new(shape->arena, GEOMETRY_POLYGON);
    FOR_CHILDREN(child, element) {
        if (child->name->tag != XTF_BOUNDARY)
            shape->fault = "a surface holds something that is no boundary";
        ARRAY_PUSH(shape->arena, polygon->parts, read_ring(shape, child));
    }
    return polygon;
}

static bool is_clipped(const Element *element)
{
    FOR_CHILDREN(child, element)
        if (child->name->tag == XTF_CLIPPED)
            return true;
    return false;
}

/* Adds the simple geometries in and below an element. True if the element is a multi form, or is clipped. */
static bool collect(XtfShape *shape, Geometries *parts, const Element *element, int tag)
{
    if (tag == XTF_COORD) {
        Geometry *point = geometry_new(shape->arena, GEOMETRY_POINT);
        ARRAY_PUSH(shape->arena, point->positions, read_position(shape, element, XTF_C1));
        ARRAY_PUSH(shape->arena, *parts, point);
        return false;
    }
    if ((tag == XTF_POLYLINE || tag == XTF_SURFACE) && !is_clipped(element)) {
        Geometry *part = tag == XTF_SURFACE ? read_surface(shape, element) : read_line(shape, element);
        ARRAY_PUSH(shape->arena, *parts, part);
        return false;
    }
    FOR_CHILDREN(child, element)
        if (child->name->tag != XTF_LINE_ATTRIBUTES)
            collect(shape, parts, child, child->name->tag == XTF_CLIPPED ? tag : child->name->tag);
    return true;
}

static Geometry *read_geometry(XtfShape *shape, const Element *element)
{
    static const GeometryType multiples[] = {[GEOMETRY_POINT] = GEOMETRY_MULTI_POINT,
                                             [GEOMETRY_LINE_STRING] = GEOMETRY_MULTI_LINE_STRING,
                                             [GEOMETRY_POLYGON] = GEOMETRY_MULTI_POLYGON};
    Geometry *all = geometry_new(shape->arena, GEOMETRY_COLLECTION);
    const bool several = collect(shape, &all->parts, element, element->name->tag);
    for (size_t i = 0; i < all->parts.count; i++) {
        const GeometryType multiple = multiples[all->parts.items[i]->type];
        all->type = i == 0 || all->type == multiple ? multiple : GEOMETRY_COLLECTION;
    }
    return several ? all : all->parts.items[0];
}

bool xtf_wraps_geometries(const Element *element)
{
    if (element->name->tag >= XTF_COORD)
        return true;
    FOR_CHILDREN(child, element)
        if (!xtf_wraps_geometries(child))
            return false;
    return element_has_children(element);
}

bool xtf_add_geometry(XtfReader *reader, const Element *element, Text path, XtfField *field)
{
    xtf_settle_coordinates(reader, field);
    const Crs *crs = field->crs;
    const DataSettings *settings = &reader->set->settings;
    XtfShape shape = {.reader = reader,
                      .arena = &reader->set->arena,
                      .budget = MAX_CURVE_POINTS,
                      .node = {.path = path, .line = element->line, .crs = crs, .bounds = field->bounds}};
    shape.lineariser =
        (Lineariser){shape.arena, settings->registry, crs && crs->iri ? crs : settings->source_crs,
                     settings->tolerance, &shape.budget};
    shape.node.geometry = read_geometry(&shape, element);
    if (shape.fault)
        report_warning(reader->set->context, xtf_place(reader, element),
                       "geometry %.*s: %s; it is kept as XML", TEXT_SHOWN(path), shape.fault);
    else
        add_node(&shape, shape.node);
    return !shape.fault;
}
