/* Derives the horizontal course of an IFC 4.1 IfcAlignment, and places it on the map. */
#include "readers/step/ifc.h"

#include "base/memory.h"
#include "geometry/alignment.h"
#include "geometry/earth.h"

#include <inttypes.h>
#include <strings.h>

enum {
    MAX_TESTED_JOINTS = 200 /* for the unit of angles */
};

/* The positions of attributes in their records, from 0. */
enum {
    PLACEMENT_RELATIVE_TO = 0,
    PLACEMENT_AXES = 1,

    ALIGNMENT_PLACEMENT = 5,
    ALIGNMENT_AXIS = 7,
    POLYLINE_POINTS = 0,
    AXIS_HORIZONTAL = 0,
    HORIZONTAL_SEGMENTS = 1,
    HORIZONTAL_SEGMENT_CURVE = 3,

    SEGMENT_START_POINT = 0,
    SEGMENT_DIRECTION = 1,
    SEGMENT_LENGTH = 2,
    ARC_RADIUS = 3,
    ARC_IS_CCW = 4,
    TRANSITION_START_RADIUS = 3,
    TRANSITION_END_RADIUS = 4,
    TRANSITION_START_IS_CCW = 5,
    TRANSITION_END_IS_CCW = 6,
    TRANSITION_TYPE = 7
};

typedef struct Tracer {
    CteReader *reader;
    IfcFrame frame;
    Motion motion;
    Positions line;
    size_t budget;
} Tracer;

static Vector turned(Vector turn, Vector point)
{
    return (Vector){turn.x * point.x - turn.y * point.y, turn.y * point.x + turn.x * point.y, 0};
}

static Vector moved(const Motion *motion, Vector point)
{
    point = turned(motion->turn, point);
    return (Vector){point.x + motion->shift.x, point.y + motion->shift.y, 0};
}

static void then_move(Motion *motion, const Motion *outer)
{
    *motion = (Motion){turned(outer->turn, motion->turn), moved(outer, motion->shift)};
}

/* Returns the problem, or NULL, as all functions here do that return a string. */
static const char *place(Tracer *tracer, const Parameter *placement)
{
    CteReader *reader = tracer->reader;
    tracer->motion = (Motion){{1, 0, 0}, {0, 0, 0}};
    for (size_t depth = 0; placement; depth++) {
        if (depth == IFC_MAX_CHAIN || !parameter_is_keyword(placement, "IFCLOCALPLACEMENT"))
            return "its placement is circular, or no IfcLocalPlacement";
        Motion local;
        if (!ifc_read_axes(&local, reader, ifc_follow(reader, placement, PLACEMENT_AXES)))
            return "its placement is tilted";
        then_move(&tracer->motion, &local);
        placement = ifc_follow(reader, placement, PLACEMENT_RELATIVE_TO);
    }
    then_move(&tracer->motion, &tracer->frame.to_map);
    return NULL;
}

/* A radius that is missing is infinite. */
static double curvature(const Parameter *segment, size_t radius_index, size_t sense_index)
{
    const double radius = ifc_number(segment, radius_index, 0);
    if (radius == 0)
        return 0;
    const bool counterclockwise = parameter_is_keyword(parameter_item(segment, sense_index), "T");
    return (counterclockwise ? 1 : -1) / radius;
}

/* In the project's unit, and with the direction as it is written. False for a kind that we cannot draw. */
static bool read_segment(AlignmentSegment *segment, CteReader *reader, const Parameter *item)
{
    const Parameter *record =
        ifc_follow(reader, cte_load(reader, cte_target(reader, item)), HORIZONTAL_SEGMENT_CURVE);
    *segment = (AlignmentSegment){
        .start = ifc_vector(ifc_follow(reader, record, SEGMENT_START_POINT), (Vector){NAN, NAN, 0}),
        .direction = ifc_number(record, SEGMENT_DIRECTION, NAN),
        .length = ifc_number(record, SEGMENT_LENGTH, NAN)};
    if (parameter_is_keyword(record, "IFCCIRCULARARCSEGMENT2D")) {
        segment->start_curvature = segment->end_curvature = curvature(record, ARC_RADIUS, ARC_IS_CCW);
        return true;
    }
    if (parameter_is_keyword(record, "IFCTRANSITIONCURVESEGMENT2D")) {
        segment->start_curvature = curvature(record, TRANSITION_START_RADIUS, TRANSITION_START_IS_CCW);
        segment->end_curvature = curvature(record, TRANSITION_END_RADIUS, TRANSITION_END_IS_CCW);
        return parameter_is_keyword(parameter_item(record, TRANSITION_TYPE), "CLOTHOIDCURVE");
    }
    return parameter_is_keyword(record, "IFCLINESEGMENT2D");
}

/* By how many metres a segment misses the start of the next, if its angle unit has that many radians. */
static double gap_after(AlignmentSegment segment, Vector next, double metres, double radians)
{
    segment.direction *= radians;
    const Vector end = alignment_end(&segment);
    return hypot(end.x - next.x, end.y - next.y) * metres;
}

typedef struct AngleUnit {
    const char *name;
    double radians;
    size_t joints; /* at which the segments meet in this unit */
} AngleUnit;

/* Returns how many joints there are. */
static size_t count_joints(AngleUnit *units, size_t unit_count, CteReader *reader, double metres)
{
    const InstanceIds chains = ifc_records(reader, "IFCALIGNMENT2DHORIZONTAL", MAX_TESTED_JOINTS);
    size_t joints = 0;
    for (size_t i = 0; i < chains.count; i++) {
        const Parameter *items = parameter_item(cte_load(reader, chains.items[i]), HORIZONTAL_SEGMENTS);
        AlignmentSegment previous = {0}, segment;
        bool has_previous = false;
        FOR_EACH(item, items) {
            if (joints == MAX_TESTED_JOINTS || !read_segment(&segment, reader, item))
                break;
            for (size_t j = 0; j < unit_count && has_previous; j++)
                if (gap_after(previous, segment.start, metres, units[j].radians) <= ALIGNMENT_MAX_MISFIT)
                    units[j].joints++;
            if (has_previous)
                joints++;
            previous = segment;
            has_previous = true;
        }
    }
    return joints;
}

/* Some programs declare one unit for angles and write another, which shows where segments should meet. It is
 * settled for the whole file, since an alignment of one segment cannot show it. */
static void settle_angle_unit(IfcFrame *frame, CteReader *reader)
{
    AngleUnit units[] = {{"the project's unit", frame->radians, 0},
                         {"radians", 1, 0},
                         {"degrees", RADIANS_PER_DEGREE, 0},
                         {"gon", M_PI / 200, 0}};
    const size_t joints = count_joints(units, COUNT_OF(units), reader, frame->metres);
    const AngleUnit *best = units;
    for (size_t i = 1; i < COUNT_OF(units); i++)
        if (units[i].joints > best->joints && units[i].joints > joints / 2)
            best = &units[i];
    if (best == units)
        return;
    report_warning(reader->set->context, cte_place(reader, reader->line),
                   "the alignments' directions are read in %s, because their segments do not meet in the "
                   "project's angle unit",
                   best->name);
    frame->radians = best->radians;
}

static const char *add(Tracer *tracer, AlignmentSegment segment)
{
    DataSet *set = tracer->reader->set;
    const Vector turn = tracer->motion.turn;
    const double scale = hypot(turn.x, turn.y);
    segment.start = moved(&tracer->motion, segment.start);
    segment.direction += atan2(turn.y, turn.x);
    segment.length *= scale;
    segment.start_curvature /= scale;
    segment.end_curvature /= scale;
    const Lineariser lineariser = {&set->arena, set->settings.registry, tracer->frame.crs,
                                   set->settings.tolerance, &tracer->budget};
    Vector end;
    if (tracer->line.count) {
        end = position_value(&tracer->line.items[tracer->line.count - 1]);
        /* Where two segments meet, the start of the second replaces the end of the first. */
        if (hypot(end.x - segment.start.x, end.y - segment.start.y) <= curve_tolerance(&lineariser))
            tracer->line.count--;
    }
    return alignment_add(&tracer->line, &end, &lineariser, &segment)
               ? NULL
               : "a segment lacks a number, or needs too many points for the tolerance";
}

static const char *trace_segments(Tracer *tracer, const Parameter *items)
{
    CteReader *reader = tracer->reader;
    const IfcFrame *frame = &tracer->frame;
    AlignmentSegment previous = {0}, segment;
    size_t count = 0;
    FOR_EACH(item, items) {
        if (!read_segment(&segment, reader, item))
            return "a segment is no line, arc or clothoid";
        const double gap = count ? gap_after(previous, segment.start, frame->metres, frame->radians) : 0;
        if (gap > ALIGNMENT_MAX_MISFIT)
            return arena_printf(&reader->set->arena, "its segment %zu ends %.2f m from the start of the next",
                                count, gap);
        previous = segment;
        count++;
        segment.direction *= frame->radians;
        const char *problem = add(tracer, segment);
        if (problem)
            return problem;
    }
    return NULL;
}

static const char *trace_polyline(Tracer *tracer, const Parameter *items)
{
    FOR_EACH(item, items) {
        const Parameter *point = cte_load(tracer->reader, cte_target(tracer->reader, item));
        const char *problem =
            add(tracer, (AlignmentSegment){.start = ifc_vector(point, (Vector){NAN, NAN, 0})});
        if (problem)
            return problem;
    }
    return NULL;
}

static const char *trace(Tracer *tracer, const Parameter *alignment)
{
    CteReader *reader = tracer->reader;
    const Parameter *axis = ifc_follow(reader, alignment, ALIGNMENT_AXIS);
    const bool polyline = parameter_is_keyword(axis, "IFCPOLYLINE");
    if (!polyline && !parameter_is_keyword(axis, "IFCALIGNMENTCURVE"))
        return strncasecmp(reader->space, "IFC4X3", strlen("IFC4X3")) == 0
                   ? "the alignments of IFC 4.3 are not supported, only those of IFC 4.1"
                   : "its axis is neither an IfcAlignmentCurve nor an IfcPolyline";
    if (!reader->ifc) {
        reader->ifc = ARENA_NEW(&reader->arena, IfcFrame);
        *reader->ifc = ifc_read_frame(reader);
        settle_angle_unit(reader->ifc, reader);
    }
    tracer->frame = *reader->ifc;
    if (isnan(tracer->frame.metres) || isnan(tracer->frame.radians))
        return "the project's unit of length or of angles is not understood";
    const char *problem = place(tracer, ifc_follow(reader, alignment, ALIGNMENT_PLACEMENT));
    if (problem)
        return problem;
    if (polyline)
        problem = trace_polyline(tracer, parameter_item(axis, POLYLINE_POINTS));
    else
        problem = trace_segments(
            tracer, parameter_item(ifc_follow(reader, axis, AXIS_HORIZONTAL), HORIZONTAL_SEGMENTS));
    return !problem && tracer->line.count < 2 ? "it has no length" : problem;
}

void cte_add_alignment(CteReader *reader, Text path, const Parameter *arguments)
{
    DataSet *set = reader->set;
    Tracer tracer = {.reader = reader, .budget = MAX_CURVE_POINTS};
    const char *problem = trace(&tracer, arguments);
    if (problem) {
        report_warning(set->context, cte_place(reader, reader->line),
                       "#%" PRIu64 ": the alignment gets no WKT: %s", reader->number, problem);
        return;
    }
    Geometry *line = geometry_new(&set->arena, GEOMETRY_LINE_STRING);
    line->positions = tracer.line;
    const GeometryNode node = {.path = cte_path(reader, reader->number, "~geometry"),
                               .line = reader->line,
                               .geometry = line,
                               .crs = tracer.frame.crs,
                               .derived_for = path,
                               .derivation = "axis elements"};
    ARRAY_PUSH(&set->arena, reader->nodes, node);
}
