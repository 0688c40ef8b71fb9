/* Works out which variables a group binds, and which of its items must run before which.
 *
 * Joins may run in any order. OPTIONAL, MINUS and BIND apply to what is written before them, so they tie down
 * the items that share a variable with them, unless that variable is certain by then. In
 *
 *     ?s :p ?x  OPTIONAL { ?s :q ?y }  ?s :r ?z  ?y :t ?u
 *
 * the third item may run first, because the OPTIONAL would see the same ?s anyway. The fourth must wait,
 * because the OPTIONAL must not see its ?y. */
#include "sparql/plan/algebra.h"

static bool applies_to_earlier(const Item *item)
{
    return item->kind == ITEM_OPTIONAL || item->kind == ITEM_MINUS || item->kind == ITEM_BIND;
}

/* `loose` has for each item those of its variables that are not certain before it. */
static bool must_precede(const Items *items, const VariableSet *loose, size_t earlier, size_t later)
{
    const Item *first = &items->items[earlier], *second = &items->items[later];
    if (first->kind == ITEM_FILTER || second->kind == ITEM_FILTER)
        return false;
    /* BIND(RAND() AS ?x) draws once for each solution of what is written before it. */
    if (first->is_volatile || second->is_volatile)
        return true;
    return variables_overlap(loose[earlier], second->use.possible) ||
           variables_overlap(loose[later], first->use.possible);
}

static void tie_items(Planner *planner, Group *group, const VariableSet *loose)
{
    const Items *items = &group->items;
    for (size_t i = 0; i < items->count && execution_goes_on(planner->execution); i++) {
        Item *item = &items->items[i];
        const bool waits_for_all = item->kind == ITEM_FILTER && item->is_volatile;
        for (size_t j = 0; j < items->count; j++) {
            if (item_is_binder(&items->items[j]) &&
                (waits_for_all || (j < i && must_precede(items, loose, j, i))))
                ARRAY_PUSH(planner->arena, item->after, j);
        }
    }
}

/* Adds the item's variables to the group's, and returns its loose ones. */
static VariableSet take_in(Planner *planner, Group *group, Item *item)
{
    Arena *arena = planner->arena;
    VariableUse *whole = &group->use;
    VariableSet loose = NO_VARIABLES;
    if (item_is_join(item))
        variables_add_all(&group->needs, arena, item->needs);
    if (applies_to_earlier(item)) {
        item->needs = variables_common(arena, item->use.mentioned, whole->certain);
        loose = variables_without(arena, item->use.mentioned, whole->certain);
        variables_add_all(&group->unsafe, arena, loose);
    }
    if (item->kind == ITEM_MINUS)
        item->surely_overlaps = variables_overlap(item->groups.items[0]->use.certain, whole->certain);
    variables_add_all(&whole->mentioned, arena, item->use.mentioned);
    variables_add_all(&whole->possible, arena, item->use.possible);
    variables_add_all(&whole->certain, arena, item->use.certain);
    variables_add_all(&whole->stored, arena, item->use.stored);
    return loose;
}

/* The standard wants it so, but it surprises: in "?a :p ?x OPTIONAL { BIND(?x AS ?y) }", ?y stays unbound. */
static void note_unseen(Planner *planner, const Group *outer, const Group *inner)
{
    Execution *execution = planner->execution;
    for (size_t i = 0; i < inner->items.count; i++) {
        const Item *item = &inner->items.items[i];
        if (item->kind == ITEM_FILTER && inner->filters_see_outside)
            continue;
        FOR_VARIABLES(variable, item->use.mentioned) {
            if (variables_have(inner->use.possible, variable) || variables_have(planner->noted, variable) ||
                variables_have(inner->needs, variable) || !variables_have(outer->use.possible, variable))
                continue;
            variables_add(&planner->noted, planner->arena, variable);
            report(
                execution->context, O2R_NOTE, execution->workspace.place,
                "?%s is used within braces that do not bind it, and its value from outside is not seen there",
                execution->variables.items[variable].name);
        }
    }
}

static void note_all_unseen(Planner *planner, const Group *group)
{
    for (size_t i = 0; i < group->items.count; i++) {
        const Item *item = &group->items.items[i];
        for (size_t j = 0; j < item->groups.count && item->kind != ITEM_ASIDE; j++)
            note_unseen(planner, group, item->groups.items[j]);
    }
}

Group *group_new(Planner *planner, Items items, bool filters_see_outside)
{
    Arena *arena = planner->arena;
    Group *group = ARENA_NEW(arena, Group);
    VariableSet *loose_of_written = arena_zeroed(arena, items.count * sizeof *loose_of_written);
    group->filters_see_outside = filters_see_outside;
    for (size_t i = 0; i < items.count; i++) {
        Item item = items.items[i];
        if (item_is_shortcut(&item))
            continue;
        memset(&item.after, 0, sizeof item.after);
        loose_of_written[group->items.count] = take_in(planner, group, &item);
        ARRAY_PUSH(arena, group->items, item);
    }
    const size_t written = group->items.count;
    group->needs = variables_without(arena, group->needs, group->use.possible);
    for (size_t i = 0; i < written && !filters_see_outside; i++)
        if (group->items.items[i].kind == ITEM_FILTER)
            variables_add_all(&group->unsafe, arena,
                              variables_without(arena, group->items.items[i].needs, group->use.certain));
    note_all_unseen(planner, group);
    /* The shortcuts stand at the end, so they wait as any join there would. */
    group_add_shortcuts(planner, group);
    VariableSet *loose = arena_zeroed(arena, group->items.count * sizeof *loose);
    memcpy(loose, loose_of_written, written * sizeof *loose);
    tie_items(planner, group, loose);
    return group;
}
