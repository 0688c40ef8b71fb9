/* Evaluates a vertical profile, and builds one from the points where its grades intersect. */
#include "geometry/alignment.h"

#include <math.h>

enum {
    WALK_ROUNDS = 5 /* each shrinks the error by about the square of the grade */
};

/* Along a parabola the grade changes evenly with the distance. Along an arc the sine of the slope does. */
static double sine_of(double grade)
{
    return grade / hypot(1, grade);
}

static double grade_of(double sine)
{
    return sine / sqrt(1 - sine * sine);
}

double profile_end_grade(const ProfileSegment *segment, double radius)
{
    const double change = segment->length / radius;
    return segment->shape == PROFILE_ARC ? grade_of(sine_of(segment->start_grade) + change)
                                         : segment->start_grade + change;
}

double profile_segment_grade(const ProfileSegment *segment, double distance)
{
    const double first = segment->start_grade, last = segment->end_grade;
    const double along = distance - segment->distance;
    const double share = segment->length > 0 ? fmin(1, fmax(0, along / segment->length)) : 0;
    if (segment->shape == PROFILE_ARC)
        return grade_of(sine_of(first) + (sine_of(last) - sine_of(first)) * share);
    return first + (last - first) * share;
}

double profile_segment_height(const ProfileSegment *segment, double distance)
{
    const double first = segment->start_grade, last = profile_segment_grade(segment, distance);
    const double along = distance - segment->distance;
    const double within = fmin(segment->length, fmax(0, along));
    /* A chord's slope is the mean of those at its ends: as angles on an arc, and as grades on a parabola. */
    const double chord =
        segment->shape == PROFILE_ARC ? tan((atan(first) + atan(last)) / 2) : (first + last) / 2;
    return segment->height + within * chord + (along - within) * last;
}

double profile_segment_bend(const ProfileSegment *segment)
{
    const double first = segment->start_grade, last = segment->end_grade;
    if (segment->length == 0)
        return 0;
    if (segment->shape == PROFILE_PARABOLA)
        return fabs(last - first) / segment->length;
    const double secant = hypot(1, fmax(fabs(first), fabs(last)));
    return fabs(sine_of(last) - sine_of(first)) / segment->length * secant * secant * secant;
}

const ProfileSegment *profile_find(const Profile *profile, double distance, double slack)
{
    if (!profile || profile->count == 0)
        return NULL;
    const ProfileSegment *last = &profile->items[profile->count - 1];
    if (!(distance >= profile->items[0].distance - slack &&
          distance <= last->distance + last->length + slack))
        return NULL;
    size_t low = 0, high = profile->count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (profile->items[middle].distance <= distance)
            low = middle;
        else
            high = middle;
    }
    return &profile->items[low];
}

/* By how much the slope is longer than the level way between two distances, by Simpson's rule. */
static double mean_secant(const ProfileSegment *segment, double from, double to)
{
    return (hypot(1, profile_segment_grade(segment, from)) +
            4 * hypot(1, profile_segment_grade(segment, (from + to) / 2)) +
            hypot(1, profile_segment_grade(segment, to))) /
           6;
}

double profile_walk(const Profile *profile, double from, double length)
{
    for (size_t i = 0; i < profile->count; i++) {
        const ProfileSegment *segment = &profile->items[i];
        const double start = fmax(from, segment->distance), end = segment->distance + segment->length;
        if (end <= start)
            continue;
        if (length <= start - from)
            break;
        length -= start - from;
        const double whole = (end - start) * mean_secant(segment, start, end);
        if (length <= whole) {
            double reached = start + length;
            for (size_t round = 0; round < WALK_ROUNDS; round++)
                reached = start + length / mean_secant(segment, start, reached);
            return reached;
        }
        length -= whole;
        from = end;
    }
    return from + length;
}

/* The horizontal lengths of a curve before and after its point of intersection. */
typedef struct Reach {
    double before;
    double after;
} Reach;

static Reach reach_of(const ProfilePoint *point, double grade_in, double grade_out)
{
    const double length = point->length_before + point->length_after;
    if (point->shape == PROFILE_PARABOLA) {
        const double half = fabs(point->radius * (grade_out - grade_in)) / 2;
        return length != 0 ? (Reach){point->length_before, point->length_after} : (Reach){half, half};
    }
    const double slope_in = atan(grade_in), slope_out = atan(grade_out);
    const double tangent = point->radius != 0 ? fabs(point->radius * tan((slope_out - slope_in) / 2))
                                              : length / (cos(slope_in) + cos(slope_out));
    return (Reach){tangent * cos(slope_in), tangent * cos(slope_out)};
}

static void add_curve(Arena *arena, Profile *profile, const ProfilePoint *point, Reach reach, double grade_in,
                      double grade_out)
{
    ProfileSegment curve = {.distance = point->distance - reach.before,
                            .length = reach.before + reach.after,
                            .height = point->height - reach.before * grade_in,
                            .start_grade = grade_in,
                            .end_grade = grade_out,
                            .shape = point->shape,
                            .line = point->line};
    if (curve.length == 0)
        return;
    /* An unsymmetric parabola is two, which meet at the point with the grade of the whole chord. */
    if (point->shape == PROFILE_PARABOLA && reach.before != reach.after) {
        curve.end_grade = (grade_in * reach.before + grade_out * reach.after) / curve.length;
        curve.length = reach.before;
        ARRAY_PUSH(arena, *profile, curve);
        curve.height = profile_segment_height(&curve, point->distance);
        curve.distance = point->distance;
        curve.length = reach.after;
        curve.start_grade = curve.end_grade;
        curve.end_grade = grade_out;
    }
    ARRAY_PUSH(arena, *profile, curve);
}

static double grade_between(const ProfilePoint *from, const ProfilePoint *to)
{
    return (to->height - from->height) / (to->distance - from->distance);
}

/* The index of the next point that is no mere repetition of this one, or `count`. */
static size_t next_point(const ProfilePoint *points, size_t count, size_t index)
{
    size_t next = index + 1;
    while (next < count && points[next].distance == points[index].distance &&
           points[next].height == points[index].height)
        next++;
    return next;
}

static bool has_curve(const ProfilePoint *point)
{
    return fabs(point->length_before) > 0 || fabs(point->length_after) > 0 || fabs(point->radius) > 0;
}

/* Of a point and its repetitions, the one that has a curve, or else the first. */
static const ProfilePoint *with_curve(const ProfilePoint *points, size_t count, size_t index)
{
    const size_t next = next_point(points, count, index);
    for (size_t i = index; i < next; i++)
        if (has_curve(&points[i]))
            return &points[i];
    return &points[index];
}

AlignmentFault profile_check_ends(const ProfilePoint *points, size_t count)
{
    if (count == 0)
        return (AlignmentFault){0};
    size_t end = 0;
    for (size_t i = 0; i < count; i = next_point(points, count, i))
        end = i;
    const ProfilePoint *first = with_curve(points, count, 0), *last = with_curve(points, count, end);
    if (has_curve(first) && has_curve(last))
        return (AlignmentFault){"without the vertical curves at the first and the last point of its profile, "
                                "which have only one grade",
                                first->line, false};
    if (has_curve(first))
        return (AlignmentFault){
            "without the vertical curve at the first point of its profile, which has only one grade",
            first->line, false};
    if (has_curve(last))
        return (AlignmentFault){
            "without the vertical curve at the last point of its profile, which has only one grade",
            last->line, false};
    return (AlignmentFault){0};
}

Profile profile_from_points(Arena *arena, const ProfilePoint *points, size_t count)
{
    Profile profile = {0};
    double taken = 0; /* of the grade at hand, by the curve at its start */
    size_t from = 0;
    for (size_t to = next_point(points, count, 0); to < count; to = next_point(points, count, from)) {
        const size_t next = next_point(points, count, to);
        const double grade = grade_between(&points[from], &points[to]);
        const double next_grade = next < count ? grade_between(&points[to], &points[next]) : grade;
        const ProfilePoint *corner = with_curve(points, count, to);
        const Reach reach = next < count ? reach_of(corner, grade, next_grade) : (Reach){0, 0};
        const double span = points[to].distance - points[from].distance;
        const ProfileSegment straight = {.distance = points[from].distance + taken,
                                         .length = span > 0 ? fmax(0, span - taken - reach.before) : span,
                                         .height = points[from].height + taken * grade,
                                         .start_grade = grade,
                                         .end_grade = grade,
                                         .line = points[from].line};
        if (straight.length != 0 || !isfinite(grade))
            ARRAY_PUSH(arena, profile, straight);
        add_curve(arena, &profile, corner, reach, grade, next_grade);
        taken = reach.after;
        from = to;
    }
    return profile;
}
