/* Puts the segments of a line in order. A line lists them in any order, and may touch itself or have segments
 * without length. So its course is a trail that uses every edge once, which Hierholzer's algorithm finds. */
#include "readers/step/reader.h"

#include <stdlib.h>

typedef struct Junction {
    InstanceId point;
    size_t edge;
} Junction;

typedef struct Trails {
    const CteEdge *edges;
    size_t count;
    Junction *starts; /* sorted */
    size_t *taken;    /* for the first of a point's starts: how many of them the trail has left by */
    size_t *stack;
    CteEdge *ordered;
    size_t done;
} Trails;

static int compare_junctions(const void *a, const void *b)
{
    const Junction *first = a, *second = b;
    if (first->point != second->point)
        return first->point < second->point ? -1 : 1;
    if (first->edge != second->edge)
        return first->edge < second->edge ? -1 : 1;
    return 0;
}

static Junction *sorted_junctions(Arena *arena, const CteEdge *edges, size_t count, bool ends)
{
    Junction *junctions = arena_alloc(arena, count * sizeof *junctions);
    for (size_t i = 0; i < count; i++)
        junctions[i] = (Junction){ends ? edges[i].to : edges[i].from, i};
    qsort(junctions, count, sizeof *junctions, compare_junctions);
    return junctions;
}

static size_t count_below(const Junction *junctions, size_t count, uint64_t point)
{
    size_t low = 0;
    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        if (junctions[middle].point < point)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

static size_t count_at(const Junction *junctions, size_t count, InstanceId point)
{
    return count_below(junctions, count, (uint64_t)point + 1) - count_below(junctions, count, point);
}

/* An unused edge from the point, or SIZE_MAX. */
static size_t leave(Trails *trails, InstanceId point)
{
    const size_t first = count_below(trails->starts, trails->count, point);
    const size_t next = first < trails->count ? first + trails->taken[first] : first;
    if (next == trails->count || trails->starts[first].point != point || trails->starts[next].point != point)
        return SIZE_MAX;
    trails->taken[first]++;
    return trails->starts[next].edge;
}

/* Walks from `start` until it is stuck, and then backs up, taking any unused edge on the way. The edges come
 * off the stack last first, so they are reversed at the end. */
static void follow(Trails *trails, InstanceId start)
{
    const size_t first = trails->done;
    for (size_t depth = 0;;) {
        const size_t edge = leave(trails, depth ? trails->edges[trails->stack[depth - 1]].to : start);
        if (edge != SIZE_MAX)
            trails->stack[depth++] = edge;
        else if (depth)
            trails->ordered[trails->done++] = trails->edges[trails->stack[--depth]];
        else
            break;
    }
    for (size_t low = first, high = trails->done; low + 1 < high; low++, high--) {
        const CteEdge swapped = trails->ordered[low];
        trails->ordered[low] = trails->ordered[high - 1];
        trails->ordered[high - 1] = swapped;
    }
}

void cte_order_edges(Arena *arena, CteEdge *edges, size_t count)
{
    size_t joined = 1;
    while (joined < count && edges[joined - 1].to == edges[joined].from)
        joined++;
    if (joined >= count)
        return;
    Trails trails = {.edges = edges,
                     .count = count,
                     .starts = sorted_junctions(arena, edges, count, false),
                     .taken = arena_zeroed(arena, count * sizeof(size_t)),
                     .stack = arena_alloc(arena, count * sizeof(size_t)),
                     .ordered = arena_alloc(arena, count * sizeof(CteEdge))};
    const Junction *ends = sorted_junctions(arena, edges, count, true);
    for (size_t i = 0; i < count; i++)
        /* An open trail starts at a point that more edges leave than reach. */
        if (count_at(trails.starts, count, edges[i].from) > count_at(ends, count, edges[i].from))
            follow(&trails, edges[i].from);
    /* What is left is closed, and starts with its first segment. */
    for (size_t i = 0; i < count; i++)
        follow(&trails, edges[i].from);
    memcpy(edges, trails.ordered, count * sizeof *edges);
}
