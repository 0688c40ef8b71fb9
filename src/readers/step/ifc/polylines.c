/* Reads an alignment that is given as points: an IfcPolyline, or an IfcIndexedPolyCurve with its arcs. */
#include "readers/step/ifc/ifc.h"

/* The positions of attributes in their records, from 0. */
enum {
    POLYLINE_POINTS = 0,
    INDEXED_POINTS = 0,
    INDEXED_SEGMENTS = 1,
    POINT_LIST_COORDINATES = 0
};

enum {
    ARC_POINTS = 3
};

typedef struct Polyline {
    IfcCourse *course;
    CteReader *reader;
    uint32_t line;
    Profile profile;
    bool lacks_heights;
} Polyline;

static Vector vertex_of(const Parameter *numbers)
{
    return (Vector){ifc_number(numbers, 0, NAN), ifc_number(numbers, 1, NAN), ifc_number(numbers, 2, NAN)};
}

/* `turn` is the angle by which the direction changes on the way, and 0 on a straight. */
static void add_edge(Polyline *polyline, Vector from, Vector to, double turn)
{
    IfcCourse *course = polyline->course;
    const double chord = hypot(to.x - from.x, to.y - from.y);
    const double length = turn == 0 ? chord : chord * (turn / 2) / sin(turn / 2);
    const double curvature = turn == 0 ? 0 : turn / length;
    const double grade = (to.z - from.z) / length;
    if (length > 0 && !isnan(from.z + to.z))
        ARRAY_PUSH(course->arena, polyline->profile,
                   (ProfileSegment){alignment_end_distance(&course->alignment), length, from.z, grade, grade,
                                    .line = polyline->line});
    if (isnan(from.z + to.z))
        polyline->lacks_heights = true;
    /* Programs also write 0 for no height. */
    if (fabs(from.z) > 0 || fabs(to.z) > 0)
        course->has_raised_points = true;
    alignment_append(course->arena, &course->alignment,
                     (AlignmentSegment){.start = {from.x, from.y, 0},
                                        .direction = atan2(to.y - from.y, to.x - from.x) - turn / 2,
                                        .length = length,
                                        .start_curvature = curvature,
                                        .end_curvature = curvature,
                                        .line = polyline->line});
}

static void add_straights(Polyline *polyline, const IfcVertices *vertices)
{
    for (size_t i = 1; i < vertices->count && ifc_course_is_open(polyline->course, polyline->reader); i++)
        add_edge(polyline, vertices->items[i - 1], vertices->items[i], 0);
}

/* From one chord to another, between -π and π. */
static double angle_between(Vector from, Vector to, Vector other_from, Vector other_to)
{
    const Vector a = {to.x - from.x, to.y - from.y, 0};
    const Vector b = {other_to.x - other_from.x, other_to.y - other_from.y, 0};
    return atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y);
}

/* An arc between two points turns twice as far as the angle under which the third point sees them. */
static void add_arc(Polyline *polyline, Vector first, Vector middle, Vector last)
{
    add_edge(polyline, first, middle, 2 * angle_between(first, last, middle, last));
    add_edge(polyline, middle, last, 2 * angle_between(first, middle, first, last));
}

static IfcVertices vertices_of_polyline(CteReader *reader, const Parameter *curve)
{
    IfcVertices vertices = {0};
    const Parameter *items = parameter_item(curve, POLYLINE_POINTS);
    FOR_EACH(item, items) {
        if (context_failed(reader->set->context))
            break;
        const Parameter *point = ifc_load_target(reader, item).arguments;
        ARRAY_PUSH(&reader->set->arena, vertices, vertex_of(parameter_item(point, 0)));
    }
    return vertices;
}

Profile ifc_add_vertices(IfcCourse *course, CteReader *reader, const IfcVertices *vertices, uint32_t line)
{
    Polyline polyline = {.course = course, .reader = reader, .line = line};
    add_straights(&polyline, vertices);
    return polyline.profile;
}

void ifc_add_polyline(IfcCourse *course, CteReader *reader, IfcRecord curve, bool backwards)
{
    const IfcVertices vertices = vertices_of_polyline(reader, curve.arguments);
    for (size_t i = 0; backwards && i < vertices.count / 2; i++) {
        const Vector kept = vertices.items[i];
        vertices.items[i] = vertices.items[vertices.count - 1 - i];
        vertices.items[vertices.count - 1 - i] = kept;
    }
    ifc_add_vertices(course, reader, &vertices, curve.line);
}

/* An IfcLineIndex or an IfcArcIndex. Its numbers count the points from 1. */
static void add_indexed_segment(Polyline *polyline, const IfcVertices *all, const Parameter *segment)
{
    IfcVertices chosen = {0};
    const Parameter *indices = parameter_item(segment, 0);
    FOR_EACH(item, indices) {
        double index;
        const bool exists = parameter_number(&index, item) && index >= 1 && index <= (double)all->count;
        ARRAY_PUSH(&polyline->reader->set->arena, chosen,
                   exists ? all->items[(size_t)index - 1] : (Vector){NAN, NAN, NAN});
    }
    if (parameter_is_keyword(segment, "IFCARCINDEX") && chosen.count == ARC_POINTS)
        add_arc(polyline, chosen.items[0], chosen.items[1], chosen.items[2]);
    else
        add_straights(polyline, &chosen);
}

static void add_indexed(Polyline *polyline, const Parameter *curve)
{
    CteReader *reader = polyline->reader;
    IfcVertices all = {0};
    const Parameter *points =
        parameter_item(ifc_follow(reader, curve, INDEXED_POINTS), POINT_LIST_COORDINATES);
    FOR_EACH(point, points)
        ARRAY_PUSH(&reader->set->arena, all, vertex_of(point));
    const Parameter *segments = parameter_item(curve, INDEXED_SEGMENTS);
    if (segments->kind == PARAMETER_UNSET)
        add_straights(polyline, &all);
    FOR_EACH(segment, segments) {
        if (ifc_course_is_open(polyline->course, reader))
            add_indexed_segment(polyline, &all, segment);
    }
}

bool ifc_read_polyline(IfcCourse *course, CteReader *reader, IfcRecord curve)
{
    Polyline polyline = {.course = course, .reader = reader, .line = curve.line};
    if (parameter_is_keyword(curve.arguments, "IFCPOLYLINE")) {
        const IfcVertices vertices = vertices_of_polyline(reader, curve.arguments);
        add_straights(&polyline, &vertices);
    } else if (parameter_is_keyword(curve.arguments, "IFCINDEXEDPOLYCURVE")) {
        add_indexed(&polyline, curve.arguments);
    } else {
        return false;
    }
    course->is_polyline = true;
    if (course->has_raised_points && !polyline.lacks_heights)
        ARRAY_PUSH(course->arena, course->profiles, (IfcProfile){.segments = polyline.profile});
    return true;
}
