/* Pairs the edges of a solid's faces. Most have a twin with the same ends. The rest must lie along each
 * other. */
#include "geometry/topology/solid.h"

#include "geometry/box_tree.h"

#include <stdlib.h>

/* Exports round to millimetres, so edges that are meant to meet can lie this far apart, in metres. */
#define SEAM_WIDTH 0.01

enum {
    SAMPLE_STEPS = 4 /* an edge is looked at between that many equal pieces */
};

typedef struct FaceEdge {
    Vector low, high; /* its ends in metres, in the order of compare_vectors */
} FaceEdge;

typedef ARRAY(FaceEdge) FaceEdges;

static int compare_vectors(Vector a, Vector b)
{
    if (a.x != b.x)
        return a.x < b.x ? -1 : 1;
    if (a.y != b.y)
        return a.y < b.y ? -1 : 1;
    if (a.z != b.z)
        return a.z < b.z ? -1 : 1;
    return 0;
}

static int by_ends(const void *first, const void *second)
{
    const FaceEdge *a = first, *b = second;
    const int order = compare_vectors(a->low, b->low);
    return order ? order : compare_vectors(a->high, b->high);
}

static void add_edges(FaceEdges *edges, Arena *arena, const Geometry *geometry, double metres)
{
    Vector start = {0, 0, 0};
    for (size_t i = 0; i < geometry->positions.count; i++) {
        const Vector value = position_value(&geometry->positions.items[i]);
        const Vector end = {value.x * metres, value.y * metres, value.z};
        const int order = compare_vectors(start, end);
        if (i > 0 && order != 0)
            ARRAY_PUSH(arena, *edges, order < 0 ? (FaceEdge){start, end} : (FaceEdge){end, start});
        start = end;
    }
    for (size_t i = 0; i < geometry->parts.count; i++)
        add_edges(edges, arena, geometry->parts.items[i], metres);
}

static void remove_twins(FaceEdges *edges)
{
    if (edges->count)
        qsort(edges->items, edges->count, sizeof *edges->items, by_ends);
    size_t kept = 0;
    for (size_t i = 0; i < edges->count; i++) {
        if (kept > 0 && by_ends(&edges->items[kept - 1], &edges->items[i]) == 0)
            kept--;
        else
            edges->items[kept++] = edges->items[i];
    }
    edges->count = kept;
}

static Vector point_along(const FaceEdge *edge, double part)
{
    const Vector a = edge->low, b = edge->high;
    return (Vector){a.x + (b.x - a.x) * part, a.y + (b.y - a.y) * part, a.z + (b.z - a.z) * part};
}

static double distance_to(const FaceEdge *edge, Vector point)
{
    const Vector a = edge->low;
    const Vector way = {edge->high.x - a.x, edge->high.y - a.y, edge->high.z - a.z};
    const double along = (point.x - a.x) * way.x + (point.y - a.y) * way.y + (point.z - a.z) * way.z;
    const double part = along / (way.x * way.x + way.y * way.y + way.z * way.z);
    const Vector nearest = point_along(edge, fmax(0, fmin(1, part)));
    return hypot(hypot(point.x - nearest.x, point.y - nearest.y), point.z - nearest.z);
}

typedef struct SeamSearch {
    const FaceEdge *edges;
    size_t own;
    Vector point;
    bool found;
} SeamSearch;

static void meet_edge(void *user, uint32_t number)
{
    SeamSearch *search = user;
    if (number != search->own && distance_to(&search->edges[number], search->point) <= SEAM_WIDTH)
        search->found = true;
}

static bool find_lone_point(Vector *place, const FaceEdges *edges, const BoxTree *tree, size_t own)
{
    for (int step = 1; step < SAMPLE_STEPS; step++) {
        *place = point_along(&edges->items[own], (double)step / SAMPLE_STEPS);
        SeamSearch search = {edges->items, own, *place, false};
        const BoundingBox window = {place->x, place->y, place->x, place->y};
        box_tree_search(tree, box_widened(window, SEAM_WIDTH), meet_edge, &search);
        if (!search.found)
            return true;
    }
    return false;
}

bool solid_find_opening(Vector *place, Context *context, const Geometry *faces, double metres)
{
    Arena arena = {0};
    FaceEdges edges = {0};
    add_edges(&edges, &arena, faces, metres);
    remove_twins(&edges);
    BoxTree tree = {0};
    for (size_t i = 0; i < edges.count; i++) {
        BoundingBox box = EMPTY_BOX;
        box_add(&box, edges.items[i].low.x, edges.items[i].low.y);
        box_add(&box, edges.items[i].high.x, edges.items[i].high.y);
        box_tree_add(&tree, box, (uint32_t)i);
    }
    if (edges.count)
        box_tree_finish(&tree);
    bool open = false;
    for (size_t i = 0; i < edges.count && !open && !context_failed(context); i++)
        open = find_lone_point(place, &edges, &tree, i);
    if (open)
        *place = (Vector){place->x / metres, place->y / metres, place->z};
    box_tree_free(&tree);
    arena_free(&arena);
    return open;
}
