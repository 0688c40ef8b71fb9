/* Measures one edge. An arc is described from its start, by direction and curvature, and never by its centre:
 * the centre of a nearly straight arc is too far away for a double. */
#include "geometry/topology/edge.h"

#include <float.h>

/* Below this angle the area between an arc and its chord is taken for that of a parabola. */
#define FLAT_SWEEP 1e-3

double point_noise(PlanePoint point)
{
    return 2 * DBL_EPSILON * (fabs(point.x) + fabs(point.y) + 1);
}

double edge_bulge_through(PlanePoint start, PlanePoint middle, PlanePoint end)
{
    const PlanePoint before = point_minus(middle, start), after = point_minus(end, middle);
    const double lengths = point_distance(start, middle) + point_distance(middle, end);
    if (fabs(point_cross(before, after)) <= point_noise(start) * lengths)
        return point_dot(before, after) > 0 ? 0 : INFINITY;
    /* The two chords turn by half of what the arc turns by. */
    return tan(point_angle(before, after) / 2);
}

static Edge reversed(const Edge *edge)
{
    return (Edge){.start = edge->end, .end = edge->start, .bulge = -edge->bulge};
}

Edge edge_from(const Edge *edge, PlanePoint vertex)
{
    return points_equal(edge->start, vertex) ? *edge : reversed(edge);
}

PlanePoint edge_tangent(const Edge *edge)
{
    const PlanePoint chord = point_minus(edge->end, edge->start);
    const double square = edge->bulge * edge->bulge;
    const double scale = point_distance(edge->start, edge->end) * (1 + square);
    const double cosine = (1 - square) / scale, sine = 2 * edge->bulge / scale;
    return (PlanePoint){chord.x * cosine + chord.y * sine, chord.y * cosine - chord.x * sine};
}

double edge_curvature(const Edge *edge)
{
    return 4 * edge->bulge / (point_distance(edge->start, edge->end) * (1 + edge->bulge * edge->bulge));
}

PlanePoint edge_middle(const Edge *edge)
{
    const PlanePoint chord = point_minus(edge->end, edge->start);
    return (PlanePoint){edge->start.x + (chord.x + chord.y * edge->bulge) / 2,
                        edge->start.y + (chord.y - chord.x * edge->bulge) / 2};
}

BoundingBox edge_box(const Edge *edge)
{
    BoundingBox box = {edge->start.x, edge->start.y, edge->start.x, edge->start.y};
    box_add(&box, edge->end.x, edge->end.y);
    if (edge->bulge == 0)
        return box;
    const double height = fabs(edge->bulge) * point_distance(edge->start, edge->end) / 2;
    /* No point of an arc is further from the chord than its middle is. */
    return box_widened(box, height);
}

double edge_offset(const Edge *edge, PlanePoint point)
{
    const PlanePoint way = point_minus(point, edge->start);
    const double curvature = edge_curvature(edge);
    const double power = point_cross(edge_tangent(edge), way) - curvature * point_dot(way, way) / 2;
    return 2 * power / (1 + sqrt(fmax(0, 1 - 2 * curvature * power)));
}

bool edge_spans(const Edge *edge, PlanePoint point)
{
    const Edge back = reversed(edge);
    const bool after_start = point_dot(point_minus(point, edge->start), edge_tangent(edge)) >= 0;
    const bool before_end = point_dot(point_minus(point, edge->end), edge_tangent(&back)) >= 0;
    return fabs(edge->bulge) <= 1 ? after_start && before_end : after_start || before_end;
}

double edge_area(const Edge *edge, PlanePoint origin)
{
    const double triangle = point_cross(point_minus(edge->start, origin), point_minus(edge->end, origin)) / 2;
    if (edge->bulge == 0)
        return triangle;
    const double sweep = 4 * atan(edge->bulge), chord = point_distance(edge->start, edge->end);
    if (fabs(sweep) < FLAT_SWEEP)
        return triangle + chord * chord * edge->bulge / 3;
    const double curvature = edge_curvature(edge);
    return triangle + (sweep - sin(sweep)) / (2 * curvature * curvature);
}

/* A point on the chord counts as if it lay a little towards greater x, and less still towards greater y. */
static bool is_left_of_chord(const Edge *edge, PlanePoint point)
{
    const PlanePoint chord = point_minus(edge->end, edge->start);
    const double side = point_cross(chord, point_minus(point, edge->start));
    if (side != 0)
        return side > 0;
    return chord.y != 0 ? chord.y < 0 : chord.x > 0;
}

int edge_winding(const Edge *edge, PlanePoint point)
{
    const bool left = is_left_of_chord(edge, point);
    const bool starts_above = edge->start.y > point.y, ends_above = edge->end.y > point.y;
    int winding = 0;
    if (ends_above && !starts_above && left)
        winding++;
    if (starts_above && !ends_above && !left)
        winding--;
    /* An arc winds as its chord does, but for the points between the two. */
    if (edge->bulge > 0 && !left && edge_offset(edge, point) > 0)
        winding++;
    if (edge->bulge < 0 && left && edge_offset(edge, point) < 0)
        winding--;
    return winding;
}
