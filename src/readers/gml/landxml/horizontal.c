/* Reads the lines, arcs and spirals of an alignment. Programs disagree on where `dir` counts from, and which
 * way round, so each element takes its direction from its points. */
#include "base/memory.h"
#include "readers/gml/landxml/document.h"

#include <math.h>

#define FULL_TURN (2 * M_PI)

static const Vector no_point = {NAN, NAN, NAN};

typedef struct AxisReader {
    AlignmentDraft *draft;
    Vector end;    /* of the element before */
    size_t number; /* of the element at hand, from 1 */
    uint32_t line;
} AxisReader;

/* LandXML has the northing first. */
static Vector take_point(AxisReader *reader, Text *text, bool has_height)
{
    Text rest = *text;
    if (rest.length)
        alignment_note_rounding(&reader->draft->axis.rounding.length, text_take_word(&rest), 1);
    const double northing = landxml_take_number(text);
    const double easting = landxml_take_number(text);
    const double height = has_height ? landxml_take_number(text) : NAN;
    if (fabs(height) > 0)
        reader->draft->has_raised_points = true;
    return (Vector){easting, northing, height};
}

static Vector point_of(AxisReader *reader, const Element *element, const char *name)
{
    Text text = landxml_coordinates(reader->draft->document, element_child(element, name));
    return take_point(reader, &text, true);
}

static bool is_point(Vector point)
{
    return !isnan(point.x) && !isnan(point.y);
}

static double distance_between(Vector a, Vector b)
{
    return hypot(b.x - a.x, b.y - a.y);
}

static double direction_between(Vector from, Vector to)
{
    return atan2(to.y - from.y, to.x - from.x);
}

static AlignmentFault fault_of(const AxisReader *reader, const char *cause)
{
    return (AlignmentFault){arena_printf(reader->draft->arena, "its segment %zu %s", reader->number, cause),
                            reader->line, true};
}

static AlignmentFault fault_of_reference(const AxisReader *reader, Text name)
{
    return fault_of(reader, arena_printf(reader->draft->arena,
                                         "names the point \"%.*s\", which is no <CgPoint> with coordinates",
                                         TEXT_SHOWN(name)));
}

static void append(AxisReader *reader, AlignmentSegment segment, Vector end)
{
    AlignmentDraft *draft = reader->draft;
    segment.line = reader->line;
    alignment_append(draft->arena, &draft->axis, segment);
    reader->end = end;
}

static void add_vertex(AxisReader *reader, Vector point)
{
    AlignmentDraft *draft = reader->draft;
    ARRAY_PUSH(draft->arena, draft->vertices,
               (ProfilePoint){alignment_end_distance(&draft->axis), point.z, .line = reader->line});
}

static void add_straight(AxisReader *reader, Vector start, Vector end)
{
    if (reader->draft->vertices.count == 0)
        add_vertex(reader, start);
    const double length = distance_between(start, end);
    append(reader, (AlignmentSegment){start, direction_between(start, end), .length = length}, end);
    if (length > 0)
        add_vertex(reader, end);
}

/* 1 for a turn to the left, -1 for one to the right, and 0 if the element does not say. */
static double stated_sense(const Element *element)
{
    const Text rotation = landxml_attribute(element, "rot");
    if (text_is_in_any_case(rotation, "ccw"))
        return 1;
    return text_is_in_any_case(rotation, "cw") ? -1 : 0;
}

/* The same by the side on which the tangents meet. That holds for less than half a circle. */
static double sense_of_points(const AxisReader *reader, Vector start, Vector corner, Vector end)
{
    const double aside = distance_between(start, corner) *
                         sin(direction_between(start, end) - direction_between(start, corner));
    return fabs(aside) > alignment_slack(&reader->draft->axis) ? copysign(1, aside) : 0;
}

/* Without its sign. A radius that is missing, "INF" or 0 is that of a straight line. */
static double curvature_of(const Element *element, const char *name)
{
    const Text text = landxml_attribute(element, name);
    const double radius = fabs(landxml_number(element, name));
    static const char *const infinite[] = {"INF", "-INF", "+INF", "Infinity"};
    for (size_t i = 0; i < COUNT_OF(infinite); i++)
        if (text_is_in_any_case(text, infinite[i]))
            return 0;
    return text.length == 0 || radius == 0 ? 0 : 1 / radius;
}

/* The two arcs between a start and an end make up the circle. The stated length shows which is meant, and
 * else `rot` does. */
static AlignmentFault add_arc_around(AxisReader *reader, const Element *curve, Vector start, Vector center,
                                     Vector end)
{
    const double radius = distance_between(center, start), circle = FULL_TURN * radius;
    const double outwards = direction_between(center, start);
    const double left = radius * fmod(direction_between(center, end) - outwards + FULL_TURN, FULL_TURN);
    const double stated = fabs(landxml_number(curve, "length"));
    const double misfit = ALIGNMENT_MAX_MISFIT / reader->draft->axis.metres;
    const bool is_closed = distance_between(start, end) <= alignment_slack(&reader->draft->axis);
    const bool fits_left = fabs(stated - left) <= misfit,
               fits_right = fabs(stated - (circle - left)) <= misfit;
    double sense = stated_sense(curve);
    if (fits_left != fits_right && !(is_closed && sense != 0))
        sense = fits_left ? 1 : -1;
    if (sense == 0)
        return fault_of(reader, "does not say which way it turns");
    double length = sense > 0 ? left : circle - left;
    if (is_closed)
        length = isnan(stated) ? circle : stated;
    append(reader,
           (AlignmentSegment){start, outwards + sense * M_PI_2, length, sense / radius,
                              .end_curvature = sense / radius},
           end);
    return (AlignmentFault){0};
}

/* Whether the segment leaves the one before without a kink, once it is turned to that side. */
static bool goes_on_smoothly(const AxisReader *reader, AlignmentSegment segment, Vector end, double sense)
{
    const Alignment *axis = &reader->draft->axis;
    if (axis->segments.count == 0)
        return false;
    const AlignmentSegment *before = &axis->segments.items[axis->segments.count - 1];
    segment.start_curvature *= sense;
    segment.end_curvature *= sense;
    alignment_segment_aim(&segment, end);
    const double kink =
        remainder(segment.direction - alignment_segment_direction(before, before->length), FULL_TURN);
    return fabs(kink) * segment.length <= alignment_slack(axis);
}

/* As stated_sense, but the points and the element before count for more, because programs get `rot` wrong. */
static double sense_between(AxisReader *reader, const Element *element, AlignmentSegment segment, Vector end)
{
    const double turn = segment.length * (segment.start_curvature + segment.end_curvature) / 2;
    const double shown =
        turn < M_PI ? sense_of_points(reader, segment.start, point_of(reader, element, "PI"), end) : 0;
    if (shown != 0)
        return shown;
    const bool fits_left = goes_on_smoothly(reader, segment, end, 1);
    if (fits_left == goes_on_smoothly(reader, segment, end, -1))
        return stated_sense(element);
    return fits_left ? 1 : -1;
}

/* For a segment that has its length, and its curvatures without their sign. */
static AlignmentFault add_between(AxisReader *reader, const Element *element, AlignmentSegment segment,
                                  Vector end)
{
    const double sense = sense_between(reader, element, segment, end);
    if (sense == 0 && segment.start_curvature + segment.end_curvature > 0)
        return fault_of(reader, "does not say which way it turns");
    segment.start_curvature *= sense;
    segment.end_curvature *= sense;
    alignment_segment_aim(&segment, end);
    append(reader, segment, end);
    return (AlignmentFault){0};
}

static AlignmentFault read_curve(AxisReader *reader, const Element *curve, Vector start, Vector end)
{
    const Vector center = point_of(reader, curve, "Center");
    const double bend = curvature_of(curve, "radius");
    const double misfit = fabs(distance_between(center, start) - distance_between(center, end));
    reader->draft->has_curves = true;
    if (misfit * reader->draft->axis.metres <= ALIGNMENT_MAX_MISFIT && distance_between(center, start) > 0)
        return add_arc_around(reader, curve, start, center, end);
    if (!(bend > 0))
        return fault_of(reader, "has neither a radius nor a <Center> that fits its ends");
    double length = fabs(landxml_number(curve, "length"));
    if (isnan(length))
        length = 2 * asin(distance_between(start, end) * bend / 2) / bend;
    return add_between(reader, curve, (AlignmentSegment){start, 0, length, bend, .end_curvature = bend}, end);
}

static AlignmentFault read_spiral(AxisReader *reader, const Element *spiral, Vector start, Vector end)
{
    const Text type = landxml_attribute(spiral, "spiType");
    const bool is_bloss = text_is_in_any_case(type, "bloss");
    if (type.length && !is_bloss && !text_is_in_any_case(type, "clothoid"))
        return alignment_unknown_type(reader->draft->arena, reader->number, type, reader->line);
    reader->draft->has_curves = true;
    const AlignmentSegment segment = {.start = start,
                                      .length = fabs(landxml_number(spiral, "length")),
                                      .start_curvature = curvature_of(spiral, "radiusStart"),
                                      .end_curvature = curvature_of(spiral, "radiusEnd"),
                                      .transition = is_bloss ? TRANSITION_BLOSS : TRANSITION_LINEAR};
    return add_between(reader, spiral, segment, end);
}

/* Goes on from `last`, which may be no point yet. */
static void go_to(AxisReader *reader, Vector *last, Vector point)
{
    if (is_point(*last) && distance_between(*last, point) > 0)
        add_straight(reader, *last, point);
    *last = point;
}

/* Its list of points may repeat its <Start> and <End>, or hold only those between them. */
static AlignmentFault read_irregular_line(AxisReader *reader, const Element *line)
{
    const Element *with_heights = element_child(line, "PntList3D");
    const Element *list = with_heights ? with_heights : element_child(line, "PntList2D");
    Text numbers = list ? text_trim(element_text(list)) : TEXT("");
    Vector last = point_of(reader, line, "Start");
    while (numbers.length) {
        const Vector point = take_point(reader, &numbers, with_heights != NULL);
        if (!is_point(point) || (with_heights && isnan(point.z)))
            return fault_of(reader, "has a list of points that lacks a number");
        go_to(reader, &last, point);
    }
    const Vector end = point_of(reader, line, "End");
    if (is_point(end))
        go_to(reader, &last, end);
    return is_point(last) ? (AlignmentFault){0} : fault_of(reader, "has no points");
}

static AlignmentFault read_chain(AxisReader *reader, const Element *chain)
{
    Text names = text_trim(element_text(chain));
    Vector last = no_point;
    while (names.length) {
        const Text name = text_take_word(&names);
        Text coordinates = landxml_coordinates_of(reader->draft->document, name);
        const Vector point = take_point(reader, &coordinates, true);
        if (!is_point(point))
            return fault_of_reference(reader, name);
        go_to(reader, &last, point);
    }
    return (AlignmentFault){0};
}

static AlignmentFault fault_of_point(const AxisReader *reader, const Element *element, const char *name)
{
    const Text target = landxml_attribute(element_child(element, name), "pntRef");
    return target.length
               ? fault_of_reference(reader, target)
               : fault_of(reader, arena_printf(reader->draft->arena, "has no <%s> with coordinates", name));
}

static AlignmentFault read_element(AxisReader *reader, const Element *element)
{
    if (landxml_is(element, "IrregularLine"))
        return read_irregular_line(reader, element);
    if (landxml_is(element, "Chain"))
        return read_chain(reader, element);
    if (!landxml_is(element, "Line") && !landxml_is(element, "Curve") && !landxml_is(element, "Spiral"))
        return alignment_unknown_type(reader->draft->arena, reader->number, text_of(element->name->local),
                                      reader->line);
    const Vector start = element_child(element, "Start") ? point_of(reader, element, "Start") : reader->end;
    const Vector end = point_of(reader, element, "End");
    if (!is_point(start) || !is_point(end))
        return fault_of_point(reader, element, is_point(start) ? "End" : "Start");
    /* Two spirals may have an arc of no length between them, whose other numbers need not make sense. */
    const bool is_empty = landxml_number(element, "length") == 0 &&
                          distance_between(start, end) <= alignment_slack(&reader->draft->axis);
    if (landxml_is(element, "Curve") && !is_empty)
        return read_curve(reader, element, start, end);
    if (landxml_is(element, "Spiral") && !is_empty)
        return read_spiral(reader, element, start, end);
    add_straight(reader, start, end);
    return (AlignmentFault){0};
}

/* Keeps the first element whose own station is not the one that the lengths before it lead to. */
static void check_station(const AxisReader *reader, double station)
{
    AlignmentDraft *draft = reader->draft;
    const double reached = alignment_end_distance(&draft->axis);
    if (!draft->station_misfit && fabs(station - reached) * draft->axis.metres > ALIGNMENT_MAX_MISFIT)
        draft->station_misfit = arena_printf(draft->arena,
                                             "its stations are measured along it, so its segment %zu starts "
                                             "at %.2f and not at its staStart of %.2f",
                                             reader->number, reached, station);
}

static AlignmentFault read_elements(AxisReader *reader, const Element *elements)
{
    AlignmentDraft *draft = reader->draft;
    FOR_CHILDREN(element, elements) {
        if (landxml_is(element, "Feature") || element->name->tag == TAG_TEXT)
            continue;
        const double station = landxml_number(element, "staStart");
        if (reader->number == 0 && isnan(draft->axis.start_distance))
            draft->axis.start_distance = isnan(station) ? 0 : station;
        reader->number++;
        reader->line = element->line;
        check_station(reader, station);
        const AlignmentFault fault = read_element(reader, element);
        if (fault.cause)
            return fault;
    }
    return (AlignmentFault){0};
}

AlignmentFault landxml_read_axis(AlignmentDraft *draft)
{
    AxisReader reader = {.draft = draft, .end = no_point};
    draft->axis.start_distance = landxml_number(draft->element, "staStart");
    FOR_CHILDREN(child, draft->element) {
        const AlignmentFault fault =
            landxml_is(child, "CoordGeom") ? read_elements(&reader, child) : (AlignmentFault){0};
        if (fault.cause)
            return fault;
    }
    if (reader.number == 0)
        return (AlignmentFault){"it has no <CoordGeom> with lines or curves", 0, true};
    /* A segment without length lets the last one be checked against its <End>, as the others are. */
    if (draft->axis.segments.count)
        append(&reader, (AlignmentSegment){.start = reader.end}, reader.end);
    return (AlignmentFault){0};
}
