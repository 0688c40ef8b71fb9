/* The state of one query while it is planned and run: the row that is being built, and the terms behind its
 * ids. */
#ifndef SPARQL_EXECUTION_H
#define SPARQL_EXECUTION_H

#include "sparql/engine.h"

/* The OperandType of each TermForm that has been met, by its number. */
typedef ARRAY(uint8_t) FormTypes;

typedef struct Execution {
    Context *context;
    const Graph *graph;
    const Syntax *syntax;
    const QuerySettings *settings;
    Arena arena;
    Scratch lasting; /* for constants and clean-ups, until the query ends */
    Scratch passing; /* for one expression */
    Workspace workspace;
    ARRAY(VariableInfo) variables; /* the query's, and after them those that the planner adds */

    /* There is one row, with an id for each variable. An operator binds some, calls the next operator, and
     * unbinds them again. */
    TermId *row;
    const TermId *substituted;    /* the row as it was when the innermost EXISTS began, or NULL */
    const struct GraphView *view; /* the active graph */
    struct GraphViews *views;
    struct Hierarchy *hierarchy; /* NULL unless the query infers */
    struct Portable *portable;

    Dictionary computed;
    IdList computed_ids; /* for each computed term, the graph's id for it, or else its own */
    FormTypes graph_types;
    FormTypes computed_types;
    uint64_t blank_count;
    uint32_t ticks;
} Execution;

/* The struct must stay at its address afterwards. */
void execution_init(Execution *execution, Context *context, const Graph *graph, const Syntax *syntax,
                    const QuerySettings *settings);
void execution_free(Execution *execution);
/* Zeroed memory that lasts as long as the query. `release` is called with it at the end. */
void *execution_keep(Execution *execution, size_t size, void (*release)(void *object));

/* Only while planning. */
Variable execution_add_variable(Execution *execution);
/* Only after planning. Nothing is bound in it. */
TermId *execution_new_row(Execution *execution);

/* False if the query is cancelled, has passed a limit, or cannot read its graph. */
bool execution_check(Execution *execution);

/* The same for inner loops: it looks closely only now and then. */
static inline bool execution_goes_on(Execution *execution)
{
    enum {
        TICKS_BETWEEN_CHECKS = 256
    };
    execution->ticks++;
    if (execution->ticks % TICKS_BETWEEN_CHECKS == 0)
        return execution_check(execution);
    return execution->context->status == O2R_OK;
}

/* One term has one id, whether the graph has it or the query has computed it. */
TermId execution_id(Execution *execution, const Term *term);
/* NO_TERM for OPERAND_NONE. */
TermId execution_id_of_operand(Execution *execution, const Operand *operand);
/* A blank node that is neither in the graph nor in any row so far. */
TermId execution_new_blank(Execution *execution);
Term execution_term(const Execution *execution, TermId id);
/* OPERAND_NONE for NO_TERM. */
void execution_operand(Operand *operand, Execution *execution, TermId id);

/* A place in a pattern, once its constant has an id. */
typedef struct Slot {
    TermId constant;
    Variable variable; /* NO_VARIABLE for a constant */
} Slot;

#define NO_SLOT ((Slot){NO_TERM, NO_VARIABLE})

Slot execution_slot(Execution *execution, PatternTerm term);

static inline TermId slot_value(const Execution *execution, Slot slot)
{
    return slot.variable == NO_VARIABLE ? slot.constant : execution->row[slot.variable];
}

#endif
