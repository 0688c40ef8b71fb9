/* Gives ids to the terms that a query computes, and turns ids back into terms and operands. */
#include "sparql/execution.h"

#include "sparql/functions/geo_operands.h"

#include <inttypes.h>
#include <stdio.h>

enum {
    TYPE_NOT_KNOWN = OPERAND_NONE
};

void execution_init(Execution *execution, Context *context, const Graph *graph, const Syntax *syntax,
                    const QuerySettings *settings)
{
    *execution = (Execution){.context = context, .graph = graph, .syntax = syntax, .settings = settings};
    execution->workspace = (Workspace){.context = context,
                                       .place = {syntax->name, 0},
                                       .base = syntax->base,
                                       .scratch = &execution->passing,
                                       .number_as_text = settings->number_as_text,
                                       .execution = execution};
    for (size_t i = 0; i < syntax->variables.count; i++)
        ARRAY_PUSH(&execution->arena, execution->variables, syntax->variables.items[i]);
}

void execution_free(Execution *execution)
{
    scratch_free(&execution->passing);
    scratch_free(&execution->lasting);
    workspace_free(&execution->workspace);
    dictionary_free(&execution->computed);
    id_list_free(&execution->computed_ids);
    arena_free(&execution->arena);
}

void *execution_keep(Execution *execution, size_t size, void (*release)(void *object))
{
    void *object = arena_zeroed(&execution->arena, size);
    scratch_defer(&execution->lasting, release, object);
    return object;
}

Variable execution_add_variable(Execution *execution)
{
    const size_t number = execution->variables.count - execution->syntax->variables.count + 1;
    ARRAY_PUSH(&execution->arena, execution->variables,
               (VariableInfo){arena_printf(&execution->arena, "_:via%zu", number), true});
    return (Variable)execution->variables.count - 1;
}

TermId *execution_new_row(Execution *execution)
{
    return arena_zeroed(&execution->arena, (execution->variables.count + 1) * sizeof(TermId));
}

bool execution_check(Execution *execution)
{
    return graph_check(execution->graph, execution->context) && !context_failed(execution->context);
}

TermId execution_id(Execution *execution, const Term *term)
{
    const TermId own = dictionary_add(&execution->computed, term);
    if (own == NO_TERM) {
        report_error(execution->context, O2R_BAD_INPUT, execution->workspace.place,
                     "a query can compute 2 billion different terms, of less than 4 GB each");
        return NO_TERM;
    }
    if (own > execution->computed_ids.count) {
        const TermId stored = graph_find_term(execution->graph, term);
        id_list_add(&execution->computed_ids, stored != NO_TERM ? stored : TERM_ID_LIMIT + own);
    }
    return execution->computed_ids.items[own - 1];
}

TermId execution_id_of_operand(Execution *execution, const Operand *operand)
{
    if (operand->type == OPERAND_NONE || operand->id != NO_TERM)
        return operand->id;
    const Term term = operand_term(&execution->workspace, operand);
    const TermId id = execution_id(execution, &term);
    if (id > TERM_ID_LIMIT)
        geo_remember_figure(&execution->workspace, operand, id);
    return id;
}

TermId execution_new_blank(Execution *execution)
{
    for (;;) {
        char label[32];
        execution->blank_count++;
        snprintf(label, sizeof label, "q%" PRIu64, execution->blank_count);
        const size_t known = execution->computed.count;
        const TermId id = execution_id(execution, &(Term){.kind = TERM_BLANK, .text = text_of(label)});
        if (id == NO_TERM || (id > TERM_ID_LIMIT && execution->computed.count > known))
            return id;
    }
}

static StoredTerm stored_term(const Execution *execution, TermId id)
{
    if (id > TERM_ID_LIMIT)
        return dictionary_term(&execution->computed, id - TERM_ID_LIMIT);
    return execution->graph->methods->term(execution->graph, id);
}

Term execution_term(const Execution *execution, TermId id)
{
    return stored_term_unpack(stored_term(execution, id));
}

void execution_operand(Operand *operand, Execution *execution, TermId id)
{
    if (id == NO_TERM) {
        *operand = (Operand){.type = OPERAND_NONE};
        return;
    }
    const StoredTerm stored = stored_term(execution, id);
    const Term term = stored_term_unpack(stored);
    FormTypes *types = id > TERM_ID_LIMIT ? &execution->computed_types : &execution->graph_types;
    while (types->count <= stored.form->number)
        ARRAY_PUSH(&execution->arena, *types, TYPE_NOT_KNOWN);
    uint8_t *type = &types->items[stored.form->number];
    if (*type == TYPE_NOT_KNOWN)
        *type = (uint8_t)operand_type_of(&term);
    operand_read(operand, &execution->workspace, &term, (OperandType)*type);
    operand->id = id;
}

Slot execution_slot(Execution *execution, PatternTerm term)
{
    return (Slot){term.constant ? execution_id(execution, term.constant) : NO_TERM, term.variable};
}
