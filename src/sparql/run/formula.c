/* Evaluates an expression on the execution's row. */
#include "sparql/run/run.h"

enum {
    USUAL_ARGUMENT_COUNT = 4,
    LONG_LIST = 8 /* an IN with more values than this looks them up by id */
};

typedef struct FormulaState {
    Scratch scratch; /* of a remembered call, or of the pattern of EXISTS */
    TermId *ids;     /* the inputs of that call, or the row as EXISTS found it */
    bool has_result;
    Operand result;
    TupleSet members; /* of a long IN, if all are IRIs and strings */
} FormulaState;

static const Operand no_value = {.type = OPERAND_NONE};

static void release_state(void *object)
{
    FormulaState *state = object;
    scratch_free(&state->scratch);
    tuple_set_free(&state->members);
}

static FormulaState *state_of(Execution *execution, Formula *formula, size_t id_count)
{
    if (!formula->state) {
        formula->state = execution_keep(execution, sizeof *formula->state, release_state);
        formula->state->ids = arena_zeroed(&execution->arena, id_count * sizeof(TermId));
    }
    return formula->state;
}

static Operand operand_of_truth(Truth truth)
{
    return truth == TRUTH_ERROR ? no_value : operand_boolean(truth == TRUTH_TRUE);
}

static Truth truth_of(Execution *execution, Formula *formula)
{
    Operand value;
    formula_evaluate(&value, execution, formula);
    return value.type == OPERAND_NONE ? TRUTH_ERROR : operand_truth(&value);
}

static void call(Operand *result, Execution *execution, const Formula *formula)
{
    const Function *function = formula->source->function;
    const size_t count = formula->arguments.count;
    Operand usual[USUAL_ARGUMENT_COUNT];
    Operand *arguments = count <= USUAL_ARGUMENT_COUNT
                             ? usual
                             : arena_alloc(&execution->workspace.scratch->arena, count * sizeof *arguments);
    *result = no_value;
    for (size_t i = 0; i < count; i++) {
        formula_evaluate(&arguments[i], execution, formula->arguments.items[i]);
        if (arguments[i].type == OPERAND_NONE)
            return;
    }
    if ((function->traits & TRAIT_COSTLY) && !execution_check(execution))
        return;
    if (!function->evaluate(result, &(Call){&execution->workspace, function, arguments, count}))
        *result = no_value;
}

static void call_or_remember(Operand *result, Execution *execution, Formula *formula)
{
    FormulaState *state = state_of(execution, formula, formula->inputs.count);
    for (size_t i = 0; i < formula->inputs.count; i++) {
        const TermId id = execution->row[formula->inputs.items[i]];
        if (state->ids[i] != id)
            state->has_result = false;
        state->ids[i] = id;
    }
    if (!state->has_result) {
        Scratch *outer = execution->workspace.scratch;
        scratch_reset(&state->scratch);
        execution->workspace.scratch = &state->scratch;
        call(&state->result, execution, formula);
        execution->workspace.scratch = outer;
        state->has_result = true;
    }
    *result = state->result;
}

/* One argument that has the deciding truth settles "||" and "&&", even if another is an error. */
static Truth combine(Execution *execution, const Formula *formula, Truth deciding)
{
    Truth whole = deciding == TRUTH_TRUE ? TRUTH_FALSE : TRUTH_TRUE;
    for (size_t i = 0; i < formula->arguments.count; i++) {
        const Truth truth = truth_of(execution, formula->arguments.items[i]);
        if (truth == deciding)
            return deciding;
        if (truth == TRUTH_ERROR)
            whole = TRUTH_ERROR;
    }
    return whole;
}

static bool equals_only_itself(const Operand *operand)
{
    return operand->type == OPERAND_IRI || operand->type == OPERAND_STRING;
}

/* Empty if the list has anything but IRIs and strings. */
static const TupleSet *members_of(Execution *execution, Formula *list)
{
    if (list->state)
        return &list->state->members;
    TupleSet *members = &state_of(execution, list, 0)->members;
    members->width = 1;
    for (size_t i = 1; i < list->arguments.count; i++) {
        const Operand *member = &list->arguments.items[i]->constant;
        if (!equals_only_itself(member)) {
            tuple_set_free(members);
            break;
        }
        tuple_set_add(members, &member->id);
    }
    return members;
}

static Truth is_among(Execution *execution, Formula *formula)
{
    Operand value;
    Truth whole = TRUTH_FALSE;
    if (formula->arguments.count == 1)
        return TRUTH_FALSE;
    formula_evaluate(&value, execution, formula->arguments.items[0]);
    if (value.type == OPERAND_NONE)
        return TRUTH_ERROR;
    if (formula->arguments.count > LONG_LIST && equals_only_itself(&value) &&
        members_of(execution, formula)->count) {
        const TermId id = execution_id_of_operand(execution, &value);
        return tuple_set_find(members_of(execution, formula), &id) == NO_TUPLE ? TRUTH_FALSE : TRUTH_TRUE;
    }
    for (size_t i = 1; i < formula->arguments.count && execution_goes_on(execution); i++) {
        Operand member;
        formula_evaluate(&member, execution, formula->arguments.items[i]);
        const Truth equal =
            member.type == OPERAND_NONE ? TRUTH_ERROR : operand_equal(&execution->workspace, &value, &member);
        if (equal == TRUTH_TRUE)
            return TRUTH_TRUE;
        if (equal == TRUTH_ERROR)
            whole = TRUTH_ERROR;
    }
    return whole;
}

/* The pattern's own expressions get another scratch, so that they do not release those around EXISTS. */
static bool exists(Execution *execution, Formula *formula)
{
    const size_t variable_count = execution->variables.count;
    FormulaState *state = state_of(execution, formula, variable_count);
    Scratch *outer_scratch = execution->workspace.scratch;
    const TermId *outer_substituted = execution->substituted;
    const uint64_t solution = execution->workspace.solution;
    execution->substituted = memcpy(state->ids, execution->row, variable_count * sizeof(TermId));
    execution->workspace.scratch = &state->scratch;
    const bool has_solution = steps_have_solution(execution, formula->pattern);
    execution->workspace.scratch = outer_scratch;
    execution->workspace.solution = solution;
    execution->substituted = outer_substituted;
    return has_solution;
}

static void choose(Operand *result, Execution *execution, const Formula *formula)
{
    const Truth truth = truth_of(execution, formula->arguments.items[0]);
    if (truth == TRUTH_ERROR)
        *result = no_value;
    else
        formula_evaluate(result, execution, formula->arguments.items[truth == TRUTH_TRUE ? 1 : 2]);
}

void formula_evaluate(Operand *result, Execution *execution, Formula *formula)
{
    const Expression *source = formula->source;
    switch (source->kind) {
    case EXPRESSION_CONSTANT:
        *result = formula->constant;
        break;
    case EXPRESSION_VARIABLE:
        execution_operand(result, execution, execution->row[source->variable]);
        break;
    case EXPRESSION_CALL:
        if (formula->is_remembered)
            call_or_remember(result, execution, formula);
        else
            call(result, execution, formula);
        break;
    case EXPRESSION_AND:
        *result = operand_of_truth(combine(execution, formula, TRUTH_FALSE));
        break;
    case EXPRESSION_OR:
        *result = operand_of_truth(combine(execution, formula, TRUTH_TRUE));
        break;
    case EXPRESSION_IF:
        choose(result, execution, formula);
        break;
    case EXPRESSION_COALESCE:
        *result = no_value;
        for (size_t i = 0; i < formula->arguments.count && result->type == OPERAND_NONE; i++)
            formula_evaluate(result, execution, formula->arguments.items[i]);
        break;
    case EXPRESSION_BOUND:
        *result = operand_boolean(execution->row[source->variable] != NO_TERM);
        break;
    case EXPRESSION_IN:
        *result = operand_of_truth(is_among(execution, formula));
        break;
    case EXPRESSION_EXISTS:
        *result = operand_boolean(exists(execution, formula));
        break;
    }
}

void formulas_release(Execution *execution)
{
    scratch_reset(execution->workspace.scratch);
}

bool formula_is_true(Execution *execution, Formula *formula)
{
    const bool is_true = truth_of(execution, formula) == TRUTH_TRUE;
    formulas_release(execution);
    return is_true;
}

TermId formula_id(Execution *execution, Formula *formula)
{
    if (formula->source->kind == EXPRESSION_VARIABLE)
        return execution->row[formula->source->variable];
    Operand value;
    formula_evaluate(&value, execution, formula);
    const TermId id = execution_id_of_operand(execution, &value);
    formulas_release(execution);
    return id;
}
