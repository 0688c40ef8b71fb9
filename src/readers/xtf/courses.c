/* Reads the coordinates, polylines and boundaries of a transfer into courses. */
#include "base/number.h"
#include "readers/xtf/shape.h"

/* How many units of the last decimal an arc's middle point may be from the arc that its radius gives. The
 * manual allows half the root of 2 beside the arc's track, which is that wide itself. */
#define MIDDLE_POINT_UNITS M_SQRT2

enum {
    MESSAGE_DECIMALS = 4
};

/* A fault of the data that leaves a geometry to write. */
static void note_violation(XtfShape *shape, const char *violation)
{
    if (!shape->transferred->violation)
        shape->transferred->violation = violation;
}

/* One that the reader of the RDF must know of, too. */
static void note_problem(XtfShape *shape, const char *problem)
{
    note_violation(shape, problem);
    shape->node.problem = problem;
}

double xtf_last_place(Text number)
{
    if (text_contains(number, "e") || text_contains(number, "E"))
        return 0;
    const size_t point = text_find(number, ".");
    return point < number.length ? pow(10, -(double)(number.length - point - 1)) : 1;
}

static void read_axis(XtfShape *shape, Position *position, unsigned axis, const Element *element)
{
    const Text text = text_trim(element_text(element));
    if (text.length == 0 || text.length > UINT8_MAX || number_length(text) != text.length) {
        xtf_shape_fail(shape, "a coordinate is missing or is no number");
        return;
    }
    if (position->length[axis])
        note_problem(shape, "a point has an axis twice; the last counts");
    position->text[axis] = text.data;
    position->length[axis] = (uint8_t)text.length;
}

static void expect_plane(XtfShape *shape, const Position *position)
{
    if (!position->length[0] || !position->length[1])
        xtf_shape_fail(shape, "a coordinate is missing or is no number");
}

static void note_stray_element(XtfShape *shape, const Element *element)
{
    note_problem(shape, arena_printf(shape->arena, "%s is no part of a point or an arc; it is left out",
                                     element->name->local));
}

static Position read_position(XtfShape *shape, const Element *element)
{
    Position position = {{NULL}, {0}};
    FOR_CHILDREN(child, element) {
        const unsigned axis = (unsigned)child->name->tag - XTF_C1;
        if (axis < 3)
            read_axis(shape, &position, axis, child);
        else
            note_stray_element(shape, child);
    }
    expect_plane(shape, &position);
    /* The texts lie in memory as they do in the file. */
    if (!shape->fault && position.text[1] < position.text[0])
        note_violation(shape, "a point has its second axis in front of its first");
    return position;
}

/* Of the four arcs with that radius between the same ends, the one that is most like this one. */
static Edge arc_with_radius(const Edge *arc, double radius)
{
    const double half = point_distance(arc->start, arc->end) / 2;
    const double minor = half / (radius + sqrt(fmax(0, radius * radius - half * half)));
    const double bulge = copysign(fabs(arc->bulge) > 1 ? 1 / minor : minor, arc->bulge);
    return (Edge){.start = arc->start, .end = arc->end, .bulge = bulge};
}

static void note_wrong_radius(XtfShape *shape, Text radius, const Position *end, const char *what)
{
    note_problem(shape, arena_printf(shape->arena, "the arc to %.*s %.*s has the radius %.*s, %s",
                                     POSITION_SHOWN(end), TEXT_SHOWN(radius), what));
}

/* Where radius and middle point disagree the radius prevails, so the middle point is replaced. */
static void apply_radius(XtfShape *shape, CurvedSegment *curve, const Edge *arc, const Position *end,
                         Text text)
{
    double radius = 0;
    if (!number_parse(&radius, text)) {
        note_wrong_radius(shape, text, end, "which is no positive number; it is drawn without");
        return;
    }
    if (radius < 0 && shape->reader->version_24)
        note_violation(shape, "an arc has a negative radius, which only INTERLIS 2.3 allows");
    const double scale = shape->transferred->rule->axes[0].scale;
    const double unit = scale > 0 ? 1 / scale : xtf_last_place(position_text(end, 0));
    /* The radius is rounded too, which moves a half circle a long way. So the most fitting of its possible
     * values is tried. In 2.3 its sign only repeats the arc's direction. */
    const double rounding = fmax(unit, xtf_last_place(text) / 2);
    const double own = 1 / fabs(edge_curvature(arc)), half = point_distance(arc->start, arc->end) / 2;
    const double fitting = fmax(fabs(radius) - rounding, fmin(fabs(radius) + rounding, own));
    if (fitting < half - point_noise(arc->start)) {
        note_wrong_radius(shape, text, end, "which is too short for its ends; it is drawn without");
        return;
    }
    const Edge nearest = arc_with_radius(arc, fitting);
    const double miss = fabs(edge_offset(&nearest, point_of(&curve->middle)));
    if (miss <= MIDDLE_POINT_UNITS * unit + point_noise(arc->start))
        return;
    if (arc->bulge == 0 || points_equal(point_of(end), arc->start)) {
        note_wrong_radius(shape, text, end, "which its points do not allow; it is drawn without");
        return;
    }
    const Edge meant = arc_with_radius(arc, fmax(half, fabs(radius)));
    Buffer distance = {0};
    number_write(&distance, fabs(edge_offset(&meant, point_of(&curve->middle))), MESSAGE_DECIMALS);
    note_wrong_radius(shape, text, end,
                      arena_printf(shape->arena, "and so misses its middle point by %s; the radius counts",
                                   buffer_text(&distance).data));
    buffer_free(&distance);
    const PlanePoint middle = edge_middle(&meant);
    curve->middle = position_make(shape->arena, (Vector){middle.x, middle.y, 0}, false,
                                  curve_decimals(&shape->lineariser));
}

static void read_radius(XtfShape *shape, CurvedSegment *curve, const Position *start, const Position *end,
                        Text radius)
{
    const PlanePoint middle = point_of(&curve->middle);
    Edge arc = {.start = point_of(start), .end = point_of(end)};
    /* Of a circle, the first half tells the radius. */
    if (points_equal(arc.start, arc.end))
        arc = (Edge){.start = arc.start, .end = middle, .bulge = 1};
    else
        arc.bulge = edge_bulge_through(arc.start, middle, arc.end);
    if (isfinite(arc.bulge) && !points_equal(arc.start, arc.end))
        apply_radius(shape, curve, &arc, end, radius);
}

static void add_arc(XtfShape *shape, Course *line, const Element *element)
{
    CurvedSegment *curve = ARENA_NEW(shape->arena, CurvedSegment);
    curve->is_arc = true;
    Position end = {{NULL}, {0}};
    Text radius = NO_TEXT;
    FOR_CHILDREN(child, element) {
        const int tag = child->name->tag;
        if (tag >= XTF_C1 && tag <= XTF_C3)
            read_axis(shape, &end, (unsigned)tag - XTF_C1, child);
        else if (tag == XTF_A1 || tag == XTF_A2)
            read_axis(shape, &curve->middle, (unsigned)tag - XTF_A1, child);
        else if (text_is_in_any_case(text_of(child->name->local), "R"))
            radius = text_trim(element_text(child));
        else
            note_stray_element(shape, child);
    }
    if (line->points.count == 0) {
        xtf_shape_fail(shape, "a line starts with an arc");
        return;
    }
    expect_plane(shape, &end);
    expect_plane(shape, &curve->middle);
    if (radius.length && !shape->fault)
        read_radius(shape, curve, &line->points.items[line->points.count - 1], &end, radius);
    course_add(shape->arena, line, end, curve);
}

/* A segment of a LINE FORM. */
static void add_own_form(XtfShape *shape, Course *line, const Element *segment)
{
    static const CurvedSegment own_form = {.is_arc = false};
    const Element *end = element_child(segment, "SegmentEndPoint");
    if (!end || !xtf_first_child(end)) {
        xtf_shape_fail(shape, "a line holds something that is no segment");
        return;
    }
    const Position position = read_position(shape, xtf_first_child(end));
    course_add(shape->arena, line, position, line->points.count ? &own_form : NULL);
    if (!shape->node.problem)
        shape->node.problem = "a segment of the model's own LINE FORM is drawn as a straight line";
}

static Course read_line(XtfShape *shape, const Element *element)
{
    const Element *attributes = NULL;
    size_t count = 0;
    FOR_CHILDREN(child, element)
        count++;
    Course line = {.points = {arena_alloc(shape->arena, count * sizeof(Position)), 0, count}};
    FOR_CHILDREN(child, element) {
        if (child->name->tag == XTF_COORD)
            ARRAY_PUSH(shape->arena, line.points, read_position(shape, child));
        else if (child->name->tag == XTF_ARC)
            add_arc(shape, &line, child);
        else if (child->name->tag == XTF_LINE_ATTRIBUTES)
            attributes = xtf_first_child(child);
        else
            add_own_form(shape, &line, child);
    }
    if (line.points.count < 2)
        xtf_shape_fail(shape, "a line has fewer than two points");
    shape->line_count++;
    if (attributes && !shape->fault)
        xtf_add_line_attributes(shape, attributes, &line);
    return line;
}

static Position *last_of(const Course *course)
{
    return &course->points.items[course->points.count - 1];
}

/* Whether both have the same value on that axis once it is rounded, or both have none. */
static bool agree(const XtfShape *shape, const Position *a, const Position *b, size_t axis)
{
    if (text_equal(position_text(a, axis), position_text(b, axis)))
        return true;
    const double scale = shape->transferred->rule->axes[axis].scale;
    double first = 0, second = 0;
    return number_parse(&first, position_text(a, axis)) && number_parse(&second, position_text(b, axis)) &&
           coordinate_rounded(first, scale) == coordinate_rounded(second, scale);
}

static bool meet(const XtfShape *shape, const Position *a, const Position *b)
{
    return agree(shape, a, b, 0) && agree(shape, a, b, 1);
}

static void fail_as_open(XtfShape *shape, const Course *ring)
{
    xtf_shape_fail(shape, arena_printf(shape->arena, "a boundary is not closed at %.*s %.*s",
                                       POSITION_SHOWN(last_of(ring))));
}

/* A line that fits only backwards is turned round. So is the ring, while it is a single line. */
static void append_line(XtfShape *shape, Course *ring, Course line, bool may_turn)
{
    if (!meet(shape, last_of(ring), line.points.items)) {
        note_violation(shape, "a line of a boundary does not start where the one before it ends");
        if (may_turn && !meet(shape, last_of(ring), last_of(&line)))
            *ring = course_reversed(shape->arena, ring);
        if (!meet(shape, last_of(ring), line.points.items))
            line = course_reversed(shape->arena, &line);
        if (!meet(shape, last_of(ring), line.points.items))
            fail_as_open(shape, ring);
    }
    for (size_t i = agree(shape, last_of(ring), line.points.items, 2) ? 1 : 0; i < line.points.count; i++)
        course_add(shape->arena, ring, line.points.items[i], course_curve(&line, i));
}

static void close_ring(XtfShape *shape, Course *ring)
{
    if (!meet(shape, ring->points.items, last_of(ring))) {
        fail_as_open(shape, ring);
        return;
    }
    const Position first = ring->points.items[0];
    if (!agree(shape, &first, last_of(ring), 2))
        course_add(shape->arena, ring, first, NULL);
    /* The ends may differ in digits that the domain rounds away, and in WKT they must not. */
    *last_of(ring) = first;
    const CurvedSegment *curve = course_curve(ring, 1);
    const bool is_circle = curve && curve->is_arc && !meet(shape, &first, &curve->middle);
    const size_t fewest = ring->curves.count ? 3 : 4;
    if (ring->points.count < fewest && !is_circle)
        xtf_shape_fail(shape, "a boundary encloses nothing");
}

static Course read_ring(XtfShape *shape, const Element *boundary)
{
    Course ring = {0};
    size_t count = 0;
    FOR_CHILDREN(child, boundary) {
        if (child->name->tag != XTF_POLYLINE)
            xtf_shape_fail(shape, "a boundary holds something that is no polyline");
        const Course line = read_line(shape, child);
        if (shape->fault)
            return ring;
        if (count == 0)
            ring = line;
        else
            append_line(shape, &ring, line, count == 1);
        count++;
    }
    if (count == 0)
        xtf_shape_fail(shape, "a boundary has no line, so it is not closed");
    else
        close_ring(shape, &ring);
    return ring;
}

static Courses read_surface(XtfShape *shape, const Element *element)
{
    Courses rings = {0};
    const bool version_24 = shape->reader->version_24;
    FOR_CHILDREN(child, element) {
        if (child->name->tag != XTF_BOUNDARY)
            xtf_shape_fail(shape, "a surface holds something that is no boundary");
        if (version_24 && string_is(child->name->local, rings.count ? "exterior" : "interior"))
            note_violation(shape, "a surface must have one exterior, and that first");
        ARRAY_PUSH(shape->arena, rings, read_ring(shape, child));
    }
    if (rings.count == 0)
        xtf_shape_fail(shape, "a surface has no boundary");
    const GeometryRule *rule = shape->transferred->rule;
    if (!version_24 && !shape->fault)
        courses_split_loops(&rings, shape->reader->set->context, shape->arena, rule->axes[0].scale,
                            rule->leeway);
    return rings;
}

TransferredPart xtf_read_part(XtfShape *shape, const Element *element, int tag)
{
    if (tag == XTF_SURFACE)
        return (TransferredPart){GEOMETRY_POLYGON, read_surface(shape, element)};
    Course *course = ARENA_NEW(shape->arena, Course);
    if (tag == XTF_POLYLINE) {
        *course = read_line(shape, element);
        return (TransferredPart){GEOMETRY_LINE_STRING, {course, 1, 1}};
    }
    course->points = (Positions){arena_alloc(shape->arena, sizeof(Position)), 1, 1};
    course->points.items[0] = read_position(shape, element);
    return (TransferredPart){GEOMETRY_POINT, {course, 1, 1}};
}
