/* Lists and drops the graphs of an embedded store. To the user, an implicit and an explicit part of one name
 * are one graph. */
#include "graph/store.h"

#include <okstra2rdf/store.h>

/* A triple that both parts of a name have counts once. */
static void list_graphs(Context *context, const Graph *graph, o2r_graph_handler *handler, void *user)
{
    Arena arena = {0};
    TupleSet names = {.width = 1};
    size_t *numbers = arena_alloc(&arena, graph->parts.count * sizeof *numbers); /* of each part's name */
    Strings texts = {0};
    for (size_t part = 0; part < graph->parts.count; part++) {
        numbers[part] = tuple_set_number(&names, &graph->parts.items[part].name);
        if (names.count > texts.count)
            ARRAY_PUSH(&arena, texts, graph_part_name(&arena, graph, part));
    }
    uint64_t *counts = arena_zeroed(&arena, names.count * sizeof *counts);
    size_t *last_set = arena_zeroed(&arena, names.count * sizeof *last_set); /* that was counted, plus one */
    for (size_t set = 0; set < graph->sets.count; set++) {
        for (size_t i = 0; i < graph->sets.items[set].count; i++) {
            const size_t number = numbers[graph->sets.items[set].parts[i]];
            if (last_set[number] != set + 1)
                counts[number] += store_file_set_size(graph, set);
            last_set[number] = set + 1;
        }
    }
    for (size_t i = 0; i < texts.count && graph_check(graph, context); i++)
        handler(user, texts.items[i], counts[i]);
    tuple_set_free(&names);
    arena_free(&arena);
}

o2r_status o2r_store_list(o2r_context *context, const char *path, o2r_graph_handler *handler, void *user)
{
    Graph *graph = store_file_open(context, path);
    if (graph)
        list_graphs(context, graph, handler, user);
    graph_free(graph);
    return context_end_call(context);
}

o2r_status o2r_store_drop(o2r_context *context, const char *path, const char *const *graphs, size_t count)
{
    store_file_change(context, path, &(StoreChange){.dropped = graphs, .dropped_count = count});
    return context_end_call(context);
}
