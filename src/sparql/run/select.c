/* Takes the solutions of a pattern through the stages of a SELECT: grouping, HAVING and AS, ORDER BY,
 * DISTINCT, OFFSET and LIMIT. */
#include "sparql/run/run.h"

/* The last stage, which applies DISTINCT, OFFSET and LIMIT. */
typedef struct Slicer {
    Taker taker;
    const Select *select;
    Taker *then;
    TupleSet seen;
    IdList cells;
    uint64_t skipped;
    uint64_t passed;
} Slicer;

static bool is_new(Slicer *slicer, const Execution *execution)
{
    const Variables *columns = &slicer->select->columns;
    slicer->cells.count = 0;
    for (size_t i = 0; i < columns->count; i++)
        id_list_add(&slicer->cells, execution->row[columns->items[i]]);
    return tuple_set_add(&slicer->seen, slicer->cells.items);
}

static bool slice(Execution *execution, Taker *taker)
{
    Slicer *slicer = (Slicer *)taker;
    if (slicer->select->is_distinct && !is_new(slicer, execution))
        return true;
    if (slicer->skipped < slicer->select->offset) {
        slicer->skipped++;
        return true;
    }
    slicer->passed++;
    return slicer->then->take(execution, slicer->then) && slicer->passed < slicer->select->limit;
}

static bool run_unsorted(Execution *execution, const SelectPlan *plan, Taker *then)
{
    Sequel after = sequel_of(&(Step){.next = plan->after}, then);
    Taker *taker = plan->after ? &after.taker : then;
    return plan->select->is_grouped ? grouping_run(execution, plan, taker)
                                    : steps_run(execution, plan->where, taker);
}

/* With DISTINCT nobody can tell how many sorted rows it takes to reach the limit. */
static uint64_t rows_wanted(const Select *select)
{
    if (select->is_distinct || select->limit > NO_LIMIT - select->offset)
        return NO_LIMIT;
    return select->offset + select->limit;
}

bool select_run(Execution *execution, const SelectPlan *plan, Taker *then)
{
    const Select *select = plan->select;
    Slicer slicer = {{slice}, select, then, .seen = {.width = select->columns.count}};
    if (select->limit == 0)
        return true;
    if (select->order.count) {
        Sorter *sorter = sorter_new(plan, rows_wanted(select));
        if (run_unsorted(execution, plan, sorter_taker(sorter)))
            sorter_replay(sorter, execution, &slicer.taker);
        sorter_free(sorter);
    } else {
        run_unsorted(execution, plan, &slicer.taker);
    }
    tuple_set_free(&slicer.seen);
    id_list_free(&slicer.cells);
    return execution_check(execution);
}
