/* Fits the ends of an ArcByCenterPoint to its neighbours. They are computed from a rounded radius and rounded
 * angles, so they cannot meet a stated position as closely as two stated positions meet each other. */
#include "base/memory.h"
#include "geometry/gml/shape.h"

#include <math.h>

/* How far such an end may miss, as a share of the radius. Angles in whole degrees alone make 0.9%. */
#define SLACK_OF_RADIUS 0.02

typedef struct ComputedEnd {
    double slack;
    size_t spare; /* how many of the vertices next to it are computed too, and may go */
} ComputedEnd;

static const Position *end_of(const Geometry *line, bool last)
{
    return &line->positions.items[last ? line->positions.count - 1 : 0];
}

/* Positions are copied as lines are joined, but the address of their digits stays. */
static Text key_of(const Position *position)
{
    return KEY_OF(position->text[0]);
}

void joints_note_arc(ShapeBuilder *builder, const Geometry *arc, const Position *center)
{
    const Position *ends[] = {end_of(arc, false), end_of(arc, true)};
    ComputedEnd *end = ARENA_NEW(builder->arena, ComputedEnd);
    end->slack =
        SLACK_OF_RADIUS * fmax(position_distance(center, ends[0]), position_distance(center, ends[1]));
    end->spare = (arc->positions.count - 2) / 2;
    *map_slot(&builder->computed_ends, key_of(ends[0])) = end;
    *map_slot(&builder->computed_ends, key_of(ends[1])) = end;
}

/* Moves an end to the target if it is computed and near enough. The vertices next to it go too, because the
 * arc may have overshot, and the line would then double back. */
static bool move_end(const ShapeBuilder *builder, Geometry *line, bool last, Position target)
{
    const ComputedEnd *end = map_get(&builder->computed_ends, key_of(end_of(line, last)));
    const double miss = position_distance(end_of(line, last), &target);
    if (!end || miss > end->slack)
        return false;
    if (!last)
        geometry_reverse(line);
    Positions *positions = &line->positions;
    for (size_t i = 0; i < end->spare && positions->count > 2 &&
                       position_distance(&positions->items[positions->count - 2], &target) < 2 * miss;
         i++)
        positions->count--;
    positions->items[positions->count - 1] = target;
    if (!last)
        geometry_reverse(line);
    return true;
}

static bool fit(const ShapeBuilder *builder, Geometry *a, bool a_last, Geometry *b, bool b_last, double gap)
{
    return position_distance(end_of(a, a_last), end_of(b, b_last)) <= gap ||
           move_end(builder, a, a_last, *end_of(b, b_last)) ||
           move_end(builder, b, b_last, *end_of(a, a_last));
}

void joints_fit_pieces(const ShapeBuilder *builder, const Geometries *pieces, double gap)
{
    /* Which ends are tried, in this order, since a piece may be drawn backwards. */
    static const bool ends[][2] = {{true, false}, {true, true}, {false, false}, {false, true}};
    for (size_t i = 1; i < pieces->count && builder->computed_ends.count; i++)
        for (size_t j = 0; j < COUNT_OF(ends); j++)
            if (fit(builder, pieces->items[i - 1], ends[j][0], pieces->items[i], ends[j][1], gap))
                break;
}

void joints_fit_ring(const ShapeBuilder *builder, Geometry *ring, double gap)
{
    if (builder->computed_ends.count && ring->positions.count)
        fit(builder, ring, true, ring, false, gap);
}
