/* Fills the tables of VALUES, subqueries and the like when they are first needed, and joins rows with them. A
 * table gets a hash index for each combination of columns by which it is looked up. */
#include "sparql/run/run.h"

#include "base/memory.h"

#define NO_ROW UINT32_MAX

enum {
    MOST_KEY_COLUMNS = 64, /* further columns are compared, but not indexed */
    FEW_ROWS = 4           /* need no index */
};

/* Chains of the rows that have the same key, each in the table's order. */
typedef struct RowIndex {
    struct RowIndex *other;
    uint64_t columns; /* a bit for each */
    TupleSet keys;
    IdList first, last; /* for each key */
    IdList next;        /* for each row */
} RowIndex;

struct RowTable {
    const TablePlan *plan;
    size_t count;
    IdList cells;
    uint64_t full_columns; /* a bit for each that has a value in all rows */
    RowIndex *indexes;
    RowIndex by_value; /* of the plan's key */
    GeoIndex *by_place;
    IdList outer; /* what the columns were before a row was joined */
};

/* A table has other rows in each graph, and for each service. */
typedef struct TableState {
    TupleSet variants;
    ARRAY(RowTable *) tables;
    TermId *row, *substituted; /* for filling it */
    IdList found;
} TableState;

typedef struct Filler {
    Taker taker;
    RowTable *table;
} Filler;

/* Called with each row that may fit. */
typedef bool RowVisitor(Execution *execution, RowTable *table, size_t number, Taker *then);

static void index_add(RowIndex *index, const TermId *key, size_t row)
{
    const size_t number = tuple_set_number(&index->keys, key);
    while (index->next.count <= row)
        id_list_add(&index->next, NO_ROW);
    if (number == index->first.count) {
        id_list_add(&index->first, (uint32_t)row);
        id_list_add(&index->last, (uint32_t)row);
    } else {
        index->next.items[index->last.items[number]] = (uint32_t)row;
        index->last.items[number] = (uint32_t)row;
    }
}

static void index_free(RowIndex *index)
{
    tuple_set_free(&index->keys);
    id_list_free(&index->first);
    id_list_free(&index->last);
    id_list_free(&index->next);
}

static void table_free(RowTable *table)
{
    for (RowIndex *index = table->indexes, *other; index; index = other) {
        other = index->other;
        index_free(index);
        memory_free(index);
    }
    index_free(&table->by_value);
    if (table->by_place)
        geo_index_free(table->by_place);
    id_list_free(&table->cells);
    id_list_free(&table->outer);
    memory_free(table);
}

static void release_state(void *object)
{
    TableState *state = object;
    for (size_t i = 0; i < state->tables.count; i++)
        if (state->tables.items[i])
            table_free(state->tables.items[i]);
    tuple_set_free(&state->variants);
    id_list_free(&state->found);
}

size_t table_row_count(const RowTable *table)
{
    return table->count;
}

const TermId *table_row(const RowTable *table, size_t number)
{
    return table->cells.items + number * table->plan->columns.count;
}

void table_add_row(RowTable *table, const TermId *cells)
{
    const size_t width = table->plan->columns.count;
    if (table->count == NO_ROW)
        memory_exhausted();
    for (size_t i = 0; i < width && i < MOST_KEY_COLUMNS; i++)
        if (cells[i] == NO_TERM)
            table->full_columns &= ~((uint64_t)1 << i);
    id_list_add_all(&table->cells, cells, width);
    table->count++;
}

/* A row whose key is an error is in no index, since the filter could not accept it. */
static void index_by_key(RowTable *table, Execution *execution)
{
    Operand key;
    formula_evaluate(&key, execution, table->plan->key);
    if (key.type != OPERAND_NONE && table->by_place)
        geo_index_add(table->by_place, &execution->workspace, &key, (uint32_t)table->count);
    else if (key.type != OPERAND_NONE)
        index_add(&table->by_value, (TermId[]){operand_hash(&execution->workspace, &key)}, table->count);
    formulas_release(execution);
}

static bool take_row(Execution *execution, Taker *taker)
{
    RowTable *table = ((Filler *)taker)->table;
    const Variables *columns = &table->plan->columns;
    if (table->plan->key)
        index_by_key(table, execution);
    for (size_t i = 0; i < columns->count; i++)
        table->outer.items[i] = execution->row[columns->items[i]];
    table_add_row(table, table->outer.items);
    return true;
}

static void fill_with_values(RowTable *table, Execution *execution)
{
    const InlineData *data = table->plan->data;
    const size_t width = data->variables.count;
    for (size_t i = 0; i < data->row_count && execution_goes_on(execution); i++) {
        for (size_t j = 0; j < width; j++) {
            const Term *cell = data->cells.items[i * width + j];
            table->outer.items[j] = cell ? execution_id(execution, cell) : NO_TERM;
        }
        table_add_row(table, table->outer.items);
    }
}

/* The steps run on a row of their own. */
static void fill_by_steps(RowTable *table, Execution *execution, TableState *state)
{
    const TablePlan *plan = table->plan;
    TermId *outer_row = execution->row;
    const TermId *outer_substituted = execution->substituted;
    Filler filler = {{take_row}, table};
    if (!state->row) {
        state->row = execution_new_row(execution);
        state->substituted = execution_new_row(execution);
    }
    for (size_t i = 0; i < plan->columns.count && plan->is_correlated; i++) {
        const Variable column = plan->columns.items[i];
        state->substituted[column] = outer_substituted[column];
        state->row[column] = outer_substituted[column];
    }
    execution->row = state->row;
    execution->substituted = state->substituted;
    if (plan->source == TABLE_OF_SELECT)
        select_run(execution, plan->select, &filler.taker);
    else
        steps_run(execution, plan->steps, &filler.taker);
    execution->row = outer_row;
    execution->substituted = outer_substituted;
}

static RowTable *fill(Execution *execution, const TablePlan *plan)
{
    RowTable *table = memory_zeroed(1, sizeof *table);
    table->plan = plan;
    table->full_columns = UINT64_MAX;
    table->by_value.keys.width = 1;
    id_list_reserve(&table->outer, plan->columns.count);
    if (plan->key && plan->probe.is_spatial)
        table->by_place = geo_index_new();
    if (plan->source == TABLE_OF_VALUES)
        fill_with_values(table, execution);
    else if (plan->source == TABLE_OF_SERVICE)
        service_fill(table, execution, plan);
    else
        fill_by_steps(table, execution, plan->state);
    if (table->by_place)
        geo_index_finish(table->by_place);
    return table;
}

static TermId variant_of(const Execution *execution, const TablePlan *plan)
{
    if (plan->source == TABLE_OF_SERVICE)
        return slot_value(execution, plan->service_name);
    return plan->source == TABLE_OF_VALUES ? 0 : execution->view->number;
}

RowTable *table_rows(Execution *execution, TablePlan *plan)
{
    if (!plan->state) {
        plan->state = execution_keep(execution, sizeof *plan->state, release_state);
        plan->state->variants.width = 1;
    }
    TableState *state = plan->state;
    const size_t variant = tuple_set_number(&state->variants, (TermId[]){variant_of(execution, plan)});
    if (variant == state->tables.count)
        ARRAY_PUSH(&execution->arena, state->tables, NULL);
    RowTable **table = &state->tables.items[variant];
    if (*table && plan->is_correlated) {
        table_free(*table);
        *table = NULL;
    }
    if (!*table)
        *table = fill(execution, plan);
    return execution_goes_on(execution) ? *table : NULL;
}

/* Puts those of the cells into `key` whose columns are chosen, and returns their number. */
static size_t gather_key(TermId *key, const TermId *cells, uint64_t columns)
{
    size_t width = 0;
    for (size_t i = 0; i < MOST_KEY_COLUMNS && columns >> i; i++)
        if (columns >> i & 1)
            key[width++] = cells[i];
    return width;
}

static const RowIndex *index_for(RowTable *table, Execution *execution, uint64_t columns)
{
    for (const RowIndex *index = table->indexes; index; index = index->other)
        if (index->columns == columns)
            return index;
    RowIndex *index = memory_zeroed(1, sizeof *index);
    index->other = table->indexes;
    index->columns = columns;
    table->indexes = index;
    for (size_t i = 0; i < table->count && execution_goes_on(execution); i++) {
        TermId key[MOST_KEY_COLUMNS];
        index->keys.width = gather_key(key, table_row(table, i), columns);
        index_add(index, key, i);
    }
    return index;
}

static uint32_t first_with_key(const RowIndex *index, const TermId *key)
{
    const size_t number = tuple_set_find(&index->keys, key);
    return number == NO_TUPLE ? NO_ROW : index->first.items[number];
}

static bool visit_chain(Execution *execution, RowTable *table, const RowIndex *index, uint32_t first,
                        RowVisitor *visit, Taker *then)
{
    for (uint32_t row = first; row != NO_ROW; row = index->next.items[row])
        if (!execution_goes_on(execution) || !visit(execution, table, row, then))
            return false;
    return true;
}

/* Visits the rows that agree with the execution's row in the columns that both are sure to have. */
static bool visit_by_columns(Execution *execution, RowTable *table, RowVisitor *visit, Taker *then)
{
    const Variables *columns = &table->plan->columns;
    uint64_t chosen = 0;
    for (size_t i = 0; i < columns->count && i < MOST_KEY_COLUMNS; i++) {
        table->outer.items[i] = execution->row[columns->items[i]];
        if (table->outer.items[i] != NO_TERM)
            chosen |= table->full_columns & (uint64_t)1 << i;
    }
    if (chosen && table->count > FEW_ROWS) {
        const RowIndex *index = index_for(table, execution, chosen);
        TermId key[MOST_KEY_COLUMNS];
        gather_key(key, table->outer.items, chosen);
        return visit_chain(execution, table, index, first_with_key(index, key), visit, then);
    }
    for (size_t i = 0; i < table->count; i++)
        if (!execution_goes_on(execution) || !visit(execution, table, i, then))
            return false;
    return true;
}

static bool fits(const Execution *execution, const RowTable *table, const TermId *cells)
{
    const Variables *columns = &table->plan->columns;
    for (size_t i = 0; i < columns->count; i++) {
        const TermId own = execution->row[columns->items[i]];
        if (own != NO_TERM && cells[i] != NO_TERM && own != cells[i])
            return false;
    }
    return true;
}

bool table_join_row(Execution *execution, RowTable *table, size_t number, Taker *then)
{
    const Variables *columns = &table->plan->columns;
    const TermId *cells = table_row(table, number);
    TermId *row = execution->row;
    if (!fits(execution, table, cells))
        return true;
    for (size_t i = 0; i < columns->count; i++) {
        table->outer.items[i] = row[columns->items[i]];
        if (cells[i] != NO_TERM)
            row[columns->items[i]] = cells[i];
    }
    const bool goes_on = then->take(execution, then);
    for (size_t i = columns->count; i-- > 0;)
        row[columns->items[i]] = table->outer.items[i];
    return goes_on;
}

static bool join_by_value(Execution *execution, RowTable *table, Taker *then)
{
    Operand probe;
    uint32_t first = NO_ROW;
    formula_evaluate(&probe, execution, table->plan->probe.value);
    if (probe.type != OPERAND_NONE)
        first = first_with_key(&table->by_value, (TermId[]){operand_hash(&execution->workspace, &probe)});
    formulas_release(execution);
    return visit_chain(execution, table, &table->by_value, first, table_join_row, then);
}

static bool join_by_place(Execution *execution, RowTable *table, Taker *then)
{
    IdList *found = &table->plan->state->found;
    found->count = 0;
    probe_search(found, execution, table->by_place, &table->plan->probe);
    for (size_t i = 0; i < found->count; i++)
        if (!table_join_row(execution, table, found->items[i], then))
            return false;
    return true;
}

bool table_join(Execution *execution, const Step *step, Taker *then)
{
    RowTable *table = table_rows(execution, step->table);
    Sequel sequel = sequel_of(step, then);
    if (!table)
        return false;
    if (table->by_place)
        return join_by_place(execution, table, &sequel.taker);
    if (step->table->key)
        return join_by_value(execution, table, &sequel.taker);
    return visit_by_columns(execution, table, table_join_row, &sequel.taker);
}

/* Stops at a row that removes the execution's: one that fits it, and has a bound variable in common. */
static bool leaves_alone(Execution *execution, RowTable *table, size_t number, Taker *unused)
{
    const Variables *columns = &table->plan->columns;
    const TermId *cells = table_row(table, number);
    (void)unused;
    for (size_t i = 0; i < columns->count; i++)
        if (cells[i] != NO_TERM && execution->row[columns->items[i]] != NO_TERM)
            return !fits(execution, table, cells);
    return true;
}

static bool binds_any(const Execution *execution, const Variables *variables)
{
    for (size_t i = 0; i < variables->count; i++)
        if (execution->row[variables->items[i]] != NO_TERM)
            return true;
    return false;
}

bool table_subtract(Execution *execution, const Step *step, Taker *then)
{
    RowTable *table = table_rows(execution, step->table);
    if (!table)
        return false;
    if (binds_any(execution, &step->table->columns) &&
        !visit_by_columns(execution, table, leaves_alone, NULL))
        return true;
    return steps_run(execution, step->next, then);
}
