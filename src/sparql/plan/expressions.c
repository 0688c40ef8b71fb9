/* Finds the variables, the patterns and the kinds of function that an expression has. */
#include "sparql/plan/algebra.h"

Group *algebra_exists(Planner *planner, const Expression *exists)
{
    Group *group = map_get(&planner->groups, KEY_OF(exists->pattern));
    if (!group) {
        group = algebra_group(planner, exists->pattern);
        *map_slot(&planner->groups, KEY_OF(exists->pattern)) = group;
    }
    return group;
}

static void add_variables(VariableSet *set, Planner *planner, const Expression *expression)
{
    if (expression->kind == EXPRESSION_VARIABLE || expression->kind == EXPRESSION_BOUND)
        variables_add(set, planner->arena, expression->variable);
    if (expression->kind == EXPRESSION_EXISTS)
        variables_add_all(set, planner->arena, algebra_exists(planner, expression)->use.mentioned);
    for (size_t i = 0; i < expression->arguments.count; i++)
        add_variables(set, planner, expression->arguments.items[i]);
}

VariableSet expression_variables(Planner *planner, const Expression *expression)
{
    VariableSet set = NO_VARIABLES;
    add_variables(&set, planner, expression);
    return set;
}

bool expression_has_trait(const Expression *expression, unsigned traits)
{
    if (expression->kind == EXPRESSION_CALL && (expression->function->traits & traits))
        return true;
    for (size_t i = 0; i < expression->arguments.count; i++)
        if (expression_has_trait(expression->arguments.items[i], traits))
            return true;
    return false;
}

bool expression_is_call(const Expression *expression, const char *name)
{
    return expression->kind == EXPRESSION_CALL && string_is(expression->function->name, name);
}

const Expression *expression_argument(const Expression *call, size_t index)
{
    return index < call->arguments.count ? call->arguments.items[index] : NULL;
}
