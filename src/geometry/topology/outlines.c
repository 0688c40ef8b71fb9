/* Collects outlines, finds their edges, and measures them. */
#include "geometry/topology/outlines.h"

#include "base/memory.h"

Outline *outlines_add(Outlines *outlines)
{
    if (outlines->count == outlines->capacity) {
        outlines->capacity = 2 * outlines->capacity + 1;
        outlines->parts = memory_resize(outlines->parts, outlines->capacity * sizeof *outlines->parts);
    }
    Outline *part = &outlines->parts[outlines->count++];
    *part = (Outline){0};
    return part;
}

void outlines_finish(Outlines *outlines)
{
    for (size_t i = 0; i < outlines->count; i++)
        box_tree_add(&outlines->tree, outlines->parts[i].linework.box, (uint32_t)i);
    if (outlines->count)
        box_tree_finish(&outlines->tree);
}

void outlines_free(Outlines *outlines)
{
    for (size_t i = 0; i < outlines->count; i++)
        linework_free(&outlines->parts[i].linework);
    memory_free(outlines->parts);
    box_tree_free(&outlines->tree);
    *outlines = (Outlines){0};
}

typedef struct EdgeSearch {
    const Outlines *outlines;
    const Outline *part;
    BoundingBox window;
    EdgeTest *test;
    void *user;
    bool found;
} EdgeSearch;

static void test_edge(void *user, uint32_t number)
{
    EdgeSearch *search = user;
    if (!search->found)
        search->found = search->test(search->user, search->part, &search->part->linework.edges[number]);
}

static void search_part(void *user, uint32_t number)
{
    EdgeSearch *search = user;
    search->part = &search->outlines->parts[number];
    if (!search->found)
        linework_search(&search->part->linework, search->window, test_edge, search);
}

bool outlines_have_edge(const Outlines *outlines, PlanePoint point, double distance, EdgeTest *test,
                        void *user)
{
    const BoundingBox window = box_widened((BoundingBox){point.x, point.y, point.x, point.y}, distance);
    EdgeSearch search = {.outlines = outlines, .window = window, .test = test, .user = user};
    if (outlines->count)
        box_tree_search(&outlines->tree, window, search_part, &search);
    return search.found;
}

bool outlines_all_edges(Context *context, const Outlines *outlines, EdgeTest *test, void *user)
{
    for (size_t i = 0; i < outlines->count; i++) {
        const Outline *part = &outlines->parts[i];
        for (size_t j = 0; j < part->linework.count; j++)
            if (context_failed(context) || !test(user, part, &part->linework.edges[j]))
                return false;
    }
    return true;
}

typedef struct OwnEdge {
    const Outline *part;
    const Edge *edge;
} OwnEdge;

static bool is_twin(void *user, const Outline *part, const Edge *edge)
{
    const OwnEdge *own = user;
    if (part == own->part || part->type != GEOMETRY_POLYGON || !edge_has_vertex(edge, own->edge->start) ||
        !edge_has_vertex(edge, own->edge->end))
        return false;
    const EdgeRelation relation = edge_contact(own->edge, edge, part->leeway).relation;
    return relation == EDGES_SAME || relation == EDGES_NEARLY_SAME;
}

bool outlines_share_edge(const Outlines *surfaces, const Outline *part, const Edge *edge)
{
    return part->type == GEOMETRY_POLYGON &&
           outlines_have_edge(surfaces, edge->start, 0, is_twin, &(OwnEdge){part, edge});
}

double outlines_length(const Outlines *outlines)
{
    double length = 0;
    for (size_t i = 0; i < outlines->count; i++) {
        const Linework *linework = &outlines->parts[i].linework;
        for (size_t j = 0; j < linework->count; j++) {
            const Edge *edge = &linework->edges[j];
            const double half_turn = 2 * atan(edge->bulge);
            length +=
                point_distance(edge->start, edge->end) * (half_turn == 0 ? 1 : half_turn / sin(half_turn));
        }
    }
    return length;
}

double outlines_area(const Outlines *outlines)
{
    double area = 0;
    for (size_t i = 0; i < outlines->count; i++) {
        const Linework *linework = &outlines->parts[i].linework;
        for (size_t j = 0; j < linework->count && outlines->parts[i].type == GEOMETRY_POLYGON; j++)
            area += linework->edges[j].inside * edge_area(&linework->edges[j], linework->edges[0].start);
    }
    return area;
}

/* A vertex in a forest, whose trees are what the edges so far connect. */
typedef struct Junction {
    struct Junction *parent; /* NULL for a root */
} Junction;

typedef struct FaceCount {
    const Outlines *surfaces;
    Arena arena;
    Map junctions;
    size_t edge_halves; /* an edge that two surfaces share is met twice, and counts half each time */
    size_t joins;
} FaceCount;

static Junction *root_at(FaceCount *count, PlanePoint point)
{
    /* Adding zero makes -0 and 0 the same key. */
    const PlanePoint key = {point.x + 0.0, point.y + 0.0};
    void **slot = map_slot(&count->junctions, KEY_OF(key));
    if (!*slot)
        *slot = ARENA_NEW(&count->arena, Junction);
    Junction *junction = *slot;
    for (; junction->parent; junction = junction->parent)
        if (junction->parent->parent)
            junction->parent = junction->parent->parent;
    return junction;
}

static bool count_edge(void *user, const Outline *part, const Edge *edge)
{
    FaceCount *count = user;
    Junction *start = root_at(count, edge->start), *end = root_at(count, edge->end);
    if (start != end) {
        end->parent = start;
        count->joins++;
    }
    count->edge_halves += outlines_share_edge(count->surfaces, part, edge) ? 1 : 2;
    return true;
}

/* By Euler's formula, each edge either joins two parts of the drawing or closes a face. A face that is no
 * surface is a gap. */
bool outlines_leave_gap(Context *context, const Outlines *surfaces)
{
    FaceCount count = {.surfaces = surfaces};
    outlines_all_edges(context, surfaces, count_edge, &count);
    map_free(&count.junctions);
    arena_free(&count.arena);
    return count.edge_halves / 2 > count.joins + surfaces->count;
}
