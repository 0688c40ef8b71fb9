/* Chooses among the forms in which a file gives an alignment, and checks what was read. The layouts come
 * first, because programs agree on them much better than on the curves that they derive from them. */
#include "readers/step/ifc/ifc.h"

/* The positions of attributes in their records, from 0. */
enum {
    ALIGNMENT_AXIS = 7, /* up to IFC 4.3 RC2 */
    ALIGNMENT_CURVE_HORIZONTAL = 0,
    ALIGNMENT_CURVE_VERTICAL = 1,
    SHAPE_REPRESENTATIONS = 2,
    REPRESENTATION_ITEMS = 3
};

/* The curves that we read. An alignment that has several takes the one that comes first here. */
static const char *const known_curves[] = {"IFCALIGNMENTCURVE",
                                           "IFCGRADIENTCURVE",
                                           "IFCSEGMENTEDREFERENCECURVE",
                                           "IFCCOMPOSITECURVE",
                                           "IFCPOLYLINE",
                                           "IFCINDEXEDPOLYCURVE",
                                           "IFCCURVESEGMENT",
                                           "IFCOFFSETCURVEBYDISTANCES"};

bool ifc_course_is_open(IfcCourse *course, CteReader *reader)
{
    if (course->alignment.segments.count > MAX_CURVE_POINTS)
        course->fault = ifc_failure("it has too many segments", 0);
    return !course->fault.is_fatal && !context_failed(reader->set->context);
}

static InstanceIds parts_of_kind(CteReader *reader, InstanceId alignment, const char *keyword)
{
    const InstanceIds parts = ifc_parts(reader, alignment);
    InstanceIds chosen = {0};
    for (size_t i = 0; i < parts.count; i++)
        if (ifc_is(reader, parts.items[i], keyword))
            ARRAY_PUSH(&reader->set->arena, chosen, parts.items[i]);
    return chosen;
}

static void add_shapes(InstanceIds *curves, CteReader *reader, const Parameter *product)
{
    const Parameter *shapes =
        parameter_item(ifc_follow(reader, product, PRODUCT_SHAPE), SHAPE_REPRESENTATIONS);
    FOR_EACH(shape, shapes) {
        if (context_failed(reader->set->context))
            return;
        const Parameter *items =
            parameter_item(ifc_load_target(reader, shape).arguments, REPRESENTATION_ITEMS);
        FOR_EACH(item, items) {
            if (cte_target(reader, item))
                ARRAY_PUSH(&reader->set->arena, *curves, cte_target(reader, item));
        }
    }
}

InstanceIds ifc_alignment_curves(CteReader *reader, IfcRecord alignment)
{
    InstanceIds curves = {0};
    const InstanceId axis = cte_target(reader, parameter_item(alignment.arguments, ALIGNMENT_AXIS));
    if (axis)
        ARRAY_PUSH(&reader->set->arena, curves, axis);
    add_shapes(&curves, reader, alignment.arguments);
    const InstanceIds parts = ifc_parts(reader, alignment.id);
    for (size_t i = 0; i < parts.count; i++)
        if (!ifc_is(reader, parts.items[i], "IFCALIGNMENT") && !ifc_is(reader, parts.items[i], "IFCREFERENT"))
            add_shapes(&curves, reader, cte_load(reader, parts.items[i]));
    return curves;
}

static bool polyline_has_heights(CteReader *reader, InstanceId curve)
{
    IfcCourse trial = {.arena = &reader->set->arena, .alignment = alignment_new(1)};
    return ifc_read_polyline(&trial, reader, ifc_load(reader, curve)) && trial.profiles.count > 0;
}

/* 0 if there are none. One that we do not read is still returned, so that a message can name it. */
static InstanceId best_curve(CteReader *reader, const InstanceIds *curves)
{
    InstanceId best = 0;
    for (size_t i = 0; i < COUNT_OF(known_curves) && !best; i++)
        for (size_t j = 0; j < curves->count && !best; j++)
            if (ifc_is(reader, curves->items[j], known_curves[i]))
                best = curves->items[j];
    if (!best)
        return curves->count ? curves->items[0] : 0;
    /* A survey often has a polyline in 2D as its footprint, and one in 3D as its axis. */
    const bool is_polyline =
        ifc_is(reader, best, "IFCPOLYLINE") || ifc_is(reader, best, "IFCINDEXEDPOLYCURVE");
    for (size_t i = 0; is_polyline && curves->count > 1 && i < curves->count; i++)
        if (polyline_has_heights(reader, curves->items[i]))
            return curves->items[i];
    return best;
}

/* Goes down to the horizontal curve, and hands out the IfcGradientCurve on the way if there is one. */
static IfcRecord horizontal_curve(IfcRecord *gradient, CteReader *reader, InstanceId id)
{
    *gradient = (IfcRecord){0};
    IfcRecord curve = ifc_load(reader, id);
    for (size_t depth = 0; depth < IFC_MAX_CHAIN && ifc_base_curve(reader, curve.arguments); depth++) {
        if (!gradient->id && ifc_is(reader, curve.id, "IFCGRADIENTCURVE"))
            *gradient = curve;
        curve = ifc_load(reader, ifc_base_curve(reader, curve.arguments));
    }
    return curve;
}

static void read_curve(IfcCourse *course, CteReader *reader, InstanceId id)
{
    IfcRecord gradient;
    const IfcRecord curve = horizontal_curve(&gradient, reader, id);
    if (ifc_is(reader, curve.id, "IFCALIGNMENTCURVE")) {
        ifc_read_horizontal(
            course, reader,
            ifc_load_target(reader, parameter_item(curve.arguments, ALIGNMENT_CURVE_HORIZONTAL)));
        ifc_read_vertical(course, reader,
                          ifc_load_target(reader, parameter_item(curve.arguments, ALIGNMENT_CURVE_VERTICAL)));
    } else if (ifc_is(reader, curve.id, "IFCCOMPOSITECURVE") || ifc_is(reader, curve.id, "IFCCURVESEGMENT")) {
        ifc_read_composite(course, reader, curve);
    } else if (!ifc_read_polyline(course, reader, curve)) {
        course->fault = ifc_failure(
            arena_printf(
                course->arena,
                "its curve has the type %.*s, and is no IfcAlignmentCurve, IfcCompositeCurve or polyline",
                TEXT_SHOWN(ifc_keyword(curve.arguments))),
            curve.line);
    }
    if (gradient.id) {
        course->profiles.count = 0;
        ifc_read_gradient(course, reader, gradient);
    }
}

/* IFC 4.3 closes a layout with a segment of no length, which only marks the end. If nothing but that mark is
 * out of place, there is still a line. `with` and `without` are the faults with and without the mark. */
static void judge_end_mark(AlignmentFault *fault, AlignmentFault with, AlignmentFault without)
{
    if (with.cause && !without.cause && !fault->cause)
        *fault = (AlignmentFault){with.cause, with.line, false};
}

static void check_horizontal(IfcCourse *course)
{
    Alignment *alignment = &course->alignment;
    const size_t count = alignment->segments.count;
    if (count > 1 && alignment->segments.items[count - 1].length == 0) {
        const AlignmentFault with = alignment_check(course->arena, alignment);
        alignment->segments.count--;
        judge_end_mark(&course->fault, with, alignment_check(course->arena, alignment));
    }
    const AlignmentFault fault = alignment_check(course->arena, alignment);
    const bool is_mended = fault.is_fatal && ifc_order_horizontal(course);
    if (fault.cause && !is_mended)
        course->fault = fault;
}

/* False for a profile that is empty. */
static bool check_profile(IfcProfile *profile, const IfcCourse *course)
{
    Profile *segments = &profile->segments;
    if (profile->fault.is_fatal)
        return true;
    if (segments->count > 0 && segments->items[segments->count - 1].length == 0) {
        const AlignmentFault with = alignment_check_profile(course->arena, &course->alignment, segments);
        segments->count--;
        judge_end_mark(&profile->fault, with,
                       alignment_check_profile(course->arena, &course->alignment, segments));
    }
    const AlignmentFault fault = alignment_check_profile(course->arena, &course->alignment, segments);
    const bool is_mended = fault.is_fatal && ifc_order_vertical(profile, course);
    if (fault.cause && !is_mended)
        profile->fault = fault;
    return segments->count > 0;
}

/* Where a horizontal layout names the distance at its start, the profile should count from that. Some
 * programs count from 0 all the same, which shows in that the profile then fits the axis better. */
static bool counts_from_zero(const Alignment *alignment, const Profile *profile)
{
    const ProfileSegment *last = &profile->items[profile->count - 1];
    const double from = profile->items[0].distance, to = last->distance + last->length;
    const double start = alignment->start_distance, end = alignment_end_distance(alignment);
    const double slack = alignment_slack(alignment);
    if (fabs(start) <= slack || fabs(from - start) <= slack || fabs(to - end) <= slack)
        return false;
    return fmin(to, end - start) - fmax(from, 0) > fmax(0, fmin(to, end) - fmax(from, start)) + slack;
}

static void start_at_zero(IfcCourse *course)
{
    Alignment *alignment = &course->alignment;
    for (size_t i = 0; i < alignment->segments.count; i++)
        alignment->segments.items[i].distance -= alignment->start_distance;
    alignment->start_distance = 0;
    course->counts_from_zero = true;
}

static void check(IfcCourse *course)
{
    if (!course->fault.is_fatal)
        check_horizontal(course);
    if (course->fault.is_fatal)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < course->profiles.count; i++)
        if (check_profile(&course->profiles.items[i], course))
            course->profiles.items[kept++] = course->profiles.items[i];
    course->profiles.count = kept;
    if (kept && !course->profiles.items[0].fault.is_fatal &&
        counts_from_zero(&course->alignment, &course->profiles.items[0].segments))
        start_at_zero(course);
}

static IfcCourse new_course(CteReader *reader, Arena *arena)
{
    const IfcFile *file = ifc_file(reader);
    IfcCourse course = {.arena = arena, .alignment = alignment_new(file->frame.metres)};
    if (!(file->frame.metres > 0) || isnan(file->convention.radians))
        course.fault = ifc_failure("the project's unit of length or of angles is not understood", 0);
    return course;
}

IfcCourse ifc_course_of_curve(CteReader *reader, Arena *arena, InstanceId curve)
{
    IfcCourse course = new_course(reader, arena);
    read_curve(&course, reader, curve);
    course.has_cant = ifc_is(reader, curve, "IFCSEGMENTEDREFERENCECURVE");
    check(&course);
    return course;
}

/* The alignment's first horizontal layout, if that has segments. */
static IfcRecord own_horizontal(CteReader *reader, InstanceId alignment)
{
    const InstanceIds layouts = parts_of_kind(reader, alignment, "IFCALIGNMENTHORIZONTAL");
    const IfcRecord layout = ifc_load(reader, layouts.count ? layouts.items[0] : 0);
    return ifc_layout_segments(reader, layout).count ? layout : (IfcRecord){0};
}

/* Reads the alignment's own horizontal layout, or else its curve, and places it. False if it has neither. */
static bool read_plan(IfcCourse *course, CteReader *reader, IfcRecord alignment)
{
    const IfcRecord layout = own_horizontal(reader, alignment.id);
    const InstanceIds curves = layout.id ? (InstanceIds){0} : ifc_alignment_curves(reader, alignment);
    const InstanceId curve = best_curve(reader, &curves);
    if (layout.id)
        ifc_read_horizontal(course, reader, layout);
    else if (ifc_is(reader, curve, "IFCOFFSETCURVEBYDISTANCES"))
        ifc_read_offset_curve(course, reader, ifc_load(reader, curve));
    else if (curve)
        read_curve(course, reader, curve);
    else
        return false;
    const Parameter *placement = ifc_follow(reader, alignment.arguments, PRODUCT_PLACEMENT);
    ifc_place_course(course, reader,
                     placement ? placement : ifc_follow(reader, layout.arguments, PRODUCT_PLACEMENT));
    if (!course->fault.cause && parts_of_kind(reader, alignment.id, "IFCALIGNMENTHORIZONTAL").count > 1)
        course->fault = (AlignmentFault){"only from the first of its horizontal layouts", 0, false};
    return true;
}

/* The alignment whose horizontal layout this one has or reuses; 0 if there is none. */
static InstanceId horizontal_holder(CteReader *reader, InstanceId alignment)
{
    for (size_t depth = 0; alignment && depth < IFC_MAX_CHAIN; depth++) {
        if (own_horizontal(reader, alignment).id)
            return alignment;
        alignment = ifc_parent(reader, alignment);
    }
    return 0;
}

/* Vertical layouts replace the heights of a curve. Without any, an IfcGradientCurve gives them. */
static void read_heights(IfcCourse *course, CteReader *reader, IfcRecord alignment,
                         const InstanceIds *layouts)
{
    bool has_layout = false;
    for (size_t i = 0; i < layouts->count && ifc_course_is_open(course, reader); i++) {
        const IfcRecord layout = ifc_load(reader, layouts->items[i]);
        if (ifc_layout_segments(reader, layout).count == 0)
            continue;
        if (!has_layout)
            course->profiles.count = 0;
        has_layout = true;
        ifc_read_vertical(course, reader, layout);
    }
    /* Up to RC2 the Axis is required, and programs fill it with a gradient even if they have no heights. */
    if (course->profiles.count || cte_target(reader, parameter_item(alignment.arguments, ALIGNMENT_AXIS)))
        return;
    const InstanceIds curves = ifc_alignment_curves(reader, alignment);
    IfcRecord gradient;
    horizontal_curve(&gradient, reader, best_curve(reader, &curves));
    if (gradient.id)
        ifc_read_gradient(course, reader, gradient);
}

static bool has_cant(CteReader *reader, IfcRecord alignment)
{
    const InstanceIds curves = ifc_alignment_curves(reader, alignment);
    for (size_t i = 0; i < curves.count; i++)
        if (ifc_is(reader, curves.items[i], "IFCSEGMENTEDREFERENCECURVE"))
            return true;
    return parts_of_kind(reader, alignment.id, "IFCALIGNMENTCANT").count > 0;
}

IfcCourse ifc_course_of_alignment(CteReader *reader, Arena *arena, InstanceId alignment)
{
    IfcCourse course = new_course(reader, arena);
    const IfcRecord own = ifc_load(reader, alignment);
    const InstanceIds verticals = parts_of_kind(reader, alignment, "IFCALIGNMENTVERTICAL");
    /* A child that has a curve and no vertical layout, such as an offset, need not follow its parent. */
    const bool may_reuse = verticals.count > 0 || ifc_alignment_curves(reader, own).count == 0;
    const InstanceId holder = may_reuse ? horizontal_holder(reader, alignment) : 0;
    if (!read_plan(&course, reader, holder ? ifc_load(reader, holder) : own))
        course.fault = ifc_failure("it has neither a horizontal layout with segments nor a curve", 0);
    read_heights(&course, reader, own, &verticals);
    course.has_cant = course.has_cant || has_cant(reader, own);
    check(&course);
    return course;
}
