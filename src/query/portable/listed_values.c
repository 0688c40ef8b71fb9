/* This file finds the few values that VALUES, BIND or a FILTER allow a variable. */
#include "query/portable/expander.h"

/* Adds the constants of which a filter wants the variable to be one. False if it lets others pass. */
static bool add_choices(TermList *choices, Arena *arena, const Expression *filter, Variable variable)
{
    const Expressions *arguments = &filter->arguments;
    const char *name = filter->function ? filter->function->name : "";
    if (filter->kind == EXPRESSION_AND) {
        for (size_t i = 0; i < arguments->count; i++)
            if (add_choices(choices, arena, arguments->items[i], variable))
                return true;
        return false;
    }
    if (filter->kind == EXPRESSION_OR) {
        for (size_t i = 0; i < arguments->count; i++)
            if (!add_choices(choices, arena, arguments->items[i], variable))
                return false;
        return true;
    }
    if (filter->kind != EXPRESSION_IN && !string_is(name, "=") && !string_is(name, "SAMETERM"))
        return false;
    size_t constant_count = 0;
    for (size_t i = 0; i < arguments->count; i++) {
        if (arguments->items[i]->kind == EXPRESSION_CONSTANT) {
            ARRAY_PUSH(arena, *choices, arguments->items[i]->constant);
            constant_count++;
        }
    }
    return constant_count + 1 == arguments->count &&
           (expression_is_variable(arguments->items[0], variable) ||
            (arguments->count == 2 && expression_is_variable(arguments->items[1], variable)));
}

static bool add_column(TermList *choices, Arena *arena, const InlineData *data, Variable variable)
{
    bool has_column = false;
    for (size_t i = 0; data && i < data->cells.count; i++) {
        if (data->variables.items[i % data->variables.count] != variable)
            continue;
        if (!data->cells.items[i])
            return false;
        ARRAY_PUSH(arena, *choices, data->cells.items[i]);
        has_column = true;
    }
    return has_column;
}

static bool add_values_of(TermList *choices, Arena *arena, const PatternElement *element, Variable variable)
{
    const Expression *expression = element->assignment.expression;
    if (element->kind == ELEMENT_BIND && element->assignment.variable == variable &&
        expression->kind == EXPRESSION_CONSTANT) {
        ARRAY_PUSH(arena, *choices, expression->constant);
        return true;
    }
    if (element->kind == ELEMENT_FILTER)
        return add_choices(choices, arena, expression, variable);
    return element->kind == ELEMENT_VALUES && add_column(choices, arena, element->data, variable);
}

TermList listed_values(const Expander *expander, Variable variable)
{
    for (const Nesting *nesting = expander->nesting; nesting; nesting = nesting->outer) {
        TermList choices = {0};
        for (size_t i = 0; i < nesting->group->elements.count; i++)
            if (add_values_of(&choices, expander->arena, &nesting->group->elements.items[i], variable))
                return choices;
        if (nesting->select && add_column(&choices, expander->arena, nesting->select->values, variable))
            return choices;
        if (nesting->select)
            break;
    }
    return (TermList){0};
}
