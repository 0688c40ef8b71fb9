/* Gives a point to each object that is placed along an alignment: by an IfcLinearPlacement, or by local
 * placements that rest on one. */
#include "readers/step/ifc/ifc.h"

#include <inttypes.h>

/* The positions of attributes in their records, from 0. IfcDistanceExpression, which lasts until IFC 4.3 RC1,
 * and IfcPointByDistanceExpression differ only in the last. */
enum {
    PRODUCT_ID = 0,

    EXPRESSION_DISTANCE = 0,
    EXPRESSION_LEFT = 1,
    EXPRESSION_UP = 2,
    EXPRESSION_AHEAD = 3,
    EXPRESSION_ALONG_HORIZONTAL = 4,
    EXPRESSION_CURVE = 4,

    LINEAR_AXES_DIRECTION = 2
};

static const char *const linear_placements[] = {"IFCLINEARPLACEMENT", "IFCLINEARPLACEMENTWITHINCLINATION",
                                                "IFCLINEARSPANPLACEMENT", NULL};

/* An IfcLinearPlacement of any release. */
typedef struct LinearPlacement {
    InstanceId curve;
    InstanceId relative_to;
    const Parameter *cartesian; /* what the file's writer has worked out; may be NULL */
    double distance;
    Vector offset;     /* ahead, to the left, and up */
    bool by_parameter; /* the distance is an IfcParameterValue */
    bool along_slope;  /* the distance is not measured level */
    bool is_plumb;     /* up is vertical, and not at a right angle to the slope */
    bool is_turned;    /* its axes are not those of the curve */
} LinearPlacement;

bool cte_has_linear_placements(const CteReader *reader)
{
    for (size_t i = 0; linear_placements[i]; i++)
        if (map_get(&reader->keywords, text_of(linear_placements[i])))
            return true;
    return false;
}

static bool is_linear(const CteReader *reader, InstanceId id)
{
    return id && text_is_one_of(cte_entity_of(reader, id)->keyword, linear_placements);
}

/* `before` is the record that the argument before the expression names. */
static void read_expression(LinearPlacement *placement, CteReader *reader, const Parameter *expression,
                            InstanceId before)
{
    const bool is_old = parameter_is_keyword(expression, "IFCDISTANCEEXPRESSION");
    placement->curve = is_old ? before : cte_target(reader, parameter_item(expression, EXPRESSION_CURVE));
    placement->distance = ifc_number(expression, EXPRESSION_DISTANCE, NAN);
    placement->offset =
        (Vector){ifc_number(expression, EXPRESSION_AHEAD, 0), ifc_number(expression, EXPRESSION_LEFT, 0),
                 ifc_number(expression, EXPRESSION_UP, 0)};
    placement->by_parameter =
        parameter_is_keyword(parameter_item(expression, EXPRESSION_DISTANCE), "IFCPARAMETERVALUE");
    placement->along_slope =
        parameter_is_keyword(parameter_item(expression, EXPRESSION_ALONG_HORIZONTAL), "F");
    placement->is_plumb = is_old;
}

/* Nearly every release has other attributes here, so they are told apart by what they refer to. */
static LinearPlacement read_placement(CteReader *reader, InstanceId id)
{
    const Parameter *record = cte_load(reader, id);
    LinearPlacement placement = {.relative_to =
                                     cte_target(reader, parameter_item(record, PLACEMENT_RELATIVE_TO))};
    InstanceId before = 0;
    FOR_ITEMS(argument, record) {
        const InstanceId target = cte_target(reader, argument);
        if (ifc_is(reader, target, "IFCAXIS2PLACEMENTLINEAR")) {
            const Parameter *axes = cte_load(reader, target);
            read_expression(&placement, reader, ifc_follow(reader, axes, AXES_LOCATION), before);
            placement.is_turned = ifc_follow(reader, axes, LINEAR_AXES_DIRECTION) != NULL;
        } else if (ifc_is(reader, target, "IFCDISTANCEEXPRESSION") ||
                   ifc_is(reader, target, "IFCPOINTBYDISTANCEEXPRESSION")) {
            read_expression(&placement, reader, cte_load(reader, target), before);
        } else if (ifc_is(reader, target, "IFCORIENTATIONEXPRESSION")) {
            placement.is_turned = true;
        } else if (ifc_is(reader, target, "IFCAXIS2PLACEMENT3D")) {
            placement.cartesian = cte_load(reader, target);
        }
        before = target;
    }
    return placement;
}

/* In the release candidates of IFC 4.3, a placement counts on from one on the same curve that it rests on. */
static void add_outer_placements(LinearPlacement *placement, CteReader *reader)
{
    if (!strstr(reader->space, "_RC"))
        return;
    for (size_t depth = 0; depth < IFC_MAX_CHAIN && is_linear(reader, placement->relative_to); depth++) {
        const LinearPlacement outer = read_placement(reader, placement->relative_to);
        if (outer.curve != placement->curve)
            return;
        placement->distance += outer.distance;
        placement->offset = vector_sum(placement->offset, outer.offset);
        placement->relative_to = outer.relative_to;
    }
}

/* A curve lies where its alignment is. If the curve is faulty, that alignment's layouts stand in for it. */
static const IfcCourse *course_along(CteReader *reader, InstanceId curve)
{
    void **slot = map_slot(&ifc_file(reader)->courses, KEY_OF(curve));
    if (*slot)
        return *slot;
    IfcCourse *course = *slot = ARENA_NEW(&reader->arena, IfcCourse);
    *course = ifc_course_of_curve(reader, &reader->arena, curve);
    const InstanceId owner = ifc_owner(reader, curve);
    if (!owner)
        return course;
    const IfcCourse whole = ifc_course_of_alignment(reader, &reader->arena, owner);
    const bool lacks_heights = course->profiles.count && course->profiles.items[0].fault.is_fatal;
    const bool is_derived =
        ifc_is(reader, curve, "IFCCOMPOSITECURVE") || ifc_base_curve(reader, cte_load(reader, curve));
    if (whole.fault.is_fatal) {
        ifc_place_course(course, reader, ifc_follow(reader, cte_load(reader, owner), PRODUCT_PLACEMENT));
    } else if (is_derived && (course->fault.is_fatal || lacks_heights) && whole.profiles.count <= 1) {
        const bool has_cant = course->has_cant;
        *course = whole;
        course->has_cant = has_cant;
        if (ifc_is(reader, curve, "IFCCOMPOSITECURVE"))
            course->profiles.count = 0;
        course->curve_start = whole.alignment.start_distance;
    } else {
        course->alignment.map = whole.alignment.map;
        course->is_placed = true;
    }
    return course;
}

/* The parameter of a polyline counts its edges. Programs give that of any other curve as a length. */
static double distance_on(const IfcCourse *course, const Profile *profile, const LinearPlacement *placement)
{
    const Alignment *alignment = &course->alignment;
    const double distance = placement->distance;
    if (placement->by_parameter && course->is_polyline && distance >= 0) {
        const double edge = fmin(floor(distance), (double)alignment->segments.count - 1);
        const AlignmentSegment *segment = &alignment->segments.items[(size_t)edge];
        return segment->distance + (distance - edge) * segment->length;
    }
    if (placement->along_slope && profile)
        return profile_walk(profile, alignment->start_distance, distance - alignment->start_distance);
    return course->curve_start + distance;
}

IfcOffset ifc_read_offset(CteReader *reader, const IfcCourse *course, const Profile *profile,
                          const Parameter *expression)
{
    LinearPlacement placement = {0};
    read_expression(&placement, reader, expression, 0);
    return (IfcOffset){distance_on(course, profile, &placement), placement.offset, placement.is_plumb};
}

Vector ifc_levelled(Vector offset, double grade, bool is_plumb)
{
    const double cosine = 1 / hypot(1, grade), sine = grade * cosine;
    if (is_plumb)
        return (Vector){offset.x * cosine, offset.y, offset.x * sine + offset.z};
    return (Vector){offset.x * cosine - offset.z * sine, offset.y, offset.x * sine + offset.z * cosine};
}

/* Finds the point that has the coordinates `local` in the placement. Returns the problem, or NULL. */
static const char *locate(Vector *point, CteReader *reader, const IfcCourse *course,
                          const LinearPlacement *placement, Vector local)
{
    Arena *arena = &reader->set->arena;
    const Alignment *alignment = &course->alignment;
    if (course->fault.is_fatal)
        return arena_printf(arena, "its alignment cannot be drawn, as %s", course->fault.cause);
    const bool has_heights = course->profiles.count && !course->profiles.items[0].fault.is_fatal;
    const Profile *profile = has_heights ? &course->profiles.items[0].segments : NULL;
    const double distance = distance_on(course, profile, placement);
    AlignmentPose pose;
    if (isnan(distance))
        return "its placement has no distance";
    if (!alignment_pose(&pose, alignment, profile, distance))
        return arena_printf(arena, "it is placed at %.2f m, and its alignment runs from %.2f to %.2f m",
                            distance * alignment->metres, alignment->start_distance * alignment->metres,
                            alignment_end_distance(alignment) * alignment->metres);
    const Vector offset = ifc_levelled(placement->offset, pose.grade, placement->is_plumb);
    if (!placement->is_turned) {
        *point =
            alignment_offset(&pose, vector_sum(offset, ifc_levelled(local, pose.grade, placement->is_plumb)));
        return NULL;
    }
    /* Programs disagree on whether such axes count from the curve's or from the project's. */
    if (!placement->cartesian && hypot(local.x, local.y) > 0)
        return "it is moved within a linear placement that has axes of its own, but no CartesianPosition";
    *point =
        vector_sum(alignment_offset(&pose, offset), ifc_turn_by_axes(reader, placement->cartesian, local));
    return NULL;
}

/* Some programs fill the CartesianPosition with zeros. */
static bool take_cartesian(Vector *point, CteReader *reader, const LinearPlacement *placement, Vector local)
{
    const Vector origin =
        ifc_vector(ifc_follow(reader, placement->cartesian, AXES_LOCATION), (Vector){0, 0, 0});
    *point = vector_sum(origin, ifc_turn_by_axes(reader, placement->cartesian, local));
    return origin.x != 0 || origin.y != 0;
}

/* Returns the problem, or NULL. */
static const char *find_point(const Geometry **geometry, CteReader *reader, InstanceId id, Vector local)
{
    LinearPlacement placement = read_placement(reader, id);
    add_outer_placements(&placement, reader);
    if (!placement.curve)
        return "its placement names no curve";
    IfcCourse course = *course_along(reader, placement.curve);
    if (!ifc_owner(reader, placement.curve)) {
        const bool is_local = ifc_is(reader, placement.relative_to, "IFCLOCALPLACEMENT");
        ifc_place_course(&course, reader, is_local ? cte_load(reader, placement.relative_to) : NULL);
    }
    Vector point = {0, 0, 0};
    const char *problem = locate(&point, reader, &course, &placement, local);
    if (problem &&
        !(course.fault.is_fatal && course.is_placed && take_cartesian(&point, reader, &placement, local)))
        return problem;
    if (!problem && (course.has_cant || ifc_is(reader, id, "IFCLINEARPLACEMENTWITHINCLINATION")))
        ifc_note(reader, NOTE_POINT_WITHOUT_CANT,
                 "the object's point is found without the cant of its curve");
    if (isnan(point.z) && (placement.offset.z != 0 || local.z != 0))
        ifc_note(reader, NOTE_POINT_WITHOUT_HEIGHT,
                 "the object's point is 2D and its vertical offset is left out, because its curve has no "
                 "height there");
    const Lineariser lineariser = ifc_lineariser(reader, NULL);
    *geometry = alignment_point(&course.alignment, &lineariser, point);
    return *geometry ? NULL : "its placement lacks a number";
}

/* Follows local placements up to a linear one, and takes the object's origin along. 0 if there is none. */
static InstanceId find_linear_placement(Vector *origin, CteReader *reader, InstanceId id)
{
    *origin = (Vector){0, 0, 0};
    for (size_t depth = 0; depth < IFC_MAX_CHAIN && ifc_is(reader, id, "IFCLOCALPLACEMENT"); depth++) {
        const Parameter *placement = cte_load(reader, id);
        const Parameter *axes = ifc_follow(reader, placement, PLACEMENT_AXES);
        *origin = vector_sum(ifc_vector(ifc_follow(reader, axes, AXES_LOCATION), (Vector){NAN, NAN, 0}),
                             ifc_turn_by_axes(reader, axes, *origin));
        id = cte_target(reader, parameter_item(placement, PLACEMENT_RELATIVE_TO));
    }
    return is_linear(reader, id) ? id : 0;
}

void cte_add_placed_point(CteReader *reader, Text path, const Parameter *arguments)
{
    if (parameter_item(arguments, PRODUCT_ID)->kind != PARAMETER_STRING)
        return;
    Vector local;
    const InstanceId placement = find_linear_placement(
        &local, reader, cte_target(reader, parameter_item(arguments, PRODUCT_PLACEMENT)));
    if (!placement)
        return;
    const Geometry *point = NULL;
    const char *problem = find_point(&point, reader, placement, local);
    if (context_failed(reader->set->context))
        return;
    if (problem) {
        report_warning(reader->set->context, cte_place(reader, reader->line),
                       "#%" PRIu64 ": the object gets no point: %s", reader->number, problem);
        return;
    }
    const GeometryNode node = {.path = cte_path(reader, reader->number, "~geometry"),
                               .line = reader->line,
                               .geometry = point,
                               .has_z = geometry_has_z(point),
                               .crs = ifc_file(reader)->frame.crs,
                               .derived_for = path,
                               .derivation = ALIGNMENT_DERIVATION_PLACED};
    ARRAY_PUSH(&reader->set->arena, reader->nodes, node);
}
