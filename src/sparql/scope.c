/* Collects the variables that are in scope of a pattern. */
#include "sparql/scope.h"

#include "base/memory.h"

static unsigned char bit_of(Variable variable)
{
    return (unsigned char)(1U << variable % CHAR_BIT);
}

bool scope_has(const VariableScope *scope, Variable variable)
{
    return variable != NO_VARIABLE && (scope->bits[variable / CHAR_BIT] & bit_of(variable)) != 0;
}

void scope_add(VariableScope *scope, Variable variable)
{
    if (variable != NO_VARIABLE)
        scope->bits[variable / CHAR_BIT] |= bit_of(variable);
}

void scope_add_all(VariableScope *scope, const Variables *variables)
{
    for (size_t i = 0; i < variables->count; i++)
        scope_add(scope, variables->items[i]);
}

void scope_add_triple(VariableScope *scope, const TriplePattern *triple)
{
    for (size_t i = 0; i < COUNT_OF(triple->terms); i++)
        scope_add(scope, triple->terms[i].variable);
}

static void add_groups(VariableScope *scope, const PatternElement *element)
{
    for (size_t i = 0; i < element->groups.count; i++)
        scope_add_group(scope, element->groups.items[i]);
}

void scope_add_element(VariableScope *scope, const PatternElement *element)
{
    switch (element->kind) {
    case ELEMENT_TRIPLE:
    case ELEMENT_PATH:
        scope_add_triple(scope, &element->triple);
        break;
    case ELEMENT_BIND:
        scope_add(scope, element->assignment.variable);
        break;
    case ELEMENT_VALUES:
        scope_add_all(scope, &element->data->variables);
        break;
    case ELEMENT_SELECT:
        scope_add_all(scope, &element->select->columns);
        break;
    case ELEMENT_GRAPH:
    case ELEMENT_SERVICE:
        scope_add(scope, element->name.variable);
        add_groups(scope, element);
        break;
    case ELEMENT_GROUP:
    case ELEMENT_UNION:
    case ELEMENT_OPTIONAL:
        add_groups(scope, element);
        break;
    case ELEMENT_FILTER:
    case ELEMENT_MINUS:
        break;
    }
}

void scope_add_group(VariableScope *scope, const GroupPattern *group)
{
    for (size_t i = 0; i < group->elements.count; i++)
        scope_add_element(scope, &group->elements.items[i]);
}
