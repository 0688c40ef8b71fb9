/* What all back ends of the graph share: choosing the order for a pattern, and reading a range run by run. */
#include "graph/graph.h"

#include "base/memory.h"
#include "graph/geo_index.h"

void *graph_new(const GraphMethods *methods, size_t size)
{
    Graph *graph = memory_zeroed(1, size);
    graph->methods = methods;
    graph->geo_index = memory_zeroed(1, sizeof *graph->geo_index);
    pthread_mutex_init(&graph->geo_index->mutex, NULL);
    return graph;
}

void graph_free(Graph *graph)
{
    if (!graph)
        return;
    graph->methods->destroy(graph);
    geo_index_free(graph->geo_index->index);
    pthread_mutex_destroy(&graph->geo_index->mutex);
    memory_free(graph->geo_index);
    arena_free(&graph->arena);
    memory_free(graph);
}

bool graph_check(const Graph *graph, Context *context)
{
    const char *failure = atomic_load(&graph->failure);
    return !failure || report_error(context, O2R_BAD_INPUT, (Place){graph->file, 0}, "%s", failure);
}

Term graph_name_term(Text name)
{
    if (text_starts_with(name, "_:"))
        return (Term){.kind = TERM_BLANK, .text = text_from(name, strlen("_:"))};
    return term_iri(NULL, name);
}

const char *graph_part_name(Arena *arena, const Graph *graph, size_t part)
{
    const Term name = graph_term(graph, graph->parts.items[part].name);
    return arena_printf(arena, "%s%s", name.kind == TERM_BLANK ? "_:" : "", name.text.data);
}

bool graph_has_several_names(const Graph *graph)
{
    for (size_t i = 1; i < graph->parts.count; i++)
        if (graph->parts.items[i].name != graph->parts.items[0].name)
            return true;
    return false;
}

/* The order in which the pattern's known ids come first. */
static TripleOrder order_for(IdTriple pattern)
{
    const TermId *ids = pattern.ids;
    if (ids[SUBJECT])
        return ids[OBJECT] && !ids[PREDICATE] ? ORDER_OSP : ORDER_SPO;
    if (ids[PREDICATE])
        return ORDER_POS;
    return ids[OBJECT] ? ORDER_OSP : ORDER_SPO;
}

TripleRange graph_range(const Graph *graph, IdTriple pattern)
{
    const TripleOrder order = order_for(pattern);
    const TripleKey key = triple_key(pattern, order);
    size_t length = 0;
    for (; length < POSITION_COUNT && key.ids[length] != NO_TERM; length++)
        if (key.ids[length] > graph->term_count)
            return (TripleRange){order, 0, 0};
    if (length == 0)
        return (TripleRange){order, 0, graph->triple_count};
    return graph->methods->range(graph, order, key, length);
}

bool graph_uses_term(const Graph *graph, TermId id)
{
    for (size_t position = 0; position < POSITION_COUNT && id != NO_TERM; position++) {
        IdTriple pattern = {{0}};
        pattern.ids[position] = id;
        if (graph_count(graph, pattern) > 0)
            return true;
    }
    return false;
}

bool cursor_refill(TripleCursor *cursor)
{
    TripleRange *rest = &cursor->rest;
    if (rest->begin >= rest->end)
        return false;
    cursor->run = cursor->graph->methods->run(cursor->graph, rest->order, rest->begin);
    if (cursor->run.count > rest->end - rest->begin)
        cursor->run.count = rest->end - rest->begin;
    rest->begin += cursor->run.count;
    return cursor->run.count > 0;
}
