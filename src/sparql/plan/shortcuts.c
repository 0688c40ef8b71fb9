/* Finds the filters that an index can serve, and adds a shortcut for each. A shortcut binds a variable to the
 * few terms that the filter may accept, before the patterns would bind it to all. The filter still runs.
 *
 *     FILTER (?x IN (:a, :b))                          gives ?x the two values
 *     FILTER (geof:distance(?a, ?b, uom:metre) < 50)   gives ?b the geometries near ?a, or the other way
 * round
 */
#include "sparql/plan/algebra.h"

static Item shortcut_new(Planner *planner, ItemKind kind, Variable variable)
{
    Item item = item_new(kind);
    item.variable = variable;
    variables_add(&item.use.possible, planner->arena, variable);
    item.use.mentioned = item.use.possible;
    item.use.certain = item.use.possible;
    return item;
}

/* Adds links that find every value of the shortcut's variable that the filter accepts. With "||" each
 * alternative needs one. */
static bool add_searches(Item *shortcut, Planner *planner, const Group *group, const Expression *filter)
{
    if (filter->kind == EXPRESSION_OR) {
        for (size_t i = 0; i < filter->arguments.count; i++)
            if (!add_searches(shortcut, planner, group, expression_argument(filter, i)))
                return false;
        return true;
    }
    const IndexLinks links = filter_links(planner, group, filter);
    for (size_t i = 0; i < links.count; i++) {
        const IndexLink *link = &links.items[i];
        if (link->is_spatial && expression_is_variable(link->key, shortcut->variable) &&
            !variables_have(link->probe_variables, shortcut->variable)) {
            ARRAY_PUSH(planner->arena, shortcut->links, *link);
            variables_add_all(&shortcut->needs, planner->arena, link->probe_variables);
            return true;
        }
    }
    return false;
}

static const Expression *first_alternative(const Expression *filter)
{
    while (filter->kind == EXPRESSION_OR)
        filter = expression_argument(filter, 0);
    return filter;
}

/* Adds the predicates of the triples that have the shortcut's variable as their object, at any depth. */
static void add_predicates(Item *shortcut, Arena *arena, const Group *group)
{
    for (size_t i = 0; i < group->items.count; i++) {
        const Item *item = &group->items.items[i];
        if (!variables_have(item->use.stored, shortcut->variable))
            continue;
        if (item->groups.count == 0 && item->slots[OBJECT].variable == shortcut->variable)
            ARRAY_PUSH(arena, shortcut->predicates, item->slots[PREDICATE].constant);
        for (size_t j = 0; j < item->groups.count; j++)
            add_predicates(shortcut, arena, item->groups.items[j]);
    }
}

/* The graph's index has only the graph's terms, so the variable must be one that is bound to those. */
static void add_nearby(Planner *planner, Group *group, const Expression *filter)
{
    const IndexLinks links = filter_links(planner, group, first_alternative(filter));
    for (size_t i = 0; i < links.count; i++) {
        const Expression *key = links.items[i].key;
        if (!links.items[i].is_spatial || key->kind != EXPRESSION_VARIABLE ||
            !variables_have(group->use.stored, key->variable))
            continue;
        Item shortcut = shortcut_new(planner, ITEM_NEARBY, key->variable);
        add_predicates(&shortcut, planner->arena, group);
        if (add_searches(&shortcut, planner, group, filter))
            ARRAY_PUSH(planner->arena, group->items, shortcut);
    }
}

/* Only an IRI and a string equal nothing but themselves. The number 1 also equals 01 and 1.0. */
static bool add_choice(InlineData *choices, Arena *arena, const Expression *choice)
{
    if (choice->kind != EXPRESSION_CONSTANT)
        return false;
    const OperandType type = operand_type_of(choice->constant);
    ARRAY_PUSH(arena, choices->cells, choice->constant);
    return type == OPERAND_IRI || type == OPERAND_STRING;
}

/* Adds the constants of which the filter wants the variable to be one. False if it is no such filter. */
static bool add_choices(InlineData *choices, Arena *arena, Variable variable, const Expression *filter)
{
    if (expression_is_call(filter, "=") || expression_is_call(filter, "SAMETERM")) {
        const size_t side = expression_is_variable(expression_argument(filter, 0), variable) ? 0 : 1;
        return expression_is_variable(expression_argument(filter, side), variable) &&
               add_choice(choices, arena, expression_argument(filter, 1 - side));
    }
    const bool is_list =
        filter->kind == EXPRESSION_IN && expression_is_variable(expression_argument(filter, 0), variable);
    if (!is_list && filter->kind != EXPRESSION_OR)
        return false;
    for (size_t i = is_list ? 1 : 0; i < filter->arguments.count; i++) {
        const Expression *part = expression_argument(filter, i);
        if (!(is_list ? add_choice(choices, arena, part) : add_choices(choices, arena, variable, part)))
            return false;
    }
    return true;
}

static void drop_repeats(InlineData *choices, Execution *execution)
{
    TupleSet seen = {.width = 1};
    for (size_t i = 0; i < choices->cells.count; i++) {
        const TermId id = execution_id(execution, choices->cells.items[i]);
        if (tuple_set_add(&seen, &id))
            choices->cells.items[choices->row_count++] = choices->cells.items[i];
    }
    choices->cells.count = choices->row_count;
    tuple_set_free(&seen);
}

static void add_constants(Planner *planner, Group *group, const Item *filter)
{
    const Variable variable = variables_next(filter->needs, 0);
    InlineData *choices = ARENA_NEW(planner->arena, InlineData);
    if (!variables_have(group->use.certain, variable) ||
        !add_choices(choices, planner->arena, variable, filter->expression))
        return;
    drop_repeats(choices, planner->execution);
    ARRAY_PUSH(planner->arena, choices->variables, variable);
    Item shortcut = shortcut_new(planner, ITEM_CHOICES, variable);
    shortcut.data = choices;
    ARRAY_PUSH(planner->arena, group->items, shortcut);
}

void group_add_shortcuts(Planner *planner, Group *group)
{
    const size_t written = group->items.count;
    for (size_t i = 0; i < written && execution_goes_on(planner->execution); i++) {
        const Item filter = group->items.items[i];
        if (filter.kind == ITEM_FILTER) {
            add_constants(planner, group, &filter);
            add_nearby(planner, group, filter.expression);
        }
    }
}
