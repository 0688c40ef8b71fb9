/* Makes empty items, and items that hold groups. */
#include "sparql/plan/algebra.h"

Item item_new(ItemKind kind)
{
    return (Item){
        .kind = kind, .slots = {NO_SLOT, NO_SLOT, NO_SLOT}, .name = NO_SLOT, .variable = NO_VARIABLE};
}

VariableUse variable_use_of_all(VariableSet variables, bool is_stored)
{
    return (VariableUse){variables, variables, variables, is_stored ? variables : NO_VARIABLES};
}

VariableSet item_slot_variables(Arena *arena, const Item *item)
{
    VariableSet variables = NO_VARIABLES;
    for (size_t i = 0; i < POSITION_COUNT; i++)
        variables_add(&variables, arena, item->slots[i].variable);
    variables_add(&variables, arena, item->name.variable);
    return variables;
}

void item_add_branch(Item *item, Planner *planner, Group *branch)
{
    Arena *arena = planner->arena;
    VariableUse *whole = &item->use;
    const bool is_first = item->groups.count == 0;
    variables_add_all(&whole->mentioned, arena, branch->use.mentioned);
    variables_add_all(&whole->possible, arena, branch->use.possible);
    whole->certain =
        variables_common(arena, branch->use.certain, is_first ? whole->possible : whole->certain);
    whole->stored = variables_common(arena, branch->use.stored, is_first ? whole->possible : whole->stored);
    variables_add_all(&item->needs, arena, branch->needs);
    ARRAY_PUSH(arena, item->groups, branch);
}

Item item_around(Planner *planner, ItemKind kind, Group *group)
{
    Item item = item_new(kind);
    item_add_branch(&item, planner, group);
    return item;
}
