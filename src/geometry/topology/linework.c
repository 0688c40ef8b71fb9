/* Collects edges, indexes them, and tells whether a surface holds a point. */
#include "geometry/topology/linework.h"

#include "base/memory.h"

enum {
    MAX_UNINDEXED = 32 /* up to this many edges, looking at each is faster than building a tree */
};

void linework_begin_ring(Linework *linework)
{
    linework->ring_count++;
}

void linework_reserve(Linework *linework, size_t count)
{
    if (count <= linework->capacity)
        return;
    linework->capacity = 2 * count;
    linework->edges = memory_resize(linework->edges, linework->capacity * sizeof *linework->edges);
}

void linework_add(Linework *linework, PlanePoint start, PlanePoint end, double bulge)
{
    if (points_equal(start, end))
        return;
    linework_reserve(linework, linework->count + 1);
    const uint32_t ring = linework->ring_count - 1;
    const bool first = linework->count == 0 || linework->edges[linework->count - 1].ring != ring;
    /* Edges are written to files as they are, so their padding is zeroed too. */
    Edge *edge = memset(&linework->edges[linework->count++], 0, sizeof *edge);
    edge->start = start;
    edge->end = end;
    edge->bulge = bulge;
    edge->ring = ring;
    edge->starts_ring = first;
}

void linework_add_ring(Linework *linework, const Positions *positions)
{
    linework_begin_ring(linework);
    PlanePoint start = {0, 0};
    for (size_t i = 0; i < positions->count; i++) {
        const PlanePoint end = point_of(&positions->items[i]);
        if (i)
            linework_add(linework, start, end, 0);
        start = end;
    }
}

void linework_orient(Linework *linework)
{
    Edge *edges = linework->edges;
    size_t end = 0;
    while (end < linework->count) {
        const size_t first = end;
        double area = 0;
        for (; end < linework->count && edges[end].ring == edges[first].ring; end++)
            area += edge_area(&edges[end], edges[first].start);
        const bool on_left = edges[first].ring == 0 ? area > 0 : area < 0;
        for (size_t i = first; i < end; i++)
            edges[i].inside = on_left ? 1 : -1;
    }
}

void linework_finish(Linework *linework)
{
    linework->box = EMPTY_BOX;
    for (size_t i = 0; i < linework->count; i++) {
        const BoundingBox box = edge_box(&linework->edges[i]);
        linework->box = box_union(linework->box, box);
        if (linework->count > MAX_UNINDEXED)
            box_tree_add(&linework->tree, box, (uint32_t)i);
    }
    if (linework->tree.count)
        box_tree_finish(&linework->tree);
}

void linework_clear(Linework *linework)
{
    linework->count = 0;
    linework->ring_count = 0;
    box_tree_free(&linework->tree);
}

void linework_free(Linework *linework)
{
    box_tree_free(&linework->tree);
    memory_free(linework->edges);
    *linework = (Linework){0};
}

void linework_search(const Linework *linework, BoundingBox window, BoxVisitor *visit, void *user)
{
    if (linework->tree.count) {
        box_tree_search(&linework->tree, window, visit, user);
        return;
    }
    for (size_t i = 0; i < linework->count; i++)
        if (boxes_meet(edge_box(&linework->edges[i]), window))
            visit(user, (uint32_t)i);
}

typedef struct WindingCount {
    const Edge *edges;
    PlanePoint point;
    uint32_t without;
    int winding;
} WindingCount;

static void add_winding(void *user, uint32_t number)
{
    WindingCount *count = user;
    const Edge *edge = &count->edges[number];
    if (edge->ring != count->without)
        count->winding += edge->inside * edge_winding(edge, count->point);
}

bool linework_holds(const Linework *linework, PlanePoint point, uint32_t without)
{
    if (!boxes_meet(linework->box, (BoundingBox){point.x, point.y, point.x, point.y}))
        return false;
    WindingCount count = {linework->edges, point, without, 0};
    linework_search(linework, (BoundingBox){point.x, point.y, INFINITY, point.y}, add_winding, &count);
    return count.winding > 0;
}

Flaw flaw_of_contact(EdgeContact contact)
{
    static const FlawKind kinds[] = {[EDGES_SAME] = FLAW_DOUBLE_EDGE,
                                     [EDGES_TOUCH] = FLAW_LOOSE_VERTEX,
                                     [EDGES_OVERLAP] = FLAW_ARC_OVERLAP,
                                     [EDGES_CROSS] = FLAW_CROSSING};
    return (Flaw){kinds[contact.relation], contact.place, contact.height};
}
