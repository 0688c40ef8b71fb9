/* Fills a table with the answer of another endpoint. */
#include "sparql/run/run.h"

#define NO_COLUMN SIZE_MAX

typedef struct ServiceAnswer {
    Execution *execution;
    const TablePlan *plan;
    Arena arena;
    size_t *sources; /* for each column of the table, that of the answer, or NO_COLUMN */
    Map blanks;      /* the ids for the answer's labels, which mean nothing here */
    IdList cells;
    size_t row_count;
} ServiceAnswer;

static void take_columns(void *user, const char *const *columns, size_t count)
{
    ServiceAnswer *answer = user;
    const Variables *wanted = &answer->plan->columns;
    for (size_t i = 0; i < wanted->count; i++)
        for (size_t j = 0; j < count; j++)
            if (string_is(answer->execution->variables.items[wanted->items[i]].name, columns[j]))
                answer->sources[i] = j;
}

static TermId id_of(ServiceAnswer *answer, const Term *term)
{
    if (!term)
        return NO_TERM;
    if (!term_is_blank(term))
        return execution_id(answer->execution, term);
    void **slot = map_slot(&answer->blanks, term->text);
    if (!*slot) {
        TermId *id = ARENA_NEW(&answer->arena, TermId);
        *id = execution_new_blank(answer->execution);
        *slot = id;
    }
    return *(const TermId *)*slot;
}

static void take_row(void *user, const Term *const *cells)
{
    ServiceAnswer *answer = user;
    for (size_t i = 0; i < answer->plan->columns.count; i++)
        id_list_add(&answer->cells,
                    answer->sources[i] == NO_COLUMN ? NO_TERM : id_of(answer, cells[answer->sources[i]]));
    answer->row_count++;
}

static bool ask(ServiceAnswer *answer)
{
    Execution *execution = answer->execution;
    const PatternElement *service = answer->plan->service;
    const TermId name = slot_value(execution, answer->plan->service_name);
    if (name != NO_TERM && execution_term(execution, name).kind == TERM_IRI)
        return execution->settings->call_service(
            execution->settings->service_user, execution_term(execution, name).text, service->remote_query,
            service->is_silent, &(RowReceiver){take_columns, take_row, answer});
    if (!service->is_silent)
        report_error(execution->context, O2R_BAD_INPUT, (Place){execution->syntax->name, service->line},
                     "the variable after SERVICE must be bound to the IRI of an endpoint");
    return false;
}

void service_fill(RowTable *table, Execution *execution, const TablePlan *plan)
{
    const size_t width = plan->columns.count;
    ServiceAnswer answer = {.execution = execution, .plan = plan};
    answer.sources = arena_alloc(&answer.arena, width * sizeof *answer.sources);
    for (size_t i = 0; i < width; i++)
        answer.sources[i] = NO_COLUMN;
    id_list_reserve(&answer.cells, width);
    const bool has_answered = ask(&answer);
    for (size_t i = 0; i < answer.row_count && has_answered; i++)
        table_add_row(table, answer.cells.items + i * width);
    /* A SERVICE SILENT that fails has one solution, which binds nothing. */
    if (!has_answered)
        table_add_row(table, arena_zeroed(&answer.arena, width * sizeof(TermId)));
    id_list_free(&answer.cells);
    map_free(&answer.blanks);
    arena_free(&answer.arena);
}
