/* Moves the chords of an arc off an edge that leaves the same vertex. Both lines are followed outwards from
 * the vertex and compared at equal distances from it. Wherever the arc is on the wrong side, it is put just
 * beside the other line. So no vertex of the data moves, and no point moves further than the overlap is high.
 */
#include "geometry/topology/course.h"

/* The gap that is left, in units of the last decimal. It must outlast rounding, here and in another CRS. */
#define GAP_IN_LAST_DECIMALS 5

/* A drawn edge, as it is followed from the vertex. */
typedef struct ChordWalk {
    const Positions *points;
    bool backwards;
    PlanePoint origin;
    size_t next; /* counted from the vertex */
} ChordWalk;

static ChordWalk walk_from(DrawnEdge drawn, PlanePoint vertex)
{
    return (ChordWalk){drawn.points, !points_equal(drawn.edge->start, vertex), vertex, 1};
}

static const Position *walk_position(const ChordWalk *walk, size_t step)
{
    return &walk->points->items[walk->backwards ? walk->points->count - 1 - step : step];
}

static double next_distance(const ChordWalk *walk)
{
    return point_distance(point_of(walk_position(walk, walk->next)), walk->origin);
}

/* The point of the next chord at that distance, relative to the vertex, with its height. */
static Vector walk_point_at(const ChordWalk *walk, double distance)
{
    const Vector from = position_value(walk_position(walk, walk->next - 1));
    const Vector to = position_value(walk_position(walk, walk->next));
    const PlanePoint start = {from.x - walk->origin.x, from.y - walk->origin.y};
    const PlanePoint way = {to.x - from.x, to.y - from.y};
    const double square = point_dot(way, way), along = point_dot(start, way);
    const double root =
        sqrt(fmax(0, along * along + square * (distance * distance - point_dot(start, start))));
    const double part = square > 0 ? (root - along) / square : 0;
    return (Vector){start.x + part * way.x, start.y + part * way.y, from.z + part * (to.z - from.z)};
}

/* How far an edge gets from its start. */
static double reach_of(const Edge *edge)
{
    return fabs(edge->bulge) <= 1 ? point_distance(edge->start, edge->end) : 2 / fabs(edge_curvature(edge));
}

/* The angle between an edge's tangent and the direction to its point at that distance from its start. */
static double turn_at(const Edge *edge, double distance)
{
    return asin(fmax(-1, fmin(1, edge_curvature(edge) * distance / 2)));
}

/* 1 if the moving edge belongs on the left of the fixed one, else -1. That shows beyond their overlap. */
static double proper_side(const Edge *moving, const Edge *fixed, EdgeContact contact, double reach)
{
    const double overlap =
        contact.relation == EDGES_TOLERATED ? point_distance(contact.place, fixed->start) : 0;
    const double distance = (overlap + reach) / 2;
    const double angle = point_angle(edge_tangent(fixed), edge_tangent(moving)) + turn_at(moving, distance) -
                         turn_at(fixed, distance);
    return angle > 0 ? 1 : -1;
}

typedef struct Separation {
    const Lineariser *lineariser;
    ChordWalk moving, fixed;
    double side;
    double gap;
    double last_moved; /* the distance of the last point that was made */
    Positions result;
} Separation;

/* Makes a point beside the fixed line if the moving one is not clear of it at that distance. */
static bool keep_clear(Separation *separation, double distance)
{
    const Vector own = walk_point_at(&separation->moving, distance);
    const Vector other = walk_point_at(&separation->fixed, distance);
    const double angle = point_angle((PlanePoint){other.x, other.y}, (PlanePoint){own.x, own.y});
    if (separation->side * angle * distance >= separation->gap)
        return false;
    /* Points that are closer than the gap might change places when they are rounded. */
    if (distance - separation->last_moved < separation->gap)
        return true;
    separation->last_moved = distance;
    const PlanePoint origin = separation->moving.origin;
    const double turn = separation->side * separation->gap / distance;
    const Vector beside = {origin.x + other.x - turn * other.y, origin.y + other.y + turn * other.x, own.z};
    const Lineariser *lineariser = separation->lineariser;
    const bool has_z = walk_position(&separation->moving, separation->moving.next)->length[2] > 0;
    ARRAY_PUSH(lineariser->arena, separation->result,
               position_make(lineariser->arena, beside, has_z, curve_decimals(lineariser)));
    return true;
}

/* Goes on while both lines lead away from the vertex. */
static void follow_both(Separation *separation)
{
    ChordWalk *moving = &separation->moving, *fixed = &separation->fixed;
    double reached = 0;
    while (fixed->next < fixed->points->count) {
        const double own = next_distance(moving), other = next_distance(fixed);
        const bool is_own = own <= other;
        const double distance = fmin(own, other);
        if (distance < reached || (is_own && moving->next + 1 == moving->points->count))
            return;
        reached = distance;
        const bool moved = keep_clear(separation, distance);
        if (is_own && !moved)
            ARRAY_PUSH(separation->lineariser->arena, separation->result,
                       *walk_position(moving, moving->next));
        (is_own ? moving : fixed)->next++;
    }
}

void chords_separate(DrawnEdge a, DrawnEdge b, PlanePoint vertex, EdgeContact contact,
                     const Lineariser *lineariser)
{
    /* Of two arcs the longer gives way, because it may have to pass the other's end. */
    const bool moves_a = b.edge->bulge == 0 || (a.edge->bulge != 0 && reach_of(a.edge) >= reach_of(b.edge));
    const DrawnEdge moving = moves_a ? a : b, fixed = moves_a ? b : a;
    const Edge moving_edge = edge_from(moving.edge, vertex), fixed_edge = edge_from(fixed.edge, vertex);
    Separation separation = {
        .lineariser = lineariser,
        .moving = walk_from(moving, vertex),
        .fixed = walk_from(fixed, vertex),
        .side = proper_side(&moving_edge, &fixed_edge, contact, fmin(reach_of(a.edge), reach_of(b.edge))),
        .gap = GAP_IN_LAST_DECIMALS / pow(10, curve_decimals(lineariser))};
    ARRAY_PUSH(lineariser->arena, separation.result, *walk_position(&separation.moving, 0));
    follow_both(&separation);
    for (size_t i = separation.moving.next; i < moving.points->count; i++)
        ARRAY_PUSH(lineariser->arena, separation.result, *walk_position(&separation.moving, i));
    if (separation.moving.backwards)
        geometry_reverse(&(Geometry){GEOMETRY_LINE_STRING, separation.result, {0}});
    *moving.points = separation.result;
}
