/* Evaluates one horizontal segment, by integrating its direction numerically along its length. */
#include "geometry/alignment/steps.h"

#include <math.h>

/* In radians: over 150 full circles. */
#define MAX_TURN 1e3
/* The direction of a Bloss curve is of the fourth degree, so that even a flat one needs several steps. */
#define MIN_BLOSS_STEPS 8

double alignment_segment_bend(const AlignmentSegment *segment)
{
    return fmax(fabs(segment->start_curvature), fabs(segment->end_curvature));
}

bool alignment_segment_is_usable(const AlignmentSegment *segment)
{
    return isfinite(segment->start.x + segment->start.y + segment->direction + segment->length +
                    segment->start_curvature + segment->end_curvature) &&
           segment->length >= 0 && segment->length * alignment_segment_bend(segment) <= MAX_TURN;
}

double alignment_segment_direction(const AlignmentSegment *segment, double along)
{
    if (segment->length == 0)
        return segment->direction;
    /* The mean share of the change in curvature so far. The share itself is t, or 3t² - 2t³ for Bloss. */
    const double t = along / segment->length;
    const double share = segment->transition == TRANSITION_BLOSS ? t * t * (1 - t / 2) : t / 2;
    const double change = segment->end_curvature - segment->start_curvature;
    return segment->direction + along * (segment->start_curvature + change * share);
}

/* Three-point Gauss-Legendre quadrature, whose error is below 1e-10 of a step that turns by 0.1 radians. */
static void advance(Vector *way, const AlignmentSegment *segment, double from, double step)
{
    static const double nodes[] = {0.11270166537925831, 0.5, 0.8872983346207417};
    static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    for (size_t i = 0; i < COUNT_OF(nodes); i++) {
        const double direction = alignment_segment_direction(segment, from + nodes[i] * step);
        way->x += weights[i] * step * cos(direction);
        way->y += weights[i] * step * sin(direction);
    }
}

Vector alignment_segment_way(const AlignmentSegment *segment, double from, double to)
{
    const double length = to - from;
    const double turn = fmin(fabs(length) * alignment_segment_bend(segment), MAX_TURN);
    const double least = segment->transition == TRANSITION_BLOSS ? MIN_BLOSS_STEPS : 1;
    const double steps = fmax(least, ceil(turn / MAX_TURN_PER_STEP));
    Vector way = {0, 0, 0};
    for (size_t i = 0; i < (size_t)steps; i++)
        advance(&way, segment, from + length * (double)i / steps, length / steps);
    return way;
}

Vector alignment_end(const AlignmentSegment *segment)
{
    if (!alignment_segment_is_usable(segment))
        return (Vector){INFINITY, INFINITY, 0};
    const Vector way = alignment_segment_way(segment, 0, segment->length);
    return (Vector){segment->start.x + way.x, segment->start.y + way.y, segment->start.z};
}

void alignment_segment_aim(AlignmentSegment *segment, Vector end)
{
    segment->direction = 0;
    if (!alignment_segment_is_usable(segment))
        return;
    const Vector way = alignment_segment_way(segment, 0, segment->length);
    segment->direction = atan2(end.y - segment->start.y, end.x - segment->start.x) - atan2(way.y, way.x);
}

size_t alignment_take_chords(size_t *budget, double length, double bend, double profile_bend,
                             double tolerance)
{
    /* A chord of length c is at most c² × curvature / 8 from its curve. */
    const double per_unit = fmax(sqrt(hypot(bend, profile_bend) / (8 * CHORD_SHARE_OF_TOLERANCE * tolerance)),
                                 bend / MAX_TURN_PER_STEP);
    const double chords = fmax(1, ceil(length * per_unit));
    if (!(chords <= (double)*budget))
        return 0;
    *budget -= (size_t)chords;
    return (size_t)chords;
}

bool alignment_add(Positions *line, Vector *end, const Lineariser *lineariser,
                   const AlignmentSegment *segment)
{
    if (!alignment_segment_is_usable(segment))
        return false;
    Arena *arena = lineariser->arena;
    const unsigned decimals = curve_decimals(lineariser);
    *end = segment->start;
    ARRAY_PUSH(arena, *line, position_make(arena, *end, false, decimals));
    if (segment->length == 0)
        return true;
    const size_t chords = alignment_take_chords(
        lineariser->budget, segment->length, alignment_segment_bend(segment), 0, curve_tolerance(lineariser));
    for (size_t i = 0; i < chords; i++) {
        const double step = segment->length / (double)chords;
        const Vector way = alignment_segment_way(segment, step * (double)i, step * (double)(i + 1));
        end->x += way.x;
        end->y += way.y;
        ARRAY_PUSH(arena, *line, position_make(arena, *end, false, decimals));
    }
    return chords > 0;
}
