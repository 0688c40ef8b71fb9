/* Checks that a line is simple, and that rings make a surface: no edges cross, each hole is inside, and the
 * interior is in one piece. */
#include "base/memory.h"
#include "geometry/topology/linework.h"

#include <stdlib.h>

typedef struct PairSearch {
    const Linework *linework;
    Leeway leeway;
    size_t number; /* of the edge that the later ones are compared with */
    Flaw flaw;
} PairSearch;

static void compare_with_later(void *user, uint32_t number)
{
    PairSearch *search = user;
    if (number <= search->number || search->flaw.kind)
        return;
    const Edge *a = &search->linework->edges[search->number], *b = &search->linework->edges[number];
    EdgeContact contact = edge_contact(a, b, search->leeway);
    /* Other tools let a hole pass whose vertex is on a slanting edge in decimals, and just inside in doubles.
     */
    if (contact.relation == EDGES_TOUCH && a->ring != b->ring && a->bulge == 0 && b->bulge == 0)
        contact = edge_contact_in_doubles(a, b);
    search->flaw = flaw_of_contact(contact);
}

static Flaw edge_flaw(Context *context, const Linework *linework, Leeway leeway)
{
    PairSearch search = {.linework = linework, .leeway = leeway};
    for (; search.number < linework->count && !search.flaw.kind && !context_failed(context); search.number++)
        linework_search(linework, edge_box(&linework->edges[search.number]), compare_with_later, &search);
    return search.flaw;
}

typedef struct RingVertex {
    PlanePoint point;
    uint32_t ring;
} RingVertex;

static int by_place_and_ring(const void *first, const void *second)
{
    const RingVertex *a = first, *b = second;
    if (a->point.x != b->point.x)
        return a->point.x < b->point.x ? -1 : 1;
    if (a->point.y != b->point.y)
        return a->point.y < b->point.y ? -1 : 1;
    if (a->ring != b->ring)
        return a->ring < b->ring ? -1 : 1;
    return 0;
}

/* The start of each edge, sorted. The caller frees them. */
static RingVertex *sorted_vertices(const Linework *linework)
{
    RingVertex *vertices = memory_zeroed(linework->count + 1, sizeof *vertices);
    for (size_t i = 0; i < linework->count; i++)
        vertices[i] = (RingVertex){linework->edges[i].start, linework->edges[i].ring};
    qsort(vertices, linework->count, sizeof *vertices, by_place_and_ring);
    return vertices;
}

static Flaw double_vertex(const RingVertex *vertices, size_t count)
{
    for (size_t i = 1; i < count; i++)
        if (by_place_and_ring(&vertices[i - 1], &vertices[i]) == 0)
            return (Flaw){FLAW_DOUBLE_VERTEX, vertices[i].point, 0};
    return (Flaw){0};
}

Flaw linework_line_flaw(Context *context, const Linework *line, Leeway leeway)
{
    Flaw flaw = edge_flaw(context, line, leeway);
    if (flaw.kind || line->count == 0)
        return flaw;
    RingVertex *vertices = sorted_vertices(line);
    flaw = double_vertex(vertices, line->count);
    memory_free(vertices);
    const PlanePoint end = line->edges[line->count - 1].end;
    for (size_t i = 1; i < line->count && !flaw.kind; i++)
        if (points_equal(line->edges[i].start, end))
            flaw = (Flaw){FLAW_DOUBLE_VERTEX, end, 0};
    return flaw;
}

/* What is known of a ring from the vertices that it has. */
typedef struct RingState {
    uint32_t group; /* a ring that it hangs together with; the group's own number ends the chain */
    bool has_own_vertex;
    PlanePoint own_vertex; /* which no other ring has */
} RingState;

static uint32_t group_of(RingState *rings, uint32_t ring)
{
    while (rings[ring].group != ring) {
        rings[ring].group = rings[rings[ring].group].group;
        ring = rings[ring].group;
    }
    return ring;
}

/* Rings that touch in a circle, or two that touch twice, cut off a piece of the interior. */
static Flaw join_rings(RingState *rings, const RingVertex *vertices, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const RingVertex *vertex = &vertices[i];
        const bool follows = i > 0 && points_equal(vertices[i - 1].point, vertex->point);
        const bool leads = i + 1 < count && points_equal(vertices[i + 1].point, vertex->point);
        if (!follows && !leads) {
            rings[vertex->ring].has_own_vertex = true;
            rings[vertex->ring].own_vertex = vertex->point;
        }
        if (!follows)
            continue;
        const uint32_t own = group_of(rings, vertex->ring), other = group_of(rings, vertices[i - 1].ring);
        if (own == other)
            return (Flaw){FLAW_DIVIDED, vertex->point, 0};
        rings[own].group = other;
    }
    return (Flaw){0};
}

/* No rings cross, so one point tells where a hole is. A vertex is the better one, because the middle of an
 * edge may be in a tolerated overlap. */
static Flaw stray_hole(Context *context, const Linework *surface, const RingState *rings)
{
    for (size_t i = 0; i < surface->count; i++) {
        const Edge *edge = &surface->edges[i];
        if (!edge->starts_ring || edge->ring == 0 || context_failed(context))
            continue;
        const RingState *ring = &rings[edge->ring];
        const PlanePoint point = ring->has_own_vertex ? ring->own_vertex : edge_middle(edge);
        if (!linework_holds(surface, point, edge->ring))
            return (Flaw){FLAW_STRAY_HOLE, point, 0};
    }
    return (Flaw){0};
}

static Flaw hole_flaw(Context *context, const Linework *surface, const RingVertex *vertices)
{
    RingState *rings = memory_zeroed(surface->ring_count, sizeof *rings);
    for (uint32_t i = 0; i < surface->ring_count; i++)
        rings[i].group = i;
    Flaw flaw = join_rings(rings, vertices, surface->count);
    if (!flaw.kind)
        flaw = stray_hole(context, surface, rings);
    memory_free(rings);
    return flaw;
}

Flaw linework_surface_flaw(Context *context, const Linework *surface, Leeway leeway)
{
    Flaw flaw = edge_flaw(context, surface, leeway);
    if (flaw.kind)
        return flaw;
    RingVertex *vertices = sorted_vertices(surface);
    flaw = double_vertex(vertices, surface->count);
    if (!flaw.kind && surface->ring_count > 1)
        flaw = hole_flaw(context, surface, vertices);
    memory_free(vertices);
    return flaw;
}
