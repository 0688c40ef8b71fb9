/* Finds out how two edges meet. Seen from its start, an edge's line or circle is the points p with
 * normal · p = curvature * |p|² / 2, which serves for straight edges and arcs alike. */
#include "geometry/topology/edge.h"

/* Two arcs whose curvatures differ by less than this share may be parts of one circle. */
#define SAME_CURVATURE 0.05

static const EdgeContact apart = {EDGES_APART, {0, 0}, 0};

static PlanePoint normal_of(const Edge *edge)
{
    const PlanePoint tangent = edge_tangent(edge);
    return (PlanePoint){-tangent.y, tangent.x};
}

static PlanePoint combined(double a_factor, PlanePoint a, double b_factor, PlanePoint b)
{
    return (PlanePoint){a_factor * a.x + b_factor * b.x, a_factor * a.y + b_factor * b.y};
}

/* Whether the point is on the edge, and is not one of its vertices. */
static bool lies_on(const Edge *edge, PlanePoint point, double within)
{
    return !edge_has_vertex(edge, point) && fabs(edge_offset(edge, point)) <= within &&
           edge_spans(edge, point);
}

static EdgeContact between_same_vertices(const Edge *a, const Edge *b, Leeway leeway)
{
    const double gap = fabs(a->bulge - edge_from(b, a->start).bulge) * point_distance(a->start, a->end) / 2;
    if (gap <= point_noise(a->start))
        return (EdgeContact){EDGES_SAME, edge_middle(a), 0};
    return gap <= 2 * leeway.track ? (EdgeContact){EDGES_NEARLY_SAME, edge_middle(a), 0} : apart;
}

/* How far the edge is from its chord to one of its points, with the sign of its bulge. */
static double height_up_to(const Edge *edge, PlanePoint way)
{
    return tan(point_angle(edge_tangent(edge), way) / 2) * sqrt(point_dot(way, way)) / 2;
}

/* Both edges start at the same vertex. Inverting the plane at that point turns both into straight lines. */
static EdgeContact from_one_vertex(const Edge *a, const Edge *b, Leeway leeway)
{
    const double a_curvature = edge_curvature(a), b_curvature = edge_curvature(b);
    /* A vertex that divides an arc is rounded, so it is only near the whole arc. */
    if (fabs(a_curvature - b_curvature) < SAME_CURVATURE * fabs(a_curvature)) {
        if (lies_on(a, b->end, leeway.track))
            return (EdgeContact){EDGES_TOUCH, b->end, 0};
        if (lies_on(b, a->end, leeway.track))
            return (EdgeContact){EDGES_TOUCH, a->end, 0};
    }
    const PlanePoint a_tangent = edge_tangent(a), b_tangent = edge_tangent(b);
    const PlanePoint along = combined(a_curvature / 2, b_tangent, -b_curvature / 2, a_tangent);
    const double square = point_dot(along, along);
    if (square == 0)
        return apart;
    const double scale = point_cross(a_tangent, b_tangent) / square;
    const PlanePoint way = {along.x * scale, along.y * scale};
    const PlanePoint place = {a->start.x + way.x, a->start.y + way.y};
    if (point_distance(place, a->start) <= point_noise(place) || !edge_spans(a, place) ||
        !edge_spans(b, place))
        return apart;
    const double height = fabs(height_up_to(a, way) - height_up_to(b, way));
    const bool tolerated = height <= leeway.overlap + point_noise(place);
    return (EdgeContact){tolerated ? EDGES_TOLERATED : EDGES_OVERLAP, place, height};
}

static EdgeContact straights_crossing(const Edge *a, const Edge *b)
{
    const PlanePoint a_way = point_minus(a->end, a->start), b_way = point_minus(b->end, b->start);
    const double before = point_cross(b_way, point_minus(a->start, b->start));
    const double after = point_cross(b_way, point_minus(a->end, b->start));
    const double first = point_cross(a_way, point_minus(b->start, a->start));
    const double second = point_cross(a_way, point_minus(b->end, a->start));
    if (before * after >= 0 || first * second >= 0)
        return apart;
    const PlanePoint place = combined(1, a->start, before / (before - after), a_way);
    /* Of edges in one line the signs are noise, and the place may then be beyond the second. */
    return edge_spans(b, place) ? (EdgeContact){EDGES_CROSS, place, 0} : apart;
}

/* Subtracting the two equations leaves the line through both crossings, which is then cut with the circle of
 * `arc`. That must be the edge that curves more. */
static EdgeContact arc_crossing(const Edge *arc, const Edge *other)
{
    const double curvature = edge_curvature(arc), other_curvature = edge_curvature(other);
    const PlanePoint normal = normal_of(arc), other_normal = normal_of(other);
    const PlanePoint shift = point_minus(other->start, arc->start);
    const PlanePoint across =
        combined(1, combined(1, other_normal, other_curvature, shift), -other_curvature / curvature, normal);
    const double level = point_dot(other_normal, shift) + other_curvature * point_dot(shift, shift) / 2;
    const double length = sqrt(point_dot(across, across));
    if (length == 0)
        return apart;
    const PlanePoint foot = {across.x * level / (length * length), across.y * level / (length * length)};
    const PlanePoint along = {-across.y / length, across.x / length};
    const double linear = point_dot(normal, along);
    const double constant = curvature * point_dot(foot, foot) / 2 - point_dot(normal, foot);
    const double discriminant = linear * linear - 2 * curvature * constant;
    if (discriminant < 0)
        return apart;
    const double sum = linear + copysign(sqrt(discriminant), linear);
    const double roots[] = {sum / curvature, sum != 0 ? 2 * constant / sum : 0};
    for (size_t i = 0; i < 2; i++) {
        const PlanePoint place = combined(1, arc->start, 1, combined(1, foot, roots[i], along));
        if (edge_spans(arc, place) && edge_spans(other, place))
            return (EdgeContact){EDGES_CROSS, place, 0};
    }
    return apart;
}

EdgeContact edge_contact(const Edge *a, const Edge *b, Leeway leeway)
{
    const bool shares_start = edge_has_vertex(b, a->start), shares_end = edge_has_vertex(b, a->end);
    if (shares_start && shares_end)
        return between_same_vertices(a, b, leeway);
    const PlanePoint vertices[] = {a->start, a->end, b->start, b->end};
    const double noise = point_noise(a->start);
    for (size_t i = 0; i < 4; i++)
        if (lies_on(i < 2 ? b : a, vertices[i], noise))
            return (EdgeContact){EDGES_TOUCH, vertices[i], 0};
    if (a->bulge == 0 && b->bulge == 0)
        return shares_start || shares_end ? apart : straights_crossing(a, b);
    if (shares_start || shares_end) {
        const PlanePoint vertex = shares_start ? a->start : a->end;
        const Edge first = edge_from(a, vertex), second = edge_from(b, vertex);
        return from_one_vertex(&first, &second, leeway);
    }
    return fabs(edge_curvature(a)) >= fabs(edge_curvature(b)) ? arc_crossing(a, b) : arc_crossing(b, a);
}

EdgeContact edge_contact_in_doubles(const Edge *a, const Edge *b)
{
    const PlanePoint vertices[] = {a->start, a->end, b->start, b->end};
    for (size_t i = 0; i < 4; i++) {
        const Edge *edge = i < 2 ? b : a;
        const double side =
            point_cross(point_minus(edge->end, edge->start), point_minus(vertices[i], edge->start));
        if (side == 0 && lies_on(edge, vertices[i], INFINITY))
            return (EdgeContact){EDGES_TOUCH, vertices[i], 0};
    }
    return straights_crossing(a, b);
}
