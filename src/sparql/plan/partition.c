/* Sets aside the parts of a group that share no variable with the rest. In
 *
 *     ?a :number ?x .  ?b :code ?y .  FILTER (?x = STR(?y))
 *
 * the second triple would be matched anew for each row of the first. Set aside, it is matched once, its rows
 * are indexed by STR(?y), and each ?x is looked up there. */
#include "sparql/plan/algebra.h"

/* Items that are connected through their variables, with the filters that concern them alone. */
typedef struct Component {
    VariableSet mentioned;
    Items items;
    IndexLinks links;
    bool stays; /* in the group itself */
} Component;

typedef ARRAY(Component) Components;

/* The variables of all items that are connected with the first one, which are marked as taken. */
static VariableSet connect(bool *is_taken, Planner *planner, const Items *items, size_t first)
{
    VariableSet mentioned = variables_copy(planner->arena, items->items[first].use.mentioned);
    is_taken[first] = true;
    for (bool has_grown = true; has_grown && execution_goes_on(planner->execution);) {
        has_grown = false;
        for (size_t i = first + 1; i < items->count; i++) {
            const Item *item = &items->items[i];
            if (!is_taken[i] && item_is_binder(item) && variables_overlap(item->use.mentioned, mentioned)) {
                variables_add_all(&mentioned, planner->arena, item->use.mentioned);
                is_taken[i] = true;
                has_grown = true;
            }
        }
    }
    return mentioned;
}

static Components find_components(Planner *planner, const Group *group, VariableSet outside)
{
    Components components = {0};
    bool *is_taken = arena_zeroed(planner->arena, group->items.count * sizeof *is_taken);
    for (size_t i = 0; i < group->items.count; i++) {
        const Item *item = &group->items.items[i];
        if (is_taken[i] || !item_is_binder(item) || variables_are_empty(item->use.mentioned))
            continue;
        const VariableSet mentioned = connect(is_taken, planner, &group->items, i);
        ARRAY_PUSH(planner->arena, components,
                   (Component){.mentioned = mentioned, .stays = variables_overlap(mentioned, outside)});
    }
    return components;
}

/* The one component that has any of the variables, or NULL. */
static Component *component_of(const Components *components, VariableSet variables)
{
    Component *found = NULL;
    for (size_t i = 0; i < components->count; i++) {
        if (!variables_overlap(components->items[i].mentioned, variables))
            continue;
        if (found)
            return NULL;
        found = &components->items[i];
    }
    return found;
}

/* NULL for an item that belongs to the group as a whole. */
static Component *owner_of(const Components *components, const Item *item, VariableSet outside)
{
    if (item_is_shortcut(item) || item->is_volatile || variables_overlap(item->use.mentioned, outside))
        return NULL;
    return component_of(components, item->use.mentioned);
}

static void note_links(const Components *components, Planner *planner, const Group *group, const Item *filter)
{
    const IndexLinks links = filter_links(planner, group, filter->expression);
    for (size_t i = 0; i < links.count; i++) {
        const VariableSet of_key = expression_variables(planner, links.items[i].key);
        Component *component = component_of(components, of_key);
        if (component && variables_within(of_key, component->mentioned) &&
            !variables_overlap(links.items[i].probe_variables, component->mentioned))
            ARRAY_PUSH(planner->arena, component->links, links.items[i]);
    }
}

/* What the graph's spatial index can reach from elsewhere needs no index of its own. */
static void note_search(const Components *components, const Item *nearby)
{
    Component *component = component_of(components, nearby->use.possible);
    if (component && !variables_are_empty(nearby->needs) &&
        !variables_overlap(nearby->needs, component->mentioned))
        component->stays = true;
}

static Item aside_item(Planner *planner, const Component *component)
{
    Item item = item_around(planner, ITEM_ASIDE, group_new(planner, component->items, false));
    item.links = component->links;
    item.use.mentioned = item.use.possible;
    return item;
}

Group *group_partition(Planner *planner, Group *group, VariableSet outside)
{
    const Items *items = &group->items;
    for (size_t i = 0; i < items->count; i++)
        if (items->items[i].kind == ITEM_BIND && items->items[i].is_volatile)
            return group;
    const Components components = find_components(planner, group, outside);
    for (size_t i = 0; i < items->count && execution_goes_on(planner->execution); i++) {
        const Item *item = &items->items[i];
        Component *owner = owner_of(&components, item, outside);
        if (owner)
            ARRAY_PUSH(planner->arena, owner->items, *item);
        else if (item->kind == ITEM_FILTER)
            note_links(&components, planner, group, item);
        else if (item->kind == ITEM_NEARBY)
            note_search(&components, item);
    }
    Items kept = {0};
    for (size_t i = 0; i < components.count; i++) {
        Component *component = &components.items[i];
        const bool saves_work =
            component->links.count > 0 || (components.count > 1 && component->items.count > 1);
        component->stays = component->stays || !saves_work;
        if (!component->stays)
            ARRAY_PUSH(planner->arena, kept, aside_item(planner, component));
    }
    if (kept.count == 0)
        return group;
    for (size_t i = 0; i < items->count; i++) {
        const Component *owner = owner_of(&components, &items->items[i], outside);
        if (!owner || owner->stays)
            ARRAY_PUSH(planner->arena, kept, items->items[i]);
    }
    return group_new(planner, kept, group->filters_see_outside);
}
