/* A linework is the edges of one line, or of all rings of one surface, with an index to find them by. */
#ifndef GEOMETRY_TOPOLOGY_LINEWORK_H
#define GEOMETRY_TOPOLOGY_LINEWORK_H

#include "base/context.h"
#include "geometry/box_tree.h"
#include "geometry/topology/edge.h"

/* A zeroed one is empty. Add the edges ring by ring, the outer ring first, and then call linework_finish. */
typedef struct Linework {
    Edge *edges;
    size_t count;
    size_t capacity;
    uint32_t ring_count;
    BoundingBox box;
    BoxTree tree; /* empty where there are few edges */
} Linework;

typedef enum FlawKind {
    FLAW_NONE,
    FLAW_CROSSING,
    FLAW_ARC_OVERLAP,  /* beyond the leeway */
    FLAW_LOOSE_VERTEX, /* it lies on an edge that has no vertex there */
    FLAW_DOUBLE_EDGE,
    FLAW_DOUBLE_VERTEX, /* within one line or ring */
    FLAW_STRAY_HOLE,    /* outside the outer ring, or inside another hole */
    FLAW_DIVIDED,       /* rings touch so that the surface falls apart */
    FLAW_COVERED        /* two surfaces have interior points in common */
} FlawKind;

/* What is wrong with a line, a surface, or two surfaces. */
typedef struct Flaw {
    FlawKind kind;
    PlanePoint place;
    double height; /* of FLAW_ARC_OVERLAP */
} Flaw;

/* linework.c */

void linework_begin_ring(Linework *linework);
/* Passes over an edge of no length. */
void linework_add(Linework *linework, PlanePoint start, PlanePoint end, double bulge);
/* Adds the positions as a ring of straight edges. */
void linework_add_ring(Linework *linework, const Positions *positions);
/* Sets the `inside` of each edge, for a surface. */
void linework_orient(Linework *linework);
void linework_finish(Linework *linework);
/* Makes it empty, and keeps its memory. */
void linework_clear(Linework *linework);
/* Makes room for that many edges in all. */
void linework_reserve(Linework *linework, size_t count);
void linework_free(Linework *linework);

/* Visits the number of each edge whose box meets the window, or nearly does. */
void linework_search(const Linework *linework, BoundingBox window, BoxVisitor *visit, void *user);
/* Whether the surface holds a point that is on none of its edges. `without` is the number of a ring to leave
 * out, or NO_RING. */
bool linework_holds(const Linework *linework, PlanePoint point, uint32_t without);

#define NO_RING UINT32_MAX

/* FLAW_NONE for edges that are apart, tolerated, or only nearly the same. */
Flaw flaw_of_contact(EdgeContact contact);

/* linework_flaws.c */

/* The first thing that keeps a line from being simple. It may be closed. */
Flaw linework_line_flaw(Context *context, const Linework *line, Leeway leeway);
/* The first thing that keeps closed rings from being a surface. They may touch each other in vertices. */
Flaw linework_surface_flaw(Context *context, const Linework *surface, Leeway leeway);

#endif
