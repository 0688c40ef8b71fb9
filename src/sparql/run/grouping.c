/* Groups solutions by their keys, and folds each into the aggregates of its group as it comes. */
#include "sparql/run/run.h"

enum {
    MOST_ARGUMENTS = 4 /* of any aggregate function */
};

typedef struct Grouper {
    Taker taker;
    const SelectPlan *plan;
    Arena arena;
    TupleSet keys;
    ARRAY(char *) states; /* for each group, those of all aggregates in a row */
    size_t *offsets;      /* of each aggregate's state, and the size of all at the end */
    TupleSet *seen;       /* for each aggregate with DISTINCT: a group's number, and what it has had */
    IdList tuple;
} Grouper;

static size_t state_size(const AggregateCall *call)
{
    const size_t size = call->function ? call->function->state_size : sizeof(int64_t);
    return (size + sizeof(void *) - 1) / sizeof(void *) * sizeof(void *);
}

static void grouper_init(Grouper *grouper)
{
    const SelectPlan *plan = grouper->plan;
    const size_t count = plan->aggregates.count;
    grouper->keys.width = plan->select->keys.count;
    grouper->offsets = arena_zeroed(&grouper->arena, (count + 1) * sizeof *grouper->offsets);
    grouper->seen = arena_zeroed(&grouper->arena, count * sizeof *grouper->seen);
    for (size_t i = 0; i < count; i++) {
        const AggregateCall *call = plan->aggregates.items[i].call;
        grouper->offsets[i + 1] = grouper->offsets[i] + state_size(call);
        grouper->seen[i].width = 1 + (call->arguments.count ? 1 : plan->visible.count);
    }
    id_list_reserve(&grouper->tuple, 1);
}

static void grouper_free(Grouper *grouper)
{
    for (size_t i = 0; i < grouper->plan->aggregates.count; i++) {
        const AggregateFunction *function = grouper->plan->aggregates.items[i].call->function;
        for (size_t group = 0; function && function->release && group < grouper->states.count; group++)
            function->release(grouper->states.items[group] + grouper->offsets[i]);
        tuple_set_free(&grouper->seen[i]);
    }
    tuple_set_free(&grouper->keys);
    id_list_free(&grouper->tuple);
    arena_free(&grouper->arena);
}

static size_t find_group(Grouper *grouper, const Execution *execution)
{
    const Select *select = grouper->plan->select;
    grouper->tuple.count = 0;
    for (size_t i = 0; i < select->keys.count; i++)
        id_list_add(&grouper->tuple, execution->row[select->keys.items[i].variable]);
    const size_t group = tuple_set_number(&grouper->keys, grouper->tuple.items);
    if (group == grouper->states.count)
        ARRAY_PUSH(&grouper->arena, grouper->states,
                   arena_zeroed(&grouper->arena, grouper->offsets[select->aggregates.count]));
    return group;
}

static bool is_new_solution(Grouper *grouper, const Execution *execution, size_t index, size_t group)
{
    const Variables *visible = &grouper->plan->visible;
    grouper->tuple.count = 0;
    id_list_add(&grouper->tuple, (TermId)group);
    for (size_t i = 0; i < visible->count; i++)
        id_list_add(&grouper->tuple, execution->row[visible->items[i]]);
    return tuple_set_add(&grouper->seen[index], grouper->tuple.items);
}

static bool counts(Grouper *grouper, Execution *execution, size_t index, size_t group)
{
    const AggregatePlan *aggregate = &grouper->plan->aggregates.items[index];
    if (aggregate->arguments.count == 0)
        return !aggregate->call->is_distinct || is_new_solution(grouper, execution, index, group);
    const TermId id = formula_id(execution, aggregate->arguments.items[0]);
    return id != NO_TERM && (!aggregate->call->is_distinct ||
                             tuple_set_add(&grouper->seen[index], (TermId[]){(TermId)group, id}));
}

static void fold(Grouper *grouper, Execution *execution, size_t index, size_t group, void *state)
{
    const AggregatePlan *aggregate = &grouper->plan->aggregates.items[index];
    const AggregateFunction *function = aggregate->call->function;
    const size_t count = aggregate->arguments.count;
    Operand arguments[MOST_ARGUMENTS] = {{.type = OPERAND_NONE}};
    for (size_t i = 0; i < count; i++)
        formula_evaluate(&arguments[i], execution, aggregate->arguments.items[i]);
    if (!aggregate->call->is_distinct ||
        tuple_set_add(&grouper->seen[index],
                      (TermId[]){(TermId)group, execution_id_of_operand(execution, &arguments[0])}))
        function->add(state, function->variant, &(Call){&execution->workspace, NULL, arguments, count});
    formulas_release(execution);
}

static bool take_solution(Execution *execution, Taker *taker)
{
    Grouper *grouper = (Grouper *)taker;
    const size_t group = find_group(grouper, execution);
    execution->workspace.solution++;
    for (size_t i = 0; i < grouper->plan->aggregates.count; i++) {
        void *state = grouper->states.items[group] + grouper->offsets[i];
        if (grouper->plan->aggregates.items[i].call->function)
            fold(grouper, execution, i, group, state);
        else if (counts(grouper, execution, i, group))
            (*(int64_t *)state)++;
    }
    return true;
}

static TermId finish(Execution *execution, const AggregateFunction *function, void *state)
{
    Operand result = {.type = OPERAND_NONE};
    if (!function)
        result = operand_integer(*(const int64_t *)state);
    else if (!function->finish(&result, state, function->variant, &execution->workspace))
        result.type = OPERAND_NONE;
    const TermId id = result.type == OPERAND_NONE ? NO_TERM : execution_id_of_operand(execution, &result);
    formulas_release(execution);
    return id;
}

static bool take_groups(const Grouper *grouper, Execution *execution, Taker *then)
{
    const Select *select = grouper->plan->select;
    const size_t row_size = execution->variables.count * sizeof(TermId);
    TermId *outer = execution->row;
    bool goes_on = true;
    Arena arena = {0};
    execution->row = memcpy(arena_alloc(&arena, row_size), outer, row_size);
    for (size_t group = 0; group < grouper->states.count && goes_on; group++) {
        for (size_t i = 0; i < select->keys.count; i++)
            execution->row[select->keys.items[i].variable] = tuple_set_at(&grouper->keys, group)[i];
        for (size_t i = 0; i < select->aggregates.count; i++)
            execution->row[select->aggregates.items[i].variable] =
                finish(execution, select->aggregates.items[i].function,
                       grouper->states.items[group] + grouper->offsets[i]);
        goes_on = execution_goes_on(execution) && then->take(execution, then);
    }
    execution->row = outer;
    arena_free(&arena);
    return goes_on;
}

bool grouping_run(Execution *execution, const SelectPlan *plan, Taker *then)
{
    Grouper grouper = {{take_solution}, .plan = plan};
    grouper_init(&grouper);
    /* Without GROUP BY there is one group even if there are no solutions. */
    if (plan->select->keys.count == 0)
        find_group(&grouper, execution);
    const bool goes_on =
        steps_run(execution, plan->where, &grouper.taker) && take_groups(&grouper, execution, then);
    grouper_free(&grouper);
    return goes_on;
}
