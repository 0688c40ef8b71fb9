/* Decides which parts of the stored graph make up each graph that a query sees, and matches triples in them.
 */
#include "sparql/view.h"

#include "sparql/infer.h"

static void release_views(void *object)
{
    tuple_set_free(&((GraphViews *)object)->names);
}

static bool is_loaded(const Graph *graph, TermId name)
{
    for (size_t i = 0; i < graph->parts.count; i++)
        if (graph->parts.items[i].name == name)
            return true;
    return false;
}

static void choose_names(TupleSet *chosen, Execution *execution, const TermList *names)
{
    for (size_t i = 0; i < names->count && execution_goes_on(execution); i++) {
        const TermId name = execution_id(execution, names->items[i]);
        if (tuple_set_add(chosen, &name) && !is_loaded(execution->graph, name))
            report_warning(execution->context, execution->workspace.place,
                           "no graph <%.*s> is loaded, so it counts as empty; FROM chooses among the loaded "
                           "graphs, and opens nothing",
                           TEXT_SHOWN(names->items[i]->text));
    }
}

/* NULL if all parts are chosen. */
static const bool *sets_with(Arena *arena, const Graph *graph, const bool *chosen_parts)
{
    if (!memchr(chosen_parts, false, graph->parts.count))
        return NULL;
    bool *sets = arena_zeroed(arena, graph->sets.count * sizeof *sets);
    for (size_t i = 0; i < graph->sets.count; i++)
        for (size_t j = 0; j < graph->sets.items[i].count; j++)
            if (chosen_parts[graph->sets.items[i].parts[j]])
                sets[i] = true;
    return sets;
}

static void choose_by_name(GraphViews *views, bool *in_default, Execution *execution, const TermList *from,
                           const TermList *from_named)
{
    const Graph *graph = execution->graph;
    TupleSet default_names = {.width = 1};
    choose_names(&default_names, execution, from);
    choose_names(&views->names, execution, from_named);
    for (size_t i = 0; i < graph->parts.count; i++) {
        const TermId *name = &graph->parts.items[i].name;
        const size_t named = tuple_set_find(&views->names, name);
        in_default[i] = tuple_set_find(&default_names, name) != NO_TUPLE;
        views->part_views[i] = named == NO_TUPLE ? 0 : (uint32_t)named + 1;
    }
    tuple_set_free(&default_names);
}

static void choose_all(GraphViews *views, bool *in_default, const Execution *execution)
{
    const bool is_apart = execution->settings->has_own_default_graph;
    for (size_t i = 0; i < execution->graph->parts.count; i++) {
        const GraphPart *part = &execution->graph->parts.items[i];
        in_default[i] = !is_apart || part->is_implicit;
        if (part->triple_count && (!is_apart || !part->is_implicit))
            views->part_views[i] = (uint32_t)tuple_set_number(&views->names, &part->name) + 1;
    }
}

void views_open(Execution *execution)
{
    Arena *arena = &execution->arena;
    const Graph *graph = execution->graph;
    const QuerySettings *settings = execution->settings;
    const Syntax *syntax = execution->syntax;
    GraphViews *views = execution_keep(execution, sizeof *views, release_views);
    bool *in_default = arena_zeroed(arena, graph->parts.count * sizeof *in_default);
    views->names.width = 1;
    views->part_views = arena_zeroed(arena, graph->parts.count * sizeof *views->part_views);
    if (settings->from.count || settings->from_named.count)
        choose_by_name(views, in_default, execution, &settings->from, &settings->from_named);
    else if (syntax->from.count || syntax->from_named.count)
        choose_by_name(views, in_default, execution, &syntax->from, &syntax->from_named);
    else
        choose_all(views, in_default, execution);
    views->default_sets = sets_with(arena, graph, in_default);
    views->count = views->names.count + 1;
    views->all = arena_zeroed(arena, views->count * sizeof *views->all);
    for (uint32_t i = 1; i < views->count; i++)
        views->all[i] = (GraphView){i, *tuple_set_at(&views->names, i - 1)};
    execution->views = views;
    execution->view = &views->all[0];
}

const GraphView *views_find(const GraphViews *views, TermId name)
{
    const size_t number = tuple_set_find(&views->names, &name);
    return number == NO_TUPLE ? NULL : &views->all[number + 1];
}

static bool has_set(const Execution *execution, const GraphView *view, uint32_t number)
{
    const GraphViews *views = execution->views;
    if (view->number == 0)
        return !views->default_sets || views->default_sets[number];
    const PartSet *set = &execution->graph->sets.items[number];
    for (size_t i = 0; i < set->count; i++)
        if (views->part_views[set->parts[i]] == view->number)
            return true;
    return false;
}

bool view_match_stated(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user)
{
    const GraphView *view = execution->view;
    for (TripleCursor cursor = graph_match(execution->graph, pattern); cursor_next(&cursor);) {
        if (!execution_goes_on(execution))
            return false;
        if (has_set(execution, view, cursor.set) && !visit(user, cursor.triple))
            return false;
    }
    return true;
}

bool view_match(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user)
{
    if (execution->hierarchy)
        return infer_match(execution, pattern, visit, user);
    return view_match_stated(execution, pattern, visit, user);
}

bool view_has_stated(Execution *execution, IdTriple pattern)
{
    for (TripleCursor cursor = graph_match(execution->graph, pattern); cursor_next(&cursor);)
        if (has_set(execution, execution->view, cursor.set))
            return true;
    return false;
}
