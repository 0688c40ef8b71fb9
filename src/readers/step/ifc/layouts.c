/* Reads the horizontal and vertical layouts of an alignment, which give its segments as a designer does. */
#include "readers/step/ifc/ifc.h"

/* The positions of attributes in the records of IFC 4.1, which last until IFC 4.3 RC1. */
enum {
    OLD_LAYOUT_START = 0,

    OLD_SEGMENT_POINT = 0,
    OLD_SEGMENT_DIRECTION = 1,
    OLD_SEGMENT_LENGTH = 2,
    OLD_ARC_RADIUS = 3,
    OLD_ARC_IS_CCW = 4,
    OLD_TRANSITION_START_RADIUS = 3,
    OLD_TRANSITION_END_RADIUS = 4,
    OLD_TRANSITION_START_IS_CCW = 5,
    OLD_TRANSITION_END_IS_CCW = 6,
    OLD_TRANSITION_TYPE = 7,

    OLD_VERTICAL_DISTANCE = 3,
    OLD_VERTICAL_RADIUS = 7,
    OLD_VERTICAL_IS_CONVEX = 8
};

/* The same from IFC 4.3 RC2 on. */
enum {
    LAYOUT_START = 7, /* it was dropped in RC4 */

    SEGMENT_POINT = 2,
    SEGMENT_DIRECTION = 3,
    SEGMENT_START_RADIUS = 4,
    SEGMENT_END_RADIUS = 5,
    SEGMENT_LENGTH = 6,
    SEGMENT_TYPE = 8,

    VERTICAL_DISTANCE = 2,
    VERTICAL_END_GRADE = 6,
    VERTICAL_RADIUS = 7,
    VERTICAL_TYPE = 8
};

/* In all releases these follow a vertical segment's distance. */
enum {
    THEN_LENGTH = 1,
    THEN_HEIGHT = 2,
    THEN_GRADE = 3
};

/* Up to RC2 a layout lists its segments, and later it nests them. Some only wrap their parameters. */
InstanceIds ifc_layout_segments(CteReader *reader, IfcRecord layout)
{
    Arena *arena = &reader->set->arena;
    InstanceIds members = {0}, segments = {0};
    const Parameter *listed = ifc_last_argument(layout.arguments);
    if (listed->kind == PARAMETER_LIST) {
        FOR_ITEMS(item, listed)
            ARRAY_PUSH(arena, members, cte_target(reader, item));
    } else {
        members = ifc_parts(reader, layout.id);
    }
    for (size_t i = 0; i < members.count && !context_failed(reader->set->context); i++) {
        const InstanceId id = members.items[i];
        if (ifc_is(reader, id, "IFCALIGNMENTSEGMENT") ||
            ifc_is(reader, id, "IFCALIGNMENT2DHORIZONTALSEGMENT"))
            ARRAY_PUSH(arena, segments, cte_target(reader, ifc_last_argument(cte_load(reader, id))));
        else if (!ifc_is(reader, id, "IFCREFERENT"))
            ARRAY_PUSH(arena, segments, id);
    }
    return segments;
}

/* A radius that is 0 or missing is infinite. */
static double curvature(const Parameter *segment, size_t index)
{
    const double radius = ifc_number(segment, index, 0);
    return radius == 0 ? 0 : 1 / radius;
}

static double old_curvature(const Parameter *segment, size_t radius_index, size_t sense_index)
{
    const bool counterclockwise = parameter_is_keyword(parameter_item(segment, sense_index), "T");
    return (counterclockwise ? 1 : -1) * curvature(segment, radius_index);
}

/* These two set the curvatures and the transition. They return the type if it is none that we draw. */
static Text read_old_bend(AlignmentSegment *segment, const Parameter *record)
{
    if (parameter_is_keyword(record, "IFCCIRCULARARCSEGMENT2D")) {
        segment->start_curvature = segment->end_curvature =
            old_curvature(record, OLD_ARC_RADIUS, OLD_ARC_IS_CCW);
        return NO_TEXT;
    }
    if (!parameter_is_keyword(record, "IFCTRANSITIONCURVESEGMENT2D"))
        return parameter_is_keyword(record, "IFCLINESEGMENT2D") ? NO_TEXT : ifc_keyword(record);
    segment->start_curvature =
        old_curvature(record, OLD_TRANSITION_START_RADIUS, OLD_TRANSITION_START_IS_CCW);
    segment->end_curvature = old_curvature(record, OLD_TRANSITION_END_RADIUS, OLD_TRANSITION_END_IS_CCW);
    const Parameter *type = parameter_item(record, OLD_TRANSITION_TYPE);
    if (parameter_is_keyword(type, "BLOSSCURVE"))
        segment->transition = TRANSITION_BLOSS;
    else if (!parameter_is_keyword(type, "CLOTHOIDCURVE"))
        return ifc_keyword(type);
    return NO_TEXT;
}

static Text read_bend(AlignmentSegment *segment, const Parameter *record)
{
    const Parameter *type = parameter_item(record, SEGMENT_TYPE);
    if (parameter_is_keyword(type, "LINE"))
        return NO_TEXT;
    const double first = curvature(record, SEGMENT_START_RADIUS),
                 last = curvature(record, SEGMENT_END_RADIUS);
    if (parameter_is_keyword(type, "CIRCULARARC")) {
        segment->start_curvature = segment->end_curvature = first != 0 ? first : last;
        return NO_TEXT;
    }
    segment->start_curvature = first;
    segment->end_curvature = last;
    if (parameter_is_keyword(type, "BLOSSCURVE"))
        segment->transition = TRANSITION_BLOSS;
    else if (!parameter_is_keyword(type, "CLOTHOID"))
        return ifc_keyword(type);
    return NO_TEXT;
}

void ifc_add_design_segment(IfcCourse *course, CteReader *reader, IfcRecord record, IfcConvention convention)
{
    const Parameter *arguments = record.arguments;
    const bool is_old = !parameter_is_keyword(arguments, "IFCALIGNMENTHORIZONTALSEGMENT");
    AlignmentRounding *rounding = &course->alignment.rounding;
    AlignmentSegment segment = {.line = record.line};
    segment.start = ifc_measured_vector(
        &rounding->length, ifc_follow(reader, arguments, is_old ? OLD_SEGMENT_POINT : SEGMENT_POINT));
    segment.length =
        ifc_measure(&rounding->length, arguments, is_old ? OLD_SEGMENT_LENGTH : SEGMENT_LENGTH, 1);
    segment.direction = convention.radians * ifc_measure(&rounding->angle, arguments,
                                                         is_old ? OLD_SEGMENT_DIRECTION : SEGMENT_DIRECTION,
                                                         convention.radians);
    const Text unknown = is_old ? read_old_bend(&segment, arguments) : read_bend(&segment, arguments);
    segment.start_curvature *= convention.turn;
    segment.end_curvature *= convention.turn;
    if (unknown.data && segment.length != 0)
        course->fault =
            alignment_unknown_type(course->arena, course->alignment.segments.count + 1, unknown, record.line);
    else
        alignment_append(course->arena, &course->alignment, segment);
}

void ifc_read_horizontal(IfcCourse *course, CteReader *reader, IfcRecord layout)
{
    const bool is_old = parameter_is_keyword(layout.arguments, "IFCALIGNMENT2DHORIZONTAL");
    course->alignment.start_distance =
        ifc_number(layout.arguments, is_old ? OLD_LAYOUT_START : LAYOUT_START, 0);
    const InstanceIds ids = ifc_layout_segments(reader, layout);
    for (size_t i = 0; i < ids.count && ifc_course_is_open(course, reader); i++)
        ifc_add_design_segment(course, reader, ifc_load(reader, ids.items[i]), ifc_file(reader)->convention);
}

/* These two set the shape and the end grade. `sag` is the sign of a radius that makes the grade rise. They
 * return the type if it is none that we draw. */
static Text read_old_vertical_bend(ProfileSegment *segment, const Parameter *record, double sag)
{
    if (parameter_is_keyword(record, "IFCALIGNMENT2DVERSEGLINE"))
        return NO_TEXT;
    if (parameter_is_keyword(record, "IFCALIGNMENT2DVERSEGCIRCULARARC"))
        segment->shape = PROFILE_ARC;
    else if (!parameter_is_keyword(record, "IFCALIGNMENT2DVERSEGPARABOLICARC"))
        return ifc_keyword(record);
    const bool is_crest = parameter_is_keyword(parameter_item(record, OLD_VERTICAL_IS_CONVEX), "T");
    const double radius = fabs(ifc_number(record, OLD_VERTICAL_RADIUS, NAN));
    segment->end_grade = profile_end_grade(segment, (is_crest ? -sag : sag) * radius);
    return NO_TEXT;
}

/* Programs disagree on the sign of the radius, so it counts only where the grades do not give the curve. */
static Text read_vertical_bend(ProfileSegment *segment, const Parameter *record, double sag)
{
    const Parameter *type = parameter_item(record, VERTICAL_TYPE);
    if (parameter_is_keyword(type, "CONSTANTGRADIENT"))
        return NO_TEXT;
    if (parameter_is_keyword(type, "CIRCULARARC"))
        segment->shape = PROFILE_ARC;
    else if (!parameter_is_keyword(type, "PARABOLICARC"))
        return ifc_keyword(type);
    const double radius = ifc_number(record, VERTICAL_RADIUS, 0);
    segment->end_grade = ifc_number(record, VERTICAL_END_GRADE, NAN);
    if (radius != 0 && (isnan(segment->end_grade) || segment->end_grade == segment->start_grade))
        segment->end_grade = profile_end_grade(segment, sag * radius);
    return NO_TEXT;
}

static void add_vertical_segment(IfcProfile *profile, IfcCourse *course, IfcRecord record, double sag)
{
    const Parameter *arguments = record.arguments;
    /* RC2 has the old entities with the new attributes. The old form has a tag where the distance is now. */
    const bool is_old = !parameter_is_keyword(arguments, "IFCALIGNMENTVERTICALSEGMENT") &&
                        isnan(ifc_number(arguments, VERTICAL_DISTANCE, NAN));
    const size_t first = is_old ? OLD_VERTICAL_DISTANCE : VERTICAL_DISTANCE;
    AlignmentRounding *rounding = &course->alignment.rounding;
    ProfileSegment segment = {.line = record.line};
    segment.distance = ifc_measure(&rounding->length, arguments, first, 1);
    segment.length = ifc_measure(&rounding->length, arguments, first + THEN_LENGTH, 1);
    segment.height = ifc_measure(&rounding->length, arguments, first + THEN_HEIGHT, 1);
    segment.start_grade = segment.end_grade = ifc_measure(&rounding->grade, arguments, first + THEN_GRADE, 1);
    Text unknown = NO_TEXT;
    if (segment.length != 0)
        unknown = is_old ? read_old_vertical_bend(&segment, arguments, sag)
                         : read_vertical_bend(&segment, arguments, sag);
    if (unknown.data)
        profile->fault =
            alignment_unknown_profile_type(course->arena, profile->segments.count + 1, unknown, record.line);
    else
        ARRAY_PUSH(course->arena, profile->segments, segment);
}

static IfcProfile read_profile(IfcCourse *course, CteReader *reader, const InstanceIds *ids, double sag)
{
    IfcProfile profile = {0};
    for (size_t i = 0; i < ids->count && !profile.fault.is_fatal && !context_failed(reader->set->context);
         i++)
        add_vertical_segment(&profile, course, ifc_load(reader, ids->items[i]), sag);
    return profile;
}

static bool segments_meet(const IfcCourse *course, const IfcProfile *profile)
{
    return !alignment_check_profile(course->arena, &course->alignment, &profile->segments).cause;
}

void ifc_read_vertical(IfcCourse *course, CteReader *reader, IfcRecord layout)
{
    const InstanceIds ids = ifc_layout_segments(reader, layout);
    IfcProfile profile = read_profile(course, reader, &ids, 1);
    if (!profile.fault.is_fatal && !segments_meet(course, &profile)) {
        const IfcProfile mirrored = read_profile(course, reader, &ids, -1);
        if (segments_meet(course, &mirrored)) {
            profile.segments = mirrored.segments;
            profile.fault = (AlignmentFault){"its crests are read as sags and its sags as crests, because "
                                             "only then do its vertical segments meet",
                                             layout.line, false};
        }
    }
    ARRAY_PUSH(course->arena, course->profiles, profile);
}
