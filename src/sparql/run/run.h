/* Runs a plan. Every function here that returns bool gives false to stop: after an error, or because whoever
 * takes the rows has enough. Each leaves the execution's row as it found it. */
#ifndef SPARQL_RUN_RUN_H
#define SPARQL_RUN_RUN_H

#include "sparql/geo_search.h"
#include "sparql/step.h"
#include "sparql/view.h"

/* What to do with a row at the end of a chain. It is the first member of a struct with what that needs. */
typedef struct Taker {
    bool (*take)(Execution *execution, struct Taker *taker);
} Taker;

/* What follows a step: the rest of its chain, and then the chain's taker. */
typedef struct Sequel {
    Taker taker;
    const Step *next;
    Taker *then;
} Sequel;

/* steps.c */

bool steps_run(Execution *execution, const Step *step, Taker *then);
Sequel sequel_of(const Step *step, Taker *then);
/* Whether the chain can extend the row. */
bool steps_have_solution(Execution *execution, const Step *step);
/* Gives the slots those values, and calls the sequel, unless one of them has another value already. A value
 * of NO_TERM leaves its slot alone. There are at most MOST_SLOTS. */
bool steps_go_on_with(Execution *execution, const Slot *slots, const TermId *values, size_t count,
                      const Sequel *sequel);
/* The step's state, which is zeroed at first. */
void *step_state(Execution *execution, const Step *step, size_t size, void (*release)(void *state));

enum {
    MOST_SLOTS = 4
};

/* formula.c */

/* OPERAND_NONE for an error. The result is valid until formulas_release. */
void formula_evaluate(Operand *result, Execution *execution, Formula *formula);
/* Call it before the next step, so that computed values do not pile up. */
void formulas_release(Execution *execution);
/* These two release. */
bool formula_is_true(Execution *execution, Formula *formula);
TermId formula_id(Execution *execution, Formula *formula);

/* table.c */

typedef struct RowTable RowTable;

/* The rows for the active graph. NULL if they could not be found. */
RowTable *table_rows(Execution *execution, TablePlan *plan);
size_t table_row_count(const RowTable *table);
/* An id for each of the plan's columns. */
const TermId *table_row(const RowTable *table, size_t number);
void table_add_row(RowTable *table, const TermId *cells);
/* Joins one row of the table, if it fits. */
bool table_join_row(Execution *execution, RowTable *table, size_t number, Taker *then);
bool table_join(Execution *execution, const Step *step, Taker *then);
bool table_subtract(Execution *execution, const Step *step, Taker *then);

/* service.c */

void service_fill(RowTable *table, Execution *execution, const TablePlan *plan);

/* nearby.c */

/* Adds the numbers that the index has near a spatial probe. */
void probe_search(IdList *found, Execution *execution, const GeoIndex *index, const Probe *probe);
bool nearby_run(Execution *execution, const Step *step, Taker *then);

/* path.c and route.c */

bool path_run(Execution *execution, const Step *step, Taker *then);
bool route_run(Execution *execution, const Step *step, Taker *then);

/* select.c, grouping.c and sorting.c */

/* The row must have nothing bound but what EXISTS has substituted. The taker finds the columns bound. */
bool select_run(Execution *execution, const SelectPlan *plan, Taker *then);
/* Runs the pattern, and takes one row for each group, with its keys and aggregates. */
bool grouping_run(Execution *execution, const SelectPlan *plan, Taker *then);

typedef struct Sorter Sorter;

/* Only the first `wanted` rows will be asked for. */
Sorter *sorter_new(const SelectPlan *plan, uint64_t wanted);
/* Collects rows. */
Taker *sorter_taker(Sorter *sorter);
/* Takes the collected rows in order, with only their columns bound. */
bool sorter_replay(Sorter *sorter, Execution *execution, Taker *then);
void sorter_free(Sorter *sorter);

#endif
