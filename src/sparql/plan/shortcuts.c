/* Finds the filters that an index can serve, and adds a shortcut for each. A shortcut binds a variable to the
 * few terms that the filter may accept, before the patterns would bind it to all. The filter still runs.
 *
 *     FILTER (?x IN (:a, :b))                          gives ?x the two values
 *     FILTER (geof:distance(?a, ?b, uom:metre) < 50)   gives ?b the geometries near ?a, or the other way
 * round
 */
#include "sparql/plan/algebra.h"

#include "sparql/geo_search.h"

static bool is_call(const Expression *expression, const char *name)
{
    return expression->kind == EXPRESSION_CALL && string_is(expression->function->name, name);
}

static bool has_trait(const Expression *expression, FunctionTrait trait)
{
    return expression->kind == EXPRESSION_CALL && (expression->function->traits & trait);
}

static const Expression *argument(const Expression *call, size_t index)
{
    return index < call->arguments.count ? call->arguments.items[index] : NULL;
}

/* Whether the BIND at that index gives its variable the value that its expression has at the end of the
 * group. That is so unless another item may bind one of its variables afterwards. */
static bool bind_is_final(const Group *group, size_t index)
{
    const Item *bind = &group->items.items[index];
    for (size_t i = 0; i < group->items.count; i++) {
        const Item *other = &group->items.items[i];
        if (i != index && variables_have(other->use.possible, bind->variable))
            return false;
        if (i <= index || item_is_shortcut(other))
            continue;
        FOR_VARIABLES(variable, bind->use.mentioned)
            if (variables_have(other->use.possible, variable) && !variables_have(bind->needs, variable))
                return false;
    }
    return !bind->is_volatile;
}

/* Looks through "BIND(geof:distance(...) AS ?d) FILTER(?d < 50)". */
static const Expression *resolve(const Group *group, const Expression *expression)
{
    for (size_t i = group->items.count; i-- > 0 && expression->kind == EXPRESSION_VARIABLE;) {
        const Item *item = &group->items.items[i];
        if (item->kind == ITEM_BIND && item->variable == expression->variable && bind_is_final(group, i))
            expression = item->expression;
    }
    return expression;
}

/* Takes off the functions around a geometry that keep it in its bounding box, or widen that by a known
 * length. A probe keeps the former, since they can only narrow the search. */
static const Expression *peel(IndexLink *link, Arena *arena, const Group *group, const Expression *geometry,
                              bool is_key)
{
    for (;;) {
        const Expression *call = resolve(group, geometry);
        if (has_trait(call, TRAIT_BUFFER))
            ARRAY_PUSH(arena, link->reaches, (Reach){argument(call, 1), argument(call, 2)});
        else if (!is_key || !has_trait(call, TRAIT_INSIDE))
            return is_key && call->kind == EXPRESSION_VARIABLE ? call : geometry;
        geometry = argument(call, 0);
    }
}

static void add_link(IndexLinks *links, Planner *planner, IndexLink link)
{
    Arena *arena = planner->arena;
    link.probe_variables = expression_variables(planner, link.probe);
    bool is_volatile =
        expression_has_trait(link.key, TRAIT_VOLATILE) || expression_has_trait(link.probe, TRAIT_VOLATILE);
    for (size_t i = 0; i < link.reaches.count; i++) {
        const Expression *const parts[] = {link.reaches.items[i].length, link.reaches.items[i].unit};
        for (size_t j = 0; j < 2 && parts[j]; j++) {
            variables_add_all(&link.probe_variables, arena, expression_variables(planner, parts[j]));
            is_volatile = is_volatile || expression_has_trait(parts[j], TRAIT_VOLATILE);
        }
    }
    if (!is_volatile)
        ARRAY_PUSH(arena, *links, link);
}

/* `call` has two geometries, and `limit` is how far apart they may be, or NULL if they must meet. */
static void add_spatial_links(IndexLinks *links, Planner *planner, const Group *group, const Expression *call,
                              const Expression *limit)
{
    for (size_t side = 0; side < 2; side++) {
        IndexLink link = {.is_spatial = true};
        if (limit)
            ARRAY_PUSH(planner->arena, link.reaches, (Reach){limit, argument(call, 2)});
        link.key = peel(&link, planner->arena, group, argument(call, side), true);
        link.probe = peel(&link, planner->arena, group, argument(call, 1 - side), false);
        add_link(links, planner, link);
    }
}

static bool needs_contact(const Expression *call)
{
    if (!has_trait(call, TRAIT_RELATE))
        return has_trait(call, TRAIT_CONTACT);
    const Expression *pattern = argument(call, 2);
    return pattern->kind == EXPRESSION_CONSTANT && geo_pattern_needs_contact(pattern->constant->text);
}

static bool is_true(const Expression *expression)
{
    return expression->kind == EXPRESSION_CONSTANT &&
           operand_type_of(expression->constant) == OPERAND_BOOLEAN &&
           text_is(expression->constant->text, "true");
}

IndexLinks filter_links(Planner *planner, const Group *group, const Expression *filter)
{
    IndexLinks links = {0};
    filter = resolve(group, filter);
    if (is_call(filter, "=") && is_true(argument(filter, 1)))
        filter = resolve(group, argument(filter, 0));
    if (needs_contact(filter)) {
        add_spatial_links(&links, planner, group, filter, NULL);
        return links;
    }
    const bool is_equality = is_call(filter, "=") || is_call(filter, "SAMETERM");
    /* Whether the left argument, and the right one, must not be the greater. */
    const bool is_limited[] = {is_equality || is_call(filter, "<") || is_call(filter, "<="),
                               is_equality || is_call(filter, ">") || is_call(filter, ">=")};
    for (size_t side = 0; side < 2; side++) {
        if (!is_limited[side])
            continue;
        const Expression *own = argument(filter, side), *other = argument(filter, 1 - side);
        if (has_trait(resolve(group, own), TRAIT_DISTANCE))
            add_spatial_links(&links, planner, group, resolve(group, own), other);
        else if (is_equality)
            add_link(&links, planner, (IndexLink){.key = own, .probe = other});
    }
    return links;
}

static Item shortcut_new(Planner *planner, ItemKind kind, Variable variable)
{
    Item item = item_new(kind);
    item.variable = variable;
    variables_add(&item.use.possible, planner->arena, variable);
    item.use.mentioned = item.use.possible;
    item.use.certain = item.use.possible;
    return item;
}

static bool is_variable(const Expression *expression, Variable variable)
{
    return expression->kind == EXPRESSION_VARIABLE && expression->variable == variable;
}

/* Adds links that find every value of the shortcut's variable that the filter accepts. With "||" each
 * alternative needs one. */
static bool add_searches(Item *shortcut, Planner *planner, const Group *group, const Expression *filter)
{
    if (filter->kind == EXPRESSION_OR) {
        for (size_t i = 0; i < filter->arguments.count; i++)
            if (!add_searches(shortcut, planner, group, argument(filter, i)))
                return false;
        return true;
    }
    const IndexLinks links = filter_links(planner, group, filter);
    for (size_t i = 0; i < links.count; i++) {
        const IndexLink *link = &links.items[i];
        if (link->is_spatial && is_variable(link->key, shortcut->variable) &&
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
        filter = argument(filter, 0);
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
    if (is_call(filter, "=") || is_call(filter, "SAMETERM")) {
        const size_t side = is_variable(argument(filter, 0), variable) ? 0 : 1;
        return is_variable(argument(filter, side), variable) &&
               add_choice(choices, arena, argument(filter, 1 - side));
    }
    const bool is_list = filter->kind == EXPRESSION_IN && is_variable(argument(filter, 0), variable);
    if (!is_list && filter->kind != EXPRESSION_OR)
        return false;
    for (size_t i = is_list ? 1 : 0; i < filter->arguments.count; i++) {
        const Expression *part = argument(filter, i);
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
