/* Derives the horizontal course of an IFC 4.1 IfcAlignment, and places it on the map. The standard fixes the
 * positions of the few attributes that this needs, so it works without a schema. */
#include "base/memory.h"
#include "geometry/alignment.h"
#include "readers/step/reader.h"

#include <inttypes.h>
#include <math.h>

enum {
    MAX_CHAIN = 64 /* of units or placements that are defined through each other */
};

/* The positions of attributes in their records, from 0. */
enum {
    PROJECT_UNITS = 8,

    UNIT_TYPE = 1,
    SI_UNIT_PREFIX = 2,
    CONVERTED_UNIT_FACTOR = 3,
    MEASURE_VALUE = 0,
    MEASURE_UNIT = 1,

    CONVERSION_TARGET_CRS = 1,
    CONVERSION_EASTINGS = 2,
    CONVERSION_NORTHINGS = 3,
    CONVERSION_ABSCISSA = 5,
    CONVERSION_ORDINATE = 6,
    CONVERSION_SCALE = 7,
    PROJECTED_CRS_NAME = 0,
    PROJECTED_CRS_UNIT = 6,

    PLACEMENT_RELATIVE_TO = 0,
    PLACEMENT_AXES = 1,
    AXES_LOCATION = 0,
    AXES_2D_DIRECTION = 1,
    AXES_3D_UP = 1,
    AXES_3D_DIRECTION = 2,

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

/* Turns and scales by the complex number `turn`, and then shifts. */
typedef struct Motion {
    Vector turn;
    Vector shift;
} Motion;

struct IfcFrame {
    double radians; /* in the project's angle unit */
    Motion to_map;
    const Crs *crs;
};

typedef struct Tracer {
    CteReader *reader;
    struct IfcFrame frame;
    Motion motion;
    Positions line;
    size_t budget;
} Tracer;

static const Parameter *follow(CteReader *reader, const Parameter *record, size_t index)
{
    return cte_load(reader, cte_target(reader, parameter_item(record, index)));
}

static const Parameter *first_record(CteReader *reader, const char *keyword)
{
    const CteEntity *entity = map_get(&reader->keywords, text_of(keyword));
    return entity ? cte_load(reader, entity->first) : NULL;
}

/* Callers pass NAN as `otherwise` for a number that is required. */
static double number_or(const Parameter *record, size_t index, double otherwise)
{
    double number;
    return parameter_number(&number, parameter_item(record, index)) ? number : otherwise;
}

/* Of an IfcCartesianPoint or an IfcDirection. */
static Vector vector_or(const Parameter *record, Vector otherwise)
{
    const Parameter *numbers = parameter_item(record, 0);
    return record ? (Vector){number_or(numbers, 0, NAN), number_or(numbers, 1, NAN), number_or(numbers, 2, 0)}
                  : otherwise;
}

static Vector turned(Vector turn, Vector point)
{
    return (Vector){turn.x * point.x - turn.y * point.y, turn.y * point.x + turn.x * point.y, 0};
}

static Vector moved(const Motion *motion, Vector point)
{
    point = turned(motion->turn, point);
    return (Vector){point.x + motion->shift.x, point.y + motion->shift.y, 0};
}

static Vector scaled_to(Vector direction, double length)
{
    const double factor = length / hypot(direction.x, direction.y);
    return (Vector){direction.x * factor, direction.y * factor, 0};
}

/* In metres or radians. */
static double unit_size(CteReader *reader, const Parameter *unit)
{
    static const struct {
        const char *name;
        double factor;
    } prefixes[] = {{"KILO", 1e3},   {"HECTO", 1e2},  {"DECA", 10},   {"DECI", 0.1},
                    {"CENTI", 1e-2}, {"MILLI", 1e-3}, {"MICRO", 1e-6}};
    double size = 1;
    for (size_t depth = 0; unit && !parameter_is_keyword(unit, "IFCSIUNIT") && depth < MAX_CHAIN; depth++) {
        const Parameter *measure = follow(reader, unit, CONVERTED_UNIT_FACTOR);
        size *= number_or(measure, MEASURE_VALUE, NAN);
        unit = follow(reader, measure, MEASURE_UNIT);
    }
    const Parameter *prefix = parameter_item(unit, SI_UNIT_PREFIX);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (parameter_is_keyword(prefix, prefixes[i].name))
            return size * prefixes[i].factor;
    return prefix->kind == PARAMETER_UNSET ? size : NAN;
}

static double project_unit(CteReader *reader, const char *kind)
{
    const Parameter *units =
        parameter_item(follow(reader, first_record(reader, "IFCPROJECT"), PROJECT_UNITS), 0);
    FOR_EACH(item, units) {
        const Parameter *unit = cte_load(reader, cte_target(reader, item));
        if (parameter_is_keyword(parameter_item(unit, UNIT_TYPE), kind))
            return unit_size(reader, unit);
    }
    return 1;
}

static struct IfcFrame read_frame(CteReader *reader)
{
    const Parameter *conversion = first_record(reader, "IFCMAPCONVERSION");
    const Parameter *crs = follow(reader, conversion, CONVERSION_TARGET_CRS);
    const Parameter *name = parameter_item(crs, PROJECTED_CRS_NAME);
    /* Scale should include the conversion from the project's unit to the map's, but writers leave it out or
     * at 1. */
    double scale = number_or(conversion, CONVERSION_SCALE, 1);
    if (scale == 1)
        scale =
            project_unit(reader, "LENGTHUNIT") / unit_size(reader, follow(reader, crs, PROJECTED_CRS_UNIT));
    const Vector axis = {number_or(conversion, CONVERSION_ABSCISSA, 1),
                         number_or(conversion, CONVERSION_ORDINATE, 0), 0};
    const Vector origin = {number_or(conversion, CONVERSION_EASTINGS, 0),
                           number_or(conversion, CONVERSION_NORTHINGS, 0), 0};
    return (struct IfcFrame){.radians = project_unit(reader, "PLANEANGLEUNIT"),
                             .to_map = {scaled_to(axis, scale), origin},
                             .crs = name->kind == PARAMETER_STRING
                                        ? crs_find(reader->set->settings.registry, name->text)
                                        : reader->set->settings.source_crs};
}

static void then_move(Motion *motion, const Motion *outer)
{
    *motion = (Motion){turned(outer->turn, motion->turn), moved(outer, motion->shift)};
}

/* The functions from here on return the problem, or NULL. */
static const char *place(Tracer *tracer, const Parameter *placement)
{
    CteReader *reader = tracer->reader;
    tracer->motion = (Motion){{1, 0, 0}, {0, 0, 0}};
    for (size_t depth = 0; placement; depth++) {
        if (depth == MAX_CHAIN || !parameter_is_keyword(placement, "IFCLOCALPLACEMENT"))
            return "its placement is circular, or no IfcLocalPlacement";
        const Parameter *axes = follow(reader, placement, PLACEMENT_AXES);
        const bool spatial = parameter_is_keyword(axes, "IFCAXIS2PLACEMENT3D");
        const Vector up = vector_or(spatial ? follow(reader, axes, AXES_3D_UP) : NULL, (Vector){0, 0, 1});
        if (!(hypot(up.x, up.y) < up.z * 1e-9))
            return "its placement is tilted";
        const Parameter *direction = follow(reader, axes, spatial ? AXES_3D_DIRECTION : AXES_2D_DIRECTION);
        const Motion local = {scaled_to(vector_or(direction, (Vector){1, 0, 0}), 1),
                              vector_or(follow(reader, axes, AXES_LOCATION), (Vector){NAN, NAN, 0})};
        then_move(&tracer->motion, &local);
        placement = follow(reader, placement, PLACEMENT_RELATIVE_TO);
    }
    then_move(&tracer->motion, &tracer->frame.to_map);
    return NULL;
}

/* A radius that is missing is infinite. */
static double curvature(const Parameter *segment, size_t radius_index, size_t sense_index)
{
    const double radius = number_or(segment, radius_index, 0);
    if (radius == 0)
        return 0;
    const bool counterclockwise = parameter_is_keyword(parameter_item(segment, sense_index), "T");
    return (counterclockwise ? 1 : -1) / radius;
}

static const char *add(Tracer *tracer, const Parameter *start, AlignmentSegment segment)
{
    DataSet *set = tracer->reader->set;
    const Vector turn = tracer->motion.turn;
    const double scale = hypot(turn.x, turn.y);
    segment.start = moved(&tracer->motion, vector_or(start, (Vector){NAN, NAN, 0}));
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

static const char *add_segment(Tracer *tracer, const Parameter *record)
{
    AlignmentSegment segment = {.direction =
                                    number_or(record, SEGMENT_DIRECTION, NAN) * tracer->frame.radians,
                                .length = number_or(record, SEGMENT_LENGTH, NAN)};
    if (parameter_is_keyword(record, "IFCCIRCULARARCSEGMENT2D")) {
        segment.start_curvature = segment.end_curvature = curvature(record, ARC_RADIUS, ARC_IS_CCW);
    } else if (parameter_is_keyword(record, "IFCTRANSITIONCURVESEGMENT2D") &&
               parameter_is_keyword(parameter_item(record, TRANSITION_TYPE), "CLOTHOIDCURVE")) {
        segment.start_curvature = curvature(record, TRANSITION_START_RADIUS, TRANSITION_START_IS_CCW);
        segment.end_curvature = curvature(record, TRANSITION_END_RADIUS, TRANSITION_END_IS_CCW);
    } else if (!parameter_is_keyword(record, "IFCLINESEGMENT2D")) {
        return "a segment is no line, arc or clothoid";
    }
    return add(tracer, follow(tracer->reader, record, SEGMENT_START_POINT), segment);
}

static const char *trace(Tracer *tracer, const Parameter *axis)
{
    CteReader *reader = tracer->reader;
    const bool polyline = parameter_is_keyword(axis, "IFCPOLYLINE");
    if (!polyline && !parameter_is_keyword(axis, "IFCALIGNMENTCURVE"))
        return "its axis is neither an IfcAlignmentCurve nor an IfcPolyline";
    const Parameter *parts = polyline
                                 ? parameter_item(axis, POLYLINE_POINTS)
                                 : parameter_item(follow(reader, axis, AXIS_HORIZONTAL), HORIZONTAL_SEGMENTS);
    FOR_EACH(item, parts) {
        const Parameter *part = cte_load(reader, cte_target(reader, item));
        const char *problem = polyline ? add(tracer, part, (AlignmentSegment){0})
                                       : add_segment(tracer, follow(reader, part, HORIZONTAL_SEGMENT_CURVE));
        if (problem)
            return problem;
    }
    return tracer->line.count < 2 ? "it has no length" : NULL;
}

void cte_add_alignment(CteReader *reader, Text path, const Parameter *arguments)
{
    DataSet *set = reader->set;
    if (!reader->ifc) {
        reader->ifc = ARENA_NEW(&reader->arena, struct IfcFrame);
        *reader->ifc = read_frame(reader);
    }
    Tracer tracer = {.reader = reader, .frame = *reader->ifc, .budget = MAX_CURVE_POINTS};
    const char *problem = place(&tracer, follow(reader, arguments, ALIGNMENT_PLACEMENT));
    if (!problem)
        problem = trace(&tracer, follow(reader, arguments, ALIGNMENT_AXIS));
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
