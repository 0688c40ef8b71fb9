/* An edge is a straight line or a circular arc in the plane. Arcs are computed as arcs, never as chords. */
#ifndef GEOMETRY_TOPOLOGY_EDGE_H
#define GEOMETRY_TOPOLOGY_EDGE_H

#include "geometry/geometry.h"

typedef struct PlanePoint {
    double x, y;
} PlanePoint;

typedef struct Edge {
    PlanePoint start, end; /* never the same */
    /* The tangent of a quarter of the angle that it turns by: 0 if it is straight, 1 for half a circle to the
     * left, and negative to the right. */
    double bulge;
    uint32_t ring;    /* the number of its line or ring */
    bool starts_ring; /* it is the first edge of that */
    int8_t inside;    /* in a surface: 1 if that lies on its left, else -1 */
} Edge;

/* How closely edges must fit. A zeroed one allows nothing. */
typedef struct Leeway {
    double track;   /* how far an arc may lie from where its rounded points put it */
    double overlap; /* how high the lens may be where an arc cuts an edge that it shares a vertex with */
} Leeway;

typedef enum EdgeRelation {
    EDGES_APART,       /* or they only share vertices */
    EDGES_TOLERATED,   /* they cross, within the leeway */
    EDGES_NEARLY_SAME, /* they share both vertices, and their tracks overlap */
    EDGES_SAME,
    EDGES_TOUCH,   /* a vertex of one lies on the other, which has no vertex there */
    EDGES_OVERLAP, /* they share a vertex, and cross beyond the leeway */
    EDGES_CROSS
} EdgeRelation;

typedef struct EdgeContact {
    EdgeRelation relation;
    PlanePoint place; /* unless they are apart */
    double height;    /* of the lens, for EDGES_TOLERATED and EDGES_OVERLAP */
} EdgeContact;

static inline PlanePoint point_of(const Position *position)
{
    const Vector value = position_value(position);
    return (PlanePoint){value.x, value.y};
}

static inline bool points_equal(PlanePoint a, PlanePoint b)
{
    return a.x == b.x && a.y == b.y;
}

static inline PlanePoint point_minus(PlanePoint a, PlanePoint b)
{
    return (PlanePoint){a.x - b.x, a.y - b.y};
}

static inline double point_dot(PlanePoint a, PlanePoint b)
{
    return a.x * b.x + a.y * b.y;
}

/* Positive if b points to the left of a. */
static inline double point_cross(PlanePoint a, PlanePoint b)
{
    return a.x * b.y - a.y * b.x;
}

static inline double point_distance(PlanePoint a, PlanePoint b)
{
    return sqrt(point_dot(point_minus(a, b), point_minus(a, b)));
}

/* The angle from one direction to another, up to half a turn either way. */
static inline double point_angle(PlanePoint from, PlanePoint to)
{
    return atan2(point_cross(from, to), point_dot(from, to));
}

static inline bool edge_has_vertex(const Edge *edge, PlanePoint point)
{
    return points_equal(edge->start, point) || points_equal(edge->end, point);
}

/* edge.c */

/* The distance below which doubles cannot tell places near the point apart. */
double point_noise(PlanePoint point);
/* The bulge of the arc through three different points. Infinite if they are in a line, and the middle one is
 * not between the others. */
double edge_bulge_through(PlanePoint start, PlanePoint middle, PlanePoint end);
/* The edge, turned round if that makes it start at the vertex. */
Edge edge_from(const Edge *edge, PlanePoint vertex);
/* The direction at its start, of length 1. */
PlanePoint edge_tangent(const Edge *edge);
/* Positive where it turns left. */
double edge_curvature(const Edge *edge);
PlanePoint edge_middle(const Edge *edge);
BoundingBox edge_box(const Edge *edge);
/* The distance from the edge's whole line or circle, positive on its left. */
double edge_offset(const Edge *edge, PlanePoint point);
/* Whether the nearest point of that line or circle is on the edge. */
bool edge_spans(const Edge *edge, PlanePoint point);
/* What the edge adds to the area of its ring, which is positive if that runs anticlockwise. */
double edge_area(const Edge *edge, PlanePoint origin);
/* What it adds to the number of times that its ring runs anticlockwise round the point. It is 0 unless the
 * edge's box reaches the ray from the point towards greater x. */
int edge_winding(const Edge *edge, PlanePoint point);

/* edge_contact.c */

EdgeContact edge_contact(const Edge *a, const Edge *b, Leeway leeway);
/* For two straight edges that touch: what they do if their doubles are taken as exact, as GEOS takes them. */
EdgeContact edge_contact_in_doubles(const Edge *a, const Edge *b);

#endif
