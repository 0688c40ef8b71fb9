/* Runs a chain of steps, and those steps that only match triples or steer other chains. */
#include "sparql/portable/portable.h"
#include "sparql/run/run.h"

typedef struct TripleJoin {
    Execution *execution;
    const Step *step;
    Sequel sequel;
} TripleJoin;

typedef struct Finder {
    Taker taker;
    bool has_found;
} Finder;

/* Stands between a branch and what follows its step. */
typedef struct BranchEnd {
    Taker taker;
    const Step *step;
    Sequel sequel;
    bool has_found;         /* for OPTIONAL */
    const GraphView *outer; /* for GRAPH */
} BranchEnd;

static bool take_sequel(Execution *execution, Taker *taker)
{
    const Sequel *sequel = (Sequel *)taker;
    return steps_run(execution, sequel->next, sequel->then);
}

Sequel sequel_of(const Step *step, Taker *then)
{
    return (Sequel){{take_sequel}, step->next, then};
}

void *step_state(Execution *execution, const Step *step, size_t size, void (*release)(void *state))
{
    if (!*step->state)
        *step->state =
            release ? execution_keep(execution, size, release) : arena_zeroed(&execution->arena, size);
    return *step->state;
}

bool steps_go_on_with(Execution *execution, const Slot *slots, const TermId *values, size_t count,
                      const Sequel *sequel)
{
    TermId *row = execution->row;
    Variable bound[MOST_SLOTS];
    size_t bound_count = 0;
    bool fits = true;
    for (size_t i = 0; i < count && fits; i++) {
        const Variable variable = slots[i].variable;
        if (values[i] == NO_TERM)
            continue;
        if (variable == NO_VARIABLE) {
            fits = slots[i].constant == values[i] || slots[i].constant == NO_TERM;
        } else if (row[variable] == NO_TERM) {
            row[variable] = values[i];
            bound[bound_count++] = variable;
        } else {
            fits = row[variable] == values[i];
        }
    }
    const bool goes_on = !fits || steps_run(execution, sequel->next, sequel->then);
    for (size_t i = 0; i < bound_count; i++)
        row[bound[i]] = NO_TERM;
    return goes_on;
}

static IdTriple pattern_of(const Execution *execution, const Step *step)
{
    return (IdTriple){{slot_value(execution, step->slots[SUBJECT]),
                       slot_value(execution, step->slots[PREDICATE]),
                       slot_value(execution, step->slots[OBJECT])}};
}

static bool join_triple(void *user, IdTriple triple)
{
    const TripleJoin *join = user;
    return steps_go_on_with(join->execution, join->step->slots, triple.ids, POSITION_COUNT, &join->sequel);
}

static bool run_triple(Execution *execution, const Step *step, Taker *then)
{
    TripleJoin join = {execution, step, sequel_of(step, then)};
    if (step->portable)
        return portable_match(execution, step->portable, pattern_of(execution, step), join_triple, &join);
    return view_match(execution, pattern_of(execution, step), join_triple, &join);
}

/* Two parts can be one named graph, if one of them is implicit. */
static bool is_first_of_its_view(const GraphViews *views, const PartSet *set, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (views->part_views[set->parts[i]] == views->part_views[set->parts[index]])
            return false;
    return true;
}

static bool run_quad(Execution *execution, const Step *step, Taker *then)
{
    const GraphViews *views = execution->views;
    const Slot slots[] = {step->slots[SUBJECT], step->slots[PREDICATE], step->slots[OBJECT], step->name};
    const Sequel sequel = sequel_of(step, then);
    const TermId wanted = slot_value(execution, step->name);
    for (TripleCursor cursor = graph_match(execution->graph, pattern_of(execution, step));
         cursor_next(&cursor);) {
        const PartSet *set = &execution->graph->sets.items[cursor.set];
        const TermId *ids = cursor.triple.ids;
        for (size_t i = 0; i < set->count; i++) {
            const TermId name = views->all[views->part_views[set->parts[i]]].name;
            if (!execution_goes_on(execution))
                return false;
            if (name == NO_TERM || (wanted != NO_TERM && name != wanted) ||
                !is_first_of_its_view(views, set, i))
                continue;
            const TermId values[] = {ids[SUBJECT], ids[PREDICATE], ids[OBJECT], name};
            if (!steps_go_on_with(execution, slots, values, MOST_SLOTS, &sequel))
                return false;
        }
    }
    return true;
}

static bool run_bind(Execution *execution, const Step *step, Taker *then)
{
    const Sequel sequel = sequel_of(step, then);
    if (step->begins_solution)
        execution->workspace.solution++;
    const TermId value = formula_id(execution, step->formula);
    return steps_go_on_with(execution, &(Slot){NO_TERM, step->variable}, &value, 1, &sequel);
}

static bool run_union(Execution *execution, const Step *step, Taker *then)
{
    Sequel sequel = sequel_of(step, then);
    for (size_t i = 0; i < step->branches.count; i++)
        if (!steps_run(execution, step->branches.items[i], step->next ? &sequel.taker : then))
            return false;
    return true;
}

static bool take_optional(Execution *execution, Taker *taker)
{
    BranchEnd *end = (BranchEnd *)taker;
    end->has_found = true;
    return take_sequel(execution, &end->sequel.taker);
}

static bool run_optional(Execution *execution, const Step *step, Taker *then)
{
    BranchEnd end = {{take_optional}, step, sequel_of(step, then), .has_found = false};
    return steps_run(execution, step->branches.items[0], &end.taker) &&
           (end.has_found || steps_run(execution, step->next, then));
}

static bool take_first(Execution *execution, Taker *taker)
{
    (void)execution;
    ((Finder *)taker)->has_found = true;
    return false;
}

bool steps_have_solution(Execution *execution, const Step *step)
{
    Finder finder = {{take_first}, false};
    steps_run(execution, step, &finder.taker);
    return finder.has_found;
}

/* The state of a STEP_SCOPE has the outer value of each of its variables, and after those the inner ones. */
static bool leave_scope(Execution *execution, Taker *taker)
{
    BranchEnd *end = (BranchEnd *)taker;
    const Variables *hidden = &end->step->variables;
    TermId *row = execution->row, *outer = *end->step->state, *inner = outer + hidden->count;
    for (size_t i = 0; i < hidden->count; i++) {
        inner[i] = row[hidden->items[i]];
        if (inner[i] != NO_TERM && outer[i] != NO_TERM && inner[i] != outer[i])
            return true;
    }
    for (size_t i = 0; i < hidden->count; i++)
        if (outer[i] != NO_TERM)
            row[hidden->items[i]] = outer[i];
    const bool goes_on = take_sequel(execution, &end->sequel.taker);
    for (size_t i = 0; i < hidden->count; i++)
        row[hidden->items[i]] = inner[i];
    return goes_on;
}

static bool run_scope(Execution *execution, const Step *step, Taker *then)
{
    const Variables *hidden = &step->variables;
    TermId *row = execution->row,
           *outer = step_state(execution, step, 2 * hidden->count * sizeof *outer, NULL);
    BranchEnd end = {{leave_scope}, step, .sequel = sequel_of(step, then)};
    for (size_t i = 0; i < hidden->count; i++) {
        outer[i] = row[hidden->items[i]];
        row[hidden->items[i]] = execution->substituted ? execution->substituted[hidden->items[i]] : NO_TERM;
    }
    const bool goes_on = steps_run(execution, step->branches.items[0], &end.taker);
    for (size_t i = 0; i < hidden->count; i++)
        row[hidden->items[i]] = outer[i];
    return goes_on;
}

static bool leave_graph(Execution *execution, Taker *taker)
{
    const BranchEnd *end = (BranchEnd *)taker;
    const GraphView *inner = execution->view;
    execution->view = end->outer;
    const bool goes_on = steps_go_on_with(execution, &end->step->name, &inner->name, 1, &end->sequel);
    execution->view = inner;
    return goes_on;
}

static bool run_graph(Execution *execution, const Step *step, Taker *then)
{
    const GraphViews *views = execution->views;
    const TermId name = slot_value(execution, step->name);
    const GraphView *first = name == NO_TERM ? &views->all[1] : views_find(views, name);
    if (!first)
        return true;
    const GraphView *beyond = name == NO_TERM ? views->all + views->count : first + 1;
    BranchEnd end = {{leave_graph}, step, sequel_of(step, then), .outer = execution->view};
    bool goes_on = true;
    for (const GraphView *view = first; view < beyond && goes_on; view++) {
        execution->view = view;
        goes_on = steps_run(execution, step->branches.items[0], &end.taker);
    }
    execution->view = end.outer;
    return goes_on;
}

static void release_pairs(void *pairs)
{
    tuple_set_free(pairs);
}

static bool take_distinct(Execution *execution, Taker *taker)
{
    BranchEnd *end = (BranchEnd *)taker;
    const TermId pair[] = {slot_value(execution, end->step->slots[SUBJECT]),
                           slot_value(execution, end->step->slots[OBJECT])};
    return !tuple_set_add(*end->step->state, pair) || take_sequel(execution, &end->sequel.taker);
}

static bool run_distinct(Execution *execution, const Step *step, Taker *then)
{
    TupleSet *pairs = step_state(execution, step, sizeof *pairs, release_pairs);
    BranchEnd end = {{take_distinct}, step, .sequel = sequel_of(step, then)};
    pairs->width = 2;
    tuple_set_clear(pairs);
    return steps_run(execution, step->branches.items[0], &end.taker);
}

bool steps_run(Execution *execution, const Step *step, Taker *then)
{
    if (!execution_goes_on(execution))
        return false;
    if (!step)
        return then->take(execution, then);
    switch (step->kind) {
    case STEP_TRIPLE:
        return run_triple(execution, step, then);
    case STEP_QUAD:
        return run_quad(execution, step, then);
    case STEP_PATH:
        return path_run(execution, step, then);
    case STEP_FILTER:
        return !formula_is_true(execution, step->formula) || steps_run(execution, step->next, then);
    case STEP_BIND:
        return run_bind(execution, step, then);
    case STEP_TABLE:
        return table_join(execution, step, then);
    case STEP_NEARBY:
        return nearby_run(execution, step, then);
    case STEP_ROUTE:
        return route_run(execution, step, then);
    case STEP_UNION:
        return run_union(execution, step, then);
    case STEP_OPTIONAL:
        return run_optional(execution, step, then);
    case STEP_MINUS:
        return steps_have_solution(execution, step->branches.items[0]) ||
               steps_run(execution, step->next, then);
    case STEP_MINUS_TABLE:
        return table_subtract(execution, step, then);
    case STEP_SCOPE:
        return run_scope(execution, step, then);
    case STEP_GRAPH:
        return run_graph(execution, step, then);
    case STEP_DISTINCT:
        return run_distinct(execution, step, then);
    }
    return false;
}
