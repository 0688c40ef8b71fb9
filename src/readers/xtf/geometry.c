/* Gathers the parts of a geometry in a transfer, draws them as a simple geometry, and hands both on. */
#include "base/number.h"
#include "geometry/topology/area_set.h"
#include "readers/xtf/shape.h"

enum {
    PLACE_DECIMALS = 4 /* of the coordinates in a message */
};

static const char *const too_many_points = "its arcs need too many points for this --tolerance";

static void add_node(XtfShape *shape, GeometryNode node)
{
    size_t counts[2] = {0, 0};
    geometry_count_positions(counts, node.geometry);
    const size_t without_z = counts[POSITIONS_WITHOUT_Z], with_z = counts[POSITIONS_WITH_Z];
    node.has_z = with_z && !without_z;
    if (without_z && with_z) {
        const char *mixed = "only some of its points have a height, so the heights are left out";
        node.problem = node.problem ? arena_printf(shape->arena, "%s; %s", node.problem, mixed) : mixed;
    }
    ARRAY_PUSH(shape->arena, shape->reader->geometries, node);
}

static Geometry *draw_course(XtfShape *shape, GeometryType type, const Course *course)
{
    Geometry *geometry = geometry_new(shape->arena, type);
    if (!course_draw(&geometry->positions, course, &shape->lineariser))
        xtf_shape_fail(shape, too_many_points);
    return geometry;
}

void xtf_add_line_attributes(XtfShape *shape, const Element *structure, const Course *line)
{
    XtfReader *reader = shape->reader;
    if (!reader->set->settings.line_attributes) {
        if (map_add(&reader->no_warning, KEY_OF(structure->name)))
            report_warning(reader->set->context, xtf_place(reader, structure),
                           "the attributes of boundary lines (%s) are left out; --line-attributes keeps them",
                           structure->name->local);
        return;
    }
    const Geometry *drawn = geometry_copy(shape->arena, draw_course(shape, GEOMETRY_LINE_STRING, line));
    if (shape->fault)
        return;
    const Text whole = shape->node.path;
    const Text path = text_of(
        arena_printf(shape->arena, "%.*s/~line%zu", (int)whole.length, whole.data, shape->line_count));
    const Object *values = xtf_bind_structure(reader, structure, path);
    ARRAY_PUSH(shape->arena, reader->companions, values);
    add_node(shape, (GeometryNode){.path = path,
                                   .line = structure->line,
                                   .whole = whole,
                                   .geometry = drawn,
                                   .crs = shape->node.crs});
}

static void note_crossing(XtfShape *shape, PlanePoint place)
{
    Buffer problem = {0};
    buffer_add_string(&problem, "an arc crosses the boundary at ");
    number_write(&problem, place.x, PLACE_DECIMALS);
    buffer_add_char(&problem, ' ');
    number_write(&problem, place.y, PLACE_DECIMALS);
    buffer_add_string(&problem, ", so the polygon is not valid");
    if (!shape->node.problem)
        shape->node.problem = arena_text(shape->arena, buffer_text(&problem)).data;
    buffer_free(&problem);
}

/* Adds a polygon for each of the surfaces, whose rings are kept clear of each other. */
static void draw_surfaces(XtfShape *shape, Geometries *polygons, const TransferredPart *parts, size_t count)
{
    Courses rings = parts[0].courses;
    for (size_t i = 1; i < count; i++)
        for (size_t j = 0; j < parts[i].courses.count; j++)
            ARRAY_PUSH(shape->arena, rings, parts[i].courses.items[j]);
    Positions *lines = arena_alloc(shape->arena, rings.count * sizeof *lines);
    RingDrawing drawing = {.context = shape->reader->set->context,
                           .lineariser = &shape->lineariser,
                           .leeway = shape->transferred->rule->leeway};
    if (!courses_draw_rings(lines, &drawing, rings.items, rings.count))
        xtf_shape_fail(shape, too_many_points);
    else if (drawing.still_crosses)
        note_crossing(shape, drawing.crossing);
    for (size_t i = 0; i < count; i++) {
        Geometry *polygon = geometry_new(shape->arena, GEOMETRY_POLYGON);
        for (size_t j = 0; j < parts[i].courses.count; j++, lines++) {
            Geometry *ring = geometry_new(shape->arena, GEOMETRY_LINE_STRING);
            ring->positions = *lines;
            ARRAY_PUSH(shape->arena, polygon->parts, ring);
        }
        ARRAY_PUSH(shape->arena, *polygons, polygon);
    }
}

/* The multi type that holds all parts. Without parts, the model tells. */
static GeometryType multi_type(const TransferredGeometry *transferred)
{
    const TransferredPart *parts = transferred->parts.items;
    if (transferred->parts.count == 0 && !transferred->rule->keyword)
        return GEOMETRY_COLLECTION;
    const GeometryType type = transferred->parts.count ? parts[0].type : transferred->rule->type;
    for (size_t i = 1; i < transferred->parts.count; i++)
        if (parts[i].type != type)
            return GEOMETRY_COLLECTION;
    return (GeometryType)(type + GEOMETRY_MULTI_POINT);
}

/* Whether any two of its surfaces overlap or share a border, which those of a MULTIPOLYGON may not. */
static bool has_surfaces_in_contact(const XtfShape *shape)
{
    const TransferredGeometry *transferred = shape->transferred;
    AreaSet set = area_set_make(shape->reader->set->context, (Leeway){0});
    set.forbids_borders = true;
    Linework surface = {0};
    for (size_t i = 0; i < transferred->parts.count; i++) {
        const Courses *rings = &transferred->parts.items[i].courses;
        courses_to_linework(&surface, rings->items, rings->count, 0);
        area_set_add(&set, &surface, i);
    }
    const bool in_contact = area_set_first_flaw(&set).kind != FLAW_NONE;
    linework_free(&surface);
    area_set_free(&set);
    return in_contact;
}

static Geometry *draw_geometry(XtfShape *shape)
{
    const TransferredGeometry *transferred = shape->transferred;
    const TransferredPart *parts = transferred->parts.items;
    const size_t count = transferred->parts.count;
    Geometry *all = geometry_new(shape->arena, multi_type(transferred));
    /* The parts of a MULTISURFACE may overlap as the rings of one surface do. Those of others may share
     * edges. */
    if (count > 1 && all->type == GEOMETRY_MULTI_POLYGON && transferred->packing == PACKING_MULTI &&
        transferred->rule->keyword && !transferred->rule->area) {
        draw_surfaces(shape, &all->parts, parts, count);
        return all;
    }
    if (count > 1 && all->type == GEOMETRY_MULTI_POLYGON && has_surfaces_in_contact(shape))
        all->type = GEOMETRY_COLLECTION;
    for (size_t i = 0; i < count; i++) {
        if (parts[i].type == GEOMETRY_POLYGON)
            draw_surfaces(shape, &all->parts, &parts[i], 1);
        else
            ARRAY_PUSH(shape->arena, all->parts, draw_course(shape, parts[i].type, parts[i].courses.items));
    }
    return transferred->packing == PACKING_SINGLE ? all->parts.items[0] : all;
}

static bool is_clipped(const Element *element)
{
    FOR_CHILDREN(child, element)
        if (child->name->tag == XTF_CLIPPED)
            return true;
    return false;
}

/* Reads the simple geometries in and below an element, and says how the element holds them. */
static Packing collect(XtfShape *shape, const Element *element, int tag)
{
    const bool may_be_clipped = tag == XTF_POLYLINE || tag == XTF_SURFACE;
    if (tag == XTF_COORD || (may_be_clipped && !is_clipped(element))) {
        const TransferredPart part = xtf_read_part(shape, element, tag);
        ARRAY_PUSH(shape->arena, shape->transferred->parts, part);
        return PACKING_SINGLE;
    }
    if (text_trim(element_text(element)).length)
        xtf_shape_fail(shape, "it holds text that is no geometry");
    FOR_CHILDREN(child, element) {
        if (tag == XTF_MULTI && child->name->tag < XTF_COORD)
            xtf_shape_fail(shape, "a multi form holds something that is no geometry");
        if (child->name->tag != XTF_LINE_ATTRIBUTES)
            collect(shape, child, child->name->tag == XTF_CLIPPED ? tag : child->name->tag);
    }
    if (may_be_clipped)
        return PACKING_CLIPPED;
    return tag == XTF_MULTI ? PACKING_MULTI : PACKING_WRAPPED;
}

bool xtf_wraps_geometries(const Element *element)
{
    if (element->name->tag >= XTF_COORD)
        return true;
    FOR_CHILDREN(child, element)
        if (!xtf_wraps_geometries(child))
            return false;
    return element->content == sizeof(Element) && text_trim(element_text(element)).length == 0;
}

bool xtf_add_geometry(XtfReader *reader, const Element *element, Text path, XtfField *field)
{
    xtf_settle_geometry(reader, field);
    const Crs *crs = field->crs;
    const DataSettings *settings = &reader->set->settings;
    TransferredGeometry *transferred = arena_alloc(&reader->set->arena, sizeof *transferred);
    *transferred = (TransferredGeometry){
        .rule = &field->rule, .basket = reader->basket.number, .in_extract = reader->basket.facts.is_partial};
    XtfShape shape = {.reader = reader,
                      .arena = &reader->set->arena,
                      .budget = MAX_CURVE_POINTS,
                      .node = {.path = path, .line = element->line, .crs = crs, .transferred = transferred},
                      .transferred = transferred};
    shape.lineariser =
        (Lineariser){shape.arena, settings->registry, crs && crs->iri ? crs : settings->source_crs,
                     settings->tolerance, &shape.budget};
    transferred->packing = collect(&shape, element, element->name->tag);
    if (transferred->packing == PACKING_WRAPPED && transferred->parts.count == 0 && field->rule.keyword &&
        field->rule.packing != PACKING_WRAPPED)
        xtf_shape_fail(&shape, "it holds no geometry");
    if (!shape.fault)
        shape.node.geometry = draw_geometry(&shape);
    if (!shape.fault) {
        add_node(&shape, shape.node);
        return true;
    }
    /* The validator makes a finding of it. */
    if (settings->faults.fault) {
        ARRAY_PUSH(shape.arena, reader->geometries,
                   (GeometryNode){.path = path, .line = element->line, .problem = shape.fault});
        return true;
    }
    report_warning(reader->set->context, xtf_place(reader, element), "geometry %.*s: %s; it is kept as XML",
                   TEXT_SHOWN(path), shape.fault);
    return false;
}
