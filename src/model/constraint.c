/* Answers questions about constraints and their clauses. */
#include "model/constraint.h"

const Clause *clause_origin(const Clause *clause)
{
    while (clause->kind == CLAUSE_STEP)
        clause = clause->arguments.items[0];
    return clause;
}

bool clause_is_set(const Clause *clause)
{
    for (; clause->kind == CLAUSE_STEP; clause = clause->arguments.items[0])
        if (clause->many)
            return true;
    return clause->kind == CLAUSE_ALL;
}

bool class_needs_basket(const Class *type)
{
    for (size_t i = 0; i <= type->ancestors.count; i++) {
        const Class *owner = i ? type->ancestors.items[i - 1] : type;
        for (size_t j = 0; j < owner->parsed_constraints.count; j++)
            if (owner->parsed_constraints.items[j]->per_basket)
                return true;
    }
    return false;
}
