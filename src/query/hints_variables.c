/* This file finds the variables that a query uses and nowhere gives a value. It takes no heed of scopes, so
 * that it never warns of a query that is right. */
#include "base/memory.h"
#include "query/hints.h"

typedef struct VariableUse {
    bool is_used;
    bool gets_value;
} VariableUse;

static void visit_group(VariableUse *uses, const GroupPattern *group);

static void use(VariableUse *uses, Variable variable)
{
    if (variable != NO_VARIABLE)
        uses[variable].is_used = true;
}

static void give_value(VariableUse *uses, Variable variable)
{
    if (variable != NO_VARIABLE)
        uses[variable].gets_value = true;
}

static void visit_expression(VariableUse *uses, const Expression *expression)
{
    if (expression->kind == EXPRESSION_VARIABLE || expression->kind == EXPRESSION_BOUND)
        use(uses, expression->variable);
    if (expression->kind == EXPRESSION_EXISTS)
        visit_group(uses, expression->pattern);
    for (size_t i = 0; i < expression->arguments.count; i++)
        visit_expression(uses, expression->arguments.items[i]);
}

static void visit_expressions(VariableUse *uses, const Expressions *expressions)
{
    for (size_t i = 0; i < expressions->count; i++)
        visit_expression(uses, expressions->items[i]);
}

static void visit_assignment(VariableUse *uses, const Assignment *assignment)
{
    const Expression *expression = assignment->expression;
    visit_expression(uses, expression);
    /* "GROUP BY ?x" assigns ?x to itself. */
    if (expression->kind != EXPRESSION_VARIABLE || expression->variable != assignment->variable)
        give_value(uses, assignment->variable);
}

static void visit_data(VariableUse *uses, const InlineData *data)
{
    for (size_t i = 0; data && i < data->variables.count; i++)
        give_value(uses, data->variables.items[i]);
}

static void visit_select(VariableUse *uses, const Select *select)
{
    if (select->where)
        visit_group(uses, select->where);
    for (size_t i = 0; i < select->keys.count; i++)
        visit_assignment(uses, &select->keys.items[i]);
    for (size_t i = 0; i < select->aggregates.count; i++)
        visit_expressions(uses, &select->aggregates.items[i].arguments);
    visit_expressions(uses, &select->having);
    visit_data(uses, select->values);
    for (size_t i = 0; i < select->assignments.count; i++)
        visit_assignment(uses, &select->assignments.items[i]);
    for (size_t i = 0; i < select->order.count; i++)
        visit_expression(uses, select->order.items[i].expression);
    for (size_t i = 0; i < select->columns.count; i++)
        use(uses, select->columns.items[i]);
}

static void visit_element(VariableUse *uses, const PatternElement *element)
{
    switch (element->kind) {
    case ELEMENT_TRIPLE:
        give_value(uses, element->triple.terms[PREDICATE].variable);
        __attribute__((fallthrough));
    case ELEMENT_PATH:
        give_value(uses, element->triple.terms[SUBJECT].variable);
        give_value(uses, element->triple.terms[OBJECT].variable);
        break;
    case ELEMENT_FILTER:
        visit_expression(uses, element->assignment.expression);
        break;
    case ELEMENT_BIND:
        visit_assignment(uses, &element->assignment);
        break;
    case ELEMENT_VALUES:
        visit_data(uses, element->data);
        break;
    case ELEMENT_GRAPH:
        give_value(uses, element->name.variable);
        break;
    case ELEMENT_SERVICE:
        use(uses, element->name.variable);
        break;
    case ELEMENT_SELECT:
        visit_select(uses, element->select);
        break;
    default:
        break;
    }
    for (size_t i = 0; i < element->groups.count; i++)
        visit_group(uses, element->groups.items[i]);
}

static void visit_group(VariableUse *uses, const GroupPattern *group)
{
    for (size_t i = 0; i < group->elements.count; i++)
        visit_element(uses, &group->elements.items[i]);
}

/* The tree has no lines for expressions, but the tokens do. 0 if the variable is not among them. */
static uint32_t first_line_of(Tokens tokens, const char *variable)
{
    uint32_t line = 0;
    for (size_t i = 0; i < tokens.count && line == 0; i++) {
        const Token *token = &tokens.items[i];
        const bool is_it = token->kind == TOKEN_VARIABLE && text_is(token->text, variable);
        line = is_it ? token->line : first_line_of(token->inner, variable);
    }
    return line;
}

void hints_warn_of_variables(Context *context, const Query *query, const Syntax *syntax)
{
    VariableUse *uses = memory_zeroed(syntax->variables.count, sizeof *uses);
    visit_select(uses, &syntax->select);
    for (size_t i = 0; i < syntax->variables.count && !context_failed(context); i++) {
        const VariableInfo *variable = &syntax->variables.items[i];
        if (uses[i].is_used && !uses[i].gets_value && !variable->is_hidden)
            report_warning(context, (Place){query->name, first_line_of(query->body, variable->name)},
                           "nothing gives ?%s a value; is it misspelt?", variable->name);
    }
    memory_free(uses);
}
