/* Turns an alignment segment into points, by integrating its direction numerically along its length. */
#include "geometry/alignment.h"

#include <math.h>

/* In radians. It keeps the quadrature accurate. */
#define MAX_TURN_PER_STEP 0.1
#define MAX_STEPS_TO_END 1e4

static double direction_at(const AlignmentSegment *segment, double distance)
{
    const double change = (segment->end_curvature - segment->start_curvature) / segment->length;
    return segment->direction + distance * (segment->start_curvature + change * distance / 2);
}

/* Three-point Gauss-Legendre quadrature, whose error is below 1e-10 of a step that turns by 0.1 radians. */
static void advance(Vector *offset, const AlignmentSegment *segment, double from, double step)
{
    static const double nodes[] = {0.11270166537925831, 0.5, 0.8872983346207417};
    static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    for (size_t i = 0; i < 3; i++) {
        const double direction = direction_at(segment, from + nodes[i] * step);
        offset->x += weights[i] * step * cos(direction);
        offset->y += weights[i] * step * sin(direction);
    }
}

Vector alignment_end(const AlignmentSegment *segment)
{
    const double bend = fmax(fabs(segment->start_curvature), fabs(segment->end_curvature));
    const double steps = fmax(1, ceil(segment->length * bend / MAX_TURN_PER_STEP));
    if (steps > MAX_STEPS_TO_END)
        return (Vector){INFINITY, INFINITY, 0};
    Vector end = segment->start;
    for (size_t i = 0; i < (size_t)steps && segment->length > 0; i++)
        advance(&end, segment, segment->length * (double)i / steps, segment->length / steps);
    return end;
}

bool alignment_add(Positions *line, Vector *end, const Lineariser *lineariser,
                   const AlignmentSegment *segment)
{
    const Vector start = segment->start;
    if (segment->length < 0 || !isfinite(start.x + start.y + segment->direction + segment->length +
                                         segment->start_curvature + segment->end_curvature))
        return false;
    /* A chord of length c is at most c² × curvature / 8 from its curve. */
    const double bend = fmax(fabs(segment->start_curvature), fabs(segment->end_curvature));
    const double per_unit = fmax(sqrt(bend / (8 * CHORD_SHARE_OF_TOLERANCE * curve_tolerance(lineariser))),
                                 bend / MAX_TURN_PER_STEP);
    const double steps = segment->length > 0 ? fmax(1, ceil(segment->length * per_unit)) : 0;
    if (!(steps <= (double)*lineariser->budget))
        return false;
    *lineariser->budget -= (size_t)steps;
    Vector offset = {0, 0, 0};
    for (size_t i = 0; i <= (size_t)steps; i++) {
        if (i)
            advance(&offset, segment, segment->length * (double)(i - 1) / steps, segment->length / steps);
        *end = (Vector){start.x + offset.x, start.y + offset.y, start.z};
        ARRAY_PUSH(lineariser->arena, *line,
                   position_make(lineariser->arena, *end, false, curve_decimals(lineariser)));
    }
    return true;
}
