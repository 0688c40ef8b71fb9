/* Builds courses, and turns them into edges. */
#include "geometry/topology/course.h"

#include <float.h>

/* From here on a double has no fraction to round. */
#define WHOLE_DOUBLES 1e15

double coordinate_rounded(double value, double scale)
{
    const double scaled = value * scale;
    if (scale == 0 || fabs(scaled) >= WHOLE_DOUBLES)
        return value;
    /* A decimal half goes up, even if its double is slightly less. */
    return floor(scaled + 0.5 + 2 * DBL_EPSILON * fabs(scaled)) / scale;
}

PlanePoint point_rounded(const Position *position, double scale)
{
    const PlanePoint point = point_of(position);
    return (PlanePoint){coordinate_rounded(point.x, scale), coordinate_rounded(point.y, scale)};
}

void course_add(Arena *arena, Course *course, Position vertex, const CurvedSegment *curve)
{
    while (curve && course->curves.count < course->points.count)
        ARRAY_PUSH(arena, course->curves, NULL);
    if (curve)
        ARRAY_PUSH(arena, course->curves, curve);
    ARRAY_PUSH(arena, course->points, vertex);
}

Course course_reversed(Arena *arena, const Course *course)
{
    Course reversed = {0};
    for (size_t i = course->points.count; i > 0; i--)
        course_add(arena, &reversed, course->points.items[i - 1], course_curve(course, i));
    return reversed;
}

void linework_add_segment(Linework *linework, PlanePoint start, const CurvedSegment *curve, PlanePoint end)
{
    if (!curve || !curve->is_arc) {
        linework_add(linework, start, end, 0);
        return;
    }
    const PlanePoint middle = point_of(&curve->middle);
    if (points_equal(start, end)) {
        linework_add(linework, start, middle, 1);
        linework_add(linework, middle, end, 1);
        return;
    }
    const double bulge = edge_bulge_through(start, middle, end);
    linework_add(linework, start, end, isfinite(bulge) ? bulge : 0);
}

void courses_to_linework(Linework *linework, const Course *courses, size_t count, double scale)
{
    linework_clear(linework);
    for (const Course *course = courses; course < courses + count; course++) {
        linework_begin_ring(linework);
        PlanePoint start = point_rounded(course->points.items, scale);
        for (size_t i = 1; i < course->points.count; i++) {
            const PlanePoint end = point_rounded(&course->points.items[i], scale);
            linework_add_segment(linework, start, course_curve(course, i), end);
            start = end;
        }
    }
    linework_orient(linework);
    linework_finish(linework);
}
