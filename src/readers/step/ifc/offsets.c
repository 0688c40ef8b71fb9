/* Reads an IfcOffsetCurveByDistances as a polyline beside its basis curve. The offset changes evenly from one
 * given distance to the next, and stays as it is before the first and after the last. */
#include "readers/step/ifc/ifc.h"

#include <stdlib.h>

/* In metres. Where the basis curve has a kink or a gap, the halving of a stretch ends here. */
#define MIN_STRETCH 1e-3
/* The curve may be a little further from a chord between the samples than at them. */
#define SAMPLE_SHARE_OF_TOLERANCE 0.8

/* The positions of attributes in their records, from 0. */
enum {
    OFFSET_BASIS = 0,
    OFFSET_VALUES = 1
};

enum {
    MAX_OFFSET_POINTS = 100000,
    SAMPLED_PARTS = 4 /* the middle alone would miss the bends of an S */
};

typedef struct OffsetCurve {
    IfcCourse *course;
    CteReader *reader;
    uint32_t line;
    IfcCourse basis;
    const Profile *profile; /* of the basis; may be NULL */
    ARRAY(IfcOffset) offsets;
    double tolerance; /* in the file's unit */
    IfcVertices vertices;
} OffsetCurve;

typedef ARRAY(double) Distances;

/* False if a value is not usable, or there is none. */
static bool read_offsets(OffsetCurve *curve, const Parameter *values)
{
    double before = -INFINITY;
    FOR_EACH(value, values) {
        const IfcOffset offset = ifc_read_offset(curve->reader, &curve->basis, curve->profile,
                                                 ifc_load_target(curve->reader, value).arguments);
        if (!isfinite(offset.distance) || offset.distance < before)
            return false;
        before = offset.distance;
        ARRAY_PUSH(curve->course->arena, curve->offsets, offset);
        if (offset.way.z != 0)
            curve->course->has_raised_points = true;
    }
    return curve->offsets.count > 0;
}

static Vector between(Vector from, Vector to, double share)
{
    return (Vector){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share,
                    from.z + (to.z - from.z) * share};
}

static Vector offset_at(const OffsetCurve *curve, double distance)
{
    const IfcOffset *offsets = curve->offsets.items;
    size_t low = 0, high = curve->offsets.count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (offsets[middle].distance <= distance)
            low = middle;
        else
            high = middle;
    }
    if (high == curve->offsets.count || distance <= offsets[low].distance)
        return offsets[low].way;
    return between(offsets[low].way, offsets[high].way,
                   (distance - offsets[low].distance) / (offsets[high].distance - offsets[low].distance));
}

static Vector point_at(const OffsetCurve *curve, double distance)
{
    AlignmentPose pose;
    if (!alignment_pose(&pose, &curve->basis.alignment, curve->profile, distance))
        return (Vector){NAN, NAN, NAN};
    return alignment_offset(
        &pose, ifc_levelled(offset_at(curve, distance), pose.grade, curve->offsets.items[0].is_plumb));
}

static bool leaves_chord(const OffsetCurve *curve, double from, double to, Vector start, Vector end)
{
    for (size_t i = 1; i < SAMPLED_PARTS; i++) {
        const double share = (double)i / SAMPLED_PARTS;
        const Vector point = point_at(curve, from + (to - from) * share), chord = between(start, end, share);
        const double rise = isnan(point.z - chord.z) ? 0 : point.z - chord.z;
        if (hypot(hypot(point.x - chord.x, point.y - chord.y), rise) > curve->tolerance)
            return true;
    }
    return false;
}

/* Goes on from the last vertex, which is at `from`. */
static void add_stretch(OffsetCurve *curve, double from, double to, size_t depth)
{
    IfcCourse *course = curve->course;
    if (curve->vertices.count > MAX_OFFSET_POINTS || depth > IFC_MAX_CHAIN)
        course->fault = ifc_failure("it needs too many points for the tolerance", curve->line);
    if (!ifc_course_is_open(course, curve->reader))
        return;
    const Vector start = curve->vertices.items[curve->vertices.count - 1], end = point_at(curve, to);
    if ((to - from) * course->alignment.metres > MIN_STRETCH && leaves_chord(curve, from, to, start, end)) {
        add_stretch(curve, from, (from + to) / 2, depth + 1);
        add_stretch(curve, (from + to) / 2, to, depth + 1);
    } else {
        ARRAY_PUSH(course->arena, curve->vertices, end);
    }
}

static int compare_distances(const void *a, const void *b)
{
    const double first = *(const double *)a, second = *(const double *)b;
    if (first == second)
        return 0;
    return first < second ? -1 : 1;
}

/* The distances at which the offset or the basis curve changes its rule, in their order. */
static Distances breaks_of(const OffsetCurve *curve)
{
    Arena *arena = curve->course->arena;
    const Alignment *basis = &curve->basis.alignment;
    Distances breaks = {0};
    for (size_t i = 0; i < curve->offsets.count; i++)
        ARRAY_PUSH(arena, breaks, curve->offsets.items[i].distance);
    for (size_t i = 0; i < basis->segments.count; i++)
        ARRAY_PUSH(arena, breaks, basis->segments.items[i].distance);
    for (size_t i = 0; curve->profile && i < curve->profile->count; i++)
        ARRAY_PUSH(arena, breaks, curve->profile->items[i].distance);
    if (curve->profile) {
        const ProfileSegment *last = &curve->profile->items[curve->profile->count - 1];
        ARRAY_PUSH(arena, breaks, last->distance + last->length);
    }
    qsort(breaks.items, breaks.count, sizeof *breaks.items, compare_distances);
    return breaks;
}

static void trace(OffsetCurve *curve)
{
    const Alignment *basis = &curve->basis.alignment;
    const Distances breaks = breaks_of(curve);
    const double end = alignment_end_distance(basis), least = MIN_STRETCH / basis->metres;
    double from = basis->start_distance;
    ARRAY_PUSH(curve->course->arena, curve->vertices, point_at(curve, from));
    for (size_t i = 0; i < breaks.count; i++) {
        if (breaks.items[i] > from + least && breaks.items[i] < end - least) {
            add_stretch(curve, from, breaks.items[i], 0);
            from = breaks.items[i];
        }
    }
    add_stretch(curve, from, end, 0);
}

static AlignmentFault fault_of_basis(Arena *arena, AlignmentFault fault)
{
    if (fault.cause)
        fault.cause = arena_printf(arena, "in the curve from which it is offset, %s", fault.cause);
    return fault;
}

void ifc_read_offset_curve(IfcCourse *course, CteReader *reader, IfcRecord record)
{
    const InstanceId basis = cte_target(reader, parameter_item(record.arguments, OFFSET_BASIS));
    if (!basis) {
        course->fault = ifc_failure("its offset curve has no BasisCurve", record.line);
        return;
    }
    const double tolerance = ifc_lineariser(reader, NULL).tolerance * SAMPLE_SHARE_OF_TOLERANCE;
    OffsetCurve curve = {.course = course,
                         .reader = reader,
                         .line = record.line,
                         .basis = ifc_course_of_curve(reader, course->arena, basis),
                         .tolerance = tolerance / course->alignment.metres};
    course->fault = fault_of_basis(course->arena, curve.basis.fault);
    course->has_cant = curve.basis.has_cant;
    if (course->fault.is_fatal)
        return;
    const IfcProfile *heights = curve.basis.profiles.count ? &curve.basis.profiles.items[0] : NULL;
    if (heights && !heights->fault.is_fatal)
        curve.profile = &heights->segments;
    if (!read_offsets(&curve, parameter_item(record.arguments, OFFSET_VALUES))) {
        course->fault = ifc_failure("its offsets lack a distance, or are out of order", record.line);
        return;
    }
    trace(&curve);
    const Profile profile = ifc_add_vertices(course, reader, &curve.vertices, record.line);
    if (heights)
        ARRAY_PUSH(course->arena, course->profiles,
                   (IfcProfile){profile, fault_of_basis(course->arena, heights->fault)});
}
