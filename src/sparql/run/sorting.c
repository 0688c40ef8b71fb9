/* Sorts rows for ORDER BY. Comparing terms is slow and many rows share them, so each key's different terms
 * are sorted once and given ranks. The rows are then sorted by counting ranks, from the last key to the
 * first. Rows with equal keys stay in the order in which they came. */
#include "sparql/run/run.h"

#include "base/memory.h"

enum {
    SMALLEST_SURPLUS = 1024 /* of rows beyond the wanted ones, before those are thrown away */
};

struct Sorter {
    Taker taker;
    const SelectPlan *plan;
    uint64_t wanted;
    size_t width; /* the keys, then the columns */
    size_t count;
    IdList cells;
    bool has_threshold;
    Operand threshold; /* the first key of the last wanted row so far */
    Scratch scratch;   /* of the threshold */
};

typedef struct TermSort {
    Execution *execution;
    const Operand *operands;
} TermSort;

static int compare_operands(Execution *execution, const Operand *a, const Operand *b)
{
    const bool has_a = a->type != OPERAND_NONE, has_b = b->type != OPERAND_NONE;
    if (has_a && has_b)
        return operand_order(&execution->workspace, a, b);
    if (has_a == has_b)
        return 0;
    return has_a ? 1 : -1;
}

static int compare_terms(const TermSort *sort, uint32_t a, uint32_t b)
{
    const int order = compare_operands(sort->execution, &sort->operands[a], &sort->operands[b]);
    formulas_release(sort->execution);
    return order;
}

/* A merge sort, because qsort can neither be stopped nor be told more than two pointers. */
static void sort_terms(const TermSort *sort, uint32_t *numbers, uint32_t *spare, size_t count)
{
    const size_t half = count / 2;
    if (count < 2 || !execution_goes_on(sort->execution))
        return;
    sort_terms(sort, numbers, spare, half);
    sort_terms(sort, numbers + half, spare, count - half);
    memcpy(spare, numbers, half * sizeof *numbers);
    for (size_t left = 0, right = half, out = 0; left < half; out++) {
        const bool takes_right = right < count && execution_goes_on(sort->execution) &&
                                 compare_terms(sort, numbers[right], spare[left]) < 0;
        numbers[out] = takes_right ? numbers[right++] : spare[left++];
    }
}

/* The rank of each term, counted from 0. Terms of equal value share one. The caller frees the result. */
static uint32_t *rank_terms(Execution *execution, const TupleSet *terms)
{
    const size_t count = terms->count;
    Operand *operands = memory_zeroed(count, sizeof *operands);
    uint32_t *numbers = memory_zeroed(count, sizeof *numbers), *ranks = memory_zeroed(count, sizeof *ranks);
    Scratch kept = {0}, *outer = execution->workspace.scratch;
    execution->workspace.scratch = &kept;
    for (uint32_t i = 0; i < count; i++) {
        execution_operand(&operands[i], execution,
                          execution_goes_on(execution) ? *tuple_set_at(terms, i) : NO_TERM);
        numbers[i] = i;
    }
    execution->workspace.scratch = outer;
    const TermSort sort = {execution, operands};
    sort_terms(&sort, numbers, ranks, count);
    uint32_t rank = 0;
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && execution_goes_on(execution) && compare_terms(&sort, numbers[i - 1], numbers[i]) != 0)
            rank++;
        ranks[numbers[i]] = rank;
    }
    scratch_free(&kept);
    memory_free(operands);
    memory_free(numbers);
    return ranks;
}

/* Sorts the numbers of the rows by one key, and keeps their order otherwise. */
static void sort_by_key(uint32_t *rows, const Sorter *sorter, Execution *execution, size_t key)
{
    const size_t count = sorter->count;
    TupleSet terms = {.width = 1};
    uint32_t *places = memory_zeroed(count, sizeof *places);
    for (size_t i = 0; i < count && execution_goes_on(execution); i++)
        places[i] = (uint32_t)tuple_set_number(&terms, &sorter->cells.items[rows[i] * sorter->width + key]);
    uint32_t *ranks = rank_terms(execution, &terms);
    uint32_t *starts = memory_zeroed(terms.count + 1, sizeof *starts),
             *sorted = memory_zeroed(count, sizeof *sorted);
    if (execution_check(execution)) {
        const bool is_descending = sorter->plan->select->order.items[key].is_descending;
        for (size_t i = 0; i < count; i++) {
            places[i] = is_descending ? (uint32_t)terms.count - 1 - ranks[places[i]] : ranks[places[i]];
            starts[places[i] + 1]++;
        }
        for (size_t i = 1; i < terms.count; i++)
            starts[i] += starts[i - 1];
        for (size_t i = 0; i < count; i++)
            sorted[starts[places[i]]++] = rows[i];
        memcpy(rows, sorted, count * sizeof *rows);
    }
    tuple_set_free(&terms);
    memory_free(places);
    memory_free(ranks);
    memory_free(starts);
    memory_free(sorted);
}

/* The caller frees the result. */
static uint32_t *sorted_rows(const Sorter *sorter, Execution *execution)
{
    uint32_t *rows = memory_zeroed(sorter->count, sizeof *rows);
    for (uint32_t i = 0; i < sorter->count; i++)
        rows[i] = i;
    for (size_t key = sorter->plan->order.count; key-- > 0 && execution_check(execution);)
        sort_by_key(rows, sorter, execution, key);
    return rows;
}

static void keep_wanted_rows(Sorter *sorter, Execution *execution)
{
    uint32_t *rows = sorted_rows(sorter, execution);
    IdList kept = {0};
    sorter->count = sorter->wanted;
    for (size_t i = 0; i < sorter->count; i++)
        id_list_add_all(&kept, sorter->cells.items + rows[i] * sorter->width, sorter->width);
    const TermId last_key = sorter->cells.items[rows[sorter->count - 1] * sorter->width];
    id_list_free(&sorter->cells);
    sorter->cells = kept;
    memory_free(rows);
    Scratch *outer = execution->workspace.scratch;
    scratch_reset(&sorter->scratch);
    execution->workspace.scratch = &sorter->scratch;
    execution_operand(&sorter->threshold, execution, last_key);
    execution->workspace.scratch = outer;
    sorter->has_threshold = true;
}

/* False if the row's first key shows that it is not among the wanted ones. */
static bool add_first_key(Sorter *sorter, Execution *execution)
{
    Formula *formula = sorter->plan->order.items[0];
    if (!sorter->has_threshold) {
        id_list_add(&sorter->cells, formula_id(execution, formula));
        return true;
    }
    Operand key;
    formula_evaluate(&key, execution, formula);
    const int order = compare_operands(execution, &key, &sorter->threshold);
    const bool is_wanted = sorter->plan->select->order.items[0].is_descending ? order >= 0 : order <= 0;
    if (is_wanted)
        id_list_add(&sorter->cells, execution_id_of_operand(execution, &key));
    formulas_release(execution);
    return is_wanted;
}

static bool collect(Execution *execution, Taker *taker)
{
    Sorter *sorter = (Sorter *)taker;
    const Variables *columns = &sorter->plan->select->columns;
    if (sorter->count == UINT32_MAX)
        return report_error(execution->context, O2R_BAD_INPUT, execution->workspace.place,
                            "ORDER BY can sort 4 billion rows");
    if (!add_first_key(sorter, execution))
        return true;
    for (size_t i = 1; i < sorter->plan->order.count; i++)
        id_list_add(&sorter->cells, formula_id(execution, sorter->plan->order.items[i]));
    for (size_t i = 0; i < columns->count; i++)
        id_list_add(&sorter->cells, execution->row[columns->items[i]]);
    sorter->count++;
    if (sorter->count > SMALLEST_SURPLUS && (sorter->count - SMALLEST_SURPLUS) / 2 > sorter->wanted)
        keep_wanted_rows(sorter, execution);
    return true;
}

Sorter *sorter_new(const SelectPlan *plan, uint64_t wanted)
{
    Sorter *sorter = memory_zeroed(1, sizeof *sorter);
    sorter->taker.take = collect;
    sorter->plan = plan;
    sorter->wanted = wanted;
    sorter->width = plan->order.count + plan->select->columns.count;
    return sorter;
}

Taker *sorter_taker(Sorter *sorter)
{
    return &sorter->taker;
}

bool sorter_replay(Sorter *sorter, Execution *execution, Taker *then)
{
    const Variables *columns = &sorter->plan->select->columns;
    uint32_t *rows = sorted_rows(sorter, execution);
    TermId *outer = execution->row;
    bool goes_on = true;
    execution->row = memory_zeroed(execution->variables.count, sizeof(TermId));
    for (size_t i = 0; i < sorter->count && goes_on; i++) {
        const TermId *cells = sorter->cells.items + rows[i] * sorter->width + sorter->plan->order.count;
        for (size_t j = 0; j < columns->count; j++)
            execution->row[columns->items[j]] = cells[j];
        goes_on = execution_goes_on(execution) && then->take(execution, then);
    }
    memory_free(execution->row);
    execution->row = outer;
    memory_free(rows);
    return goes_on;
}

void sorter_free(Sorter *sorter)
{
    id_list_free(&sorter->cells);
    scratch_free(&sorter->scratch);
    memory_free(sorter);
}
