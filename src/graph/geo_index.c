/* Sorts boxes into groups, and makes a graph's index from its stored boxes or else from its literals. */
#include "graph/geo_index.h"

#include "base/memory.h"

GeoIndex *geo_index_new(void)
{
    return memory_zeroed(1, sizeof(GeoIndex));
}

static GeoGroup *group_for(GeoIndex *index, Text crs)
{
    void **slot = map_slot(&index->groups_by_crs, crs);
    if (!*slot) {
        GeoGroup *group = ARENA_NEW(&index->arena, GeoGroup);
        group->crs = arena_text(&index->arena, crs);
        ARRAY_PUSH(&index->arena, index->groups, group);
        *slot = group;
    }
    return *slot;
}

/* A line from longitude 179 to -179 crosses the antimeridian, and so leaves the box of its vertices. If the
 * numbers are no longitudes after all, the wider box does no harm. */
static void reach_antimeridian(double *low, double *high)
{
    if (*high - *low > 180 && *low >= -360 && *high <= 360) {
        *low = fmin(*low, -180);
        *high = fmax(*high, 180);
    }
}

void geo_index_add_box(GeoIndex *index, const GeometryBox *box)
{
    if (box->kind != BOX_PLACED) {
        id_list_add(box->kind == BOX_EMPTY ? &index->empty : &index->malformed, box->id);
        return;
    }
    BoundingBox bounds = box->box;
    reach_antimeridian(&bounds.x0, &bounds.x1);
    reach_antimeridian(&bounds.y0, &bounds.y1);
    box_tree_add(&group_for(index, box->crs)->tree, bounds, box->id);
}

void geo_index_finish(GeoIndex *index)
{
    for (size_t i = 0; i < index->groups.count; i++)
        box_tree_finish(&index->groups.items[i]->tree);
}

void geo_index_free(GeoIndex *index)
{
    if (!index)
        return;
    for (size_t i = 0; i < index->groups.count; i++)
        box_tree_free(&index->groups.items[i]->tree);
    memory_free(index->is_held);
    id_list_free(&index->empty);
    id_list_free(&index->malformed);
    map_free(&index->groups_by_crs);
    arena_free(&index->arena);
    memory_free(index);
}

static void take_box(void *user, const GeometryBox *box)
{
    GeoIndex *index = user;
    if (box->kind != BOX_MALFORMED)
        index->is_held[box->id / CHAR_BIT] |= (uint8_t)(1U << box->id % CHAR_BIT);
    geo_index_add_box(index, box);
}

static void scan_literals(GeoIndex *index, const Graph *graph, Context *context)
{
    BoxScanner *scanner = box_scanner_new();
    for (TermId id = 1; id <= graph->term_count; id++) {
        const StoredTerm term = graph->methods->term(graph, id);
        if (!form_is_geometry(term.form))
            continue;
        if (context_failed(context))
            break;
        const GeometryBox box = box_scanner_scan(scanner, id, term);
        take_box(index, &box);
    }
    box_scanner_free(scanner);
}

/* A store may know terms that no triple has any longer, and those deserve no warning. */
static void drop_unused(IdList *ids, const Graph *graph)
{
    size_t kept = 0;
    for (size_t i = 0; i < ids->count; i++)
        if (graph_count(graph, (IdTriple){{NO_TERM, NO_TERM, ids->items[i]}}))
            ids->items[kept++] = ids->items[i];
    ids->count = kept;
}

static GeoIndex *index_graph(const Graph *graph, Context *context)
{
    GeoIndex *index = geo_index_new();
    index->is_held = memory_zeroed(graph->term_count / CHAR_BIT + 1, 1);
    if (graph->methods->geometry_boxes)
        graph->methods->geometry_boxes(graph, take_box, index);
    else
        scan_literals(index, graph, context);
    drop_unused(&index->malformed, graph);
    geo_index_finish(index);
    if (graph_check(graph, context) && !context_failed(context))
        return index;
    geo_index_free(index);
    return NULL;
}

const GeoIndex *graph_geo_index(const Graph *graph, Context *context)
{
    LazyGeoIndex *lazy = graph->geo_index;
    pthread_mutex_lock(&lazy->mutex);
    if (!lazy->index)
        lazy->index = index_graph(graph, context);
    const GeoIndex *index = lazy->index;
    pthread_mutex_unlock(&lazy->mutex);
    return index;
}
