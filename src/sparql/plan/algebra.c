/* Makes the items of the algebra from the syntax tree. On the way it takes apart whatever the planner can
 * order better in pieces: nested groups, and filters joined by "&&". */
#include "sparql/plan/algebra.h"

#include "sparql/parser.h"

static Items items_of(Planner *planner, const GroupPattern *pattern);

/* The parser's limit on elements leaves "&&" out. So only as many conditions become items of their own, and
 * further ones are tested together. */
static void add_filter(Items *items, Planner *planner, const Expression *expression)
{
    if (expression->kind == EXPRESSION_AND &&
        planner->condition_count + expression->arguments.count <= SPARQL_MAX_ELEMENTS) {
        planner->condition_count += expression->arguments.count;
        for (size_t i = 0; i < expression->arguments.count; i++)
            add_filter(items, planner, expression->arguments.items[i]);
        return;
    }
    Item item = item_new(ITEM_FILTER);
    item.expression = expression;
    item.needs = expression_variables(planner, expression);
    item.use.mentioned = item.needs;
    item.is_volatile = expression_has_trait(expression, TRAIT_VOLATILE);
    ARRAY_PUSH(planner->arena, *items, item);
}

static Item bind_item(Planner *planner, Assignment assignment)
{
    Item item = item_new(ITEM_BIND);
    item.expression = assignment.expression;
    item.variable = assignment.variable;
    item.is_volatile = expression_has_trait(assignment.expression, TRAIT_VOLATILE);
    item.use.mentioned = expression_variables(planner, assignment.expression);
    variables_add(&item.use.mentioned, planner->arena, item.variable);
    variables_add(&item.use.possible, planner->arena, item.variable);
    return item;
}

static Item values_item(Planner *planner, const InlineData *data)
{
    Item item = item_new(ITEM_VALUES);
    VariableSet undefined = NO_VARIABLES;
    for (size_t i = 0; i < data->cells.count; i++)
        if (!data->cells.items[i])
            variables_add(&undefined, planner->arena, data->variables.items[i % data->variables.count]);
    item.data = data;
    item.use = variable_use_of_all(variables_of_list(planner->arena, data->variables), false);
    item.use.certain = variables_without(planner->arena, item.use.possible, undefined);
    return item;
}

/* A group of joins, whose filters see only what it binds, means the same without its braces. */
static void add_nested(Items *items, Planner *planner, Group *group)
{
    bool needs_braces = !variables_are_empty(group->unsafe);
    for (size_t i = 0; i < group->items.count; i++) {
        const Item *item = &group->items.items[i];
        if (item->is_volatile || !(item_is_join(item) || item->kind == ITEM_FILTER || item_is_shortcut(item)))
            needs_braces = true;
    }
    if (needs_braces) {
        ARRAY_PUSH(planner->arena, *items, item_around(planner, ITEM_UNION, group));
        return;
    }
    for (size_t i = 0; i < group->items.count; i++)
        ARRAY_PUSH(planner->arena, *items, group->items.items[i]);
}

/* The filters of an OPTIONAL see the values from before it, while the rest of it may have to be hidden from
 * those. Only where that concerns the same variable does the rest need braces of its own. */
static Item optional_item(Planner *planner, const GroupPattern *pattern, VariableSet before)
{
    Arena *arena = planner->arena;
    Group *group = group_new(planner, items_of(planner, pattern), true);
    Items filters = {0}, rest = {0};
    VariableSet filtered = NO_VARIABLES;
    for (size_t i = 0; i < group->items.count; i++) {
        const Item *item = &group->items.items[i];
        if (item->kind == ITEM_FILTER) {
            variables_add_all(&filtered, arena, item->needs);
            ARRAY_PUSH(arena, filters, *item);
        } else {
            ARRAY_PUSH(arena, rest, *item);
        }
    }
    if (variables_overlap(variables_common(arena, group->unsafe, before), filtered)) {
        ARRAY_PUSH(arena, filters, item_around(planner, ITEM_UNION, group_new(planner, rest, false)));
        group = group_new(planner, filters, true);
    }
    Item item = item_around(planner, ITEM_OPTIONAL, group);
    item.use.certain = NO_VARIABLES;
    item.use.stored = NO_VARIABLES;
    return item;
}

/* A MINUS that can share no variable with what is before it removes nothing. */
static void add_minus(Items *items, Planner *planner, const GroupPattern *pattern, VariableSet before)
{
    Item item = item_around(planner, ITEM_MINUS, algebra_group(planner, pattern));
    const VariableSet compared = item.use.possible;
    item.use = (VariableUse){.mentioned = compared};
    if (variables_overlap(compared, before))
        ARRAY_PUSH(planner->arena, *items, item);
}

/* Running the group once in each named graph is slow where there are many. So its leading triples are also
 * matched outside it, in all named graphs at once, which tells the graph. If it has nothing else, that is
 * all. */
static void add_graph(Items *items, Planner *planner, const PatternElement *element)
{
    Arena *arena = planner->arena;
    Group *group = algebra_group(planner, element->groups.items[0]);
    const Slot name = execution_slot(planner->execution, element->name);
    size_t quad_count = 0;
    for (size_t i = 0; i < group->items.count && !planner->execution->hierarchy; i++) {
        Item quad = group->items.items[i];
        if (!item_is_join(&quad) && quad.kind != ITEM_FILTER)
            break;
        if (quad.kind != ITEM_TRIPLE || quad.portable)
            continue;
        quad.kind = ITEM_QUAD;
        quad.name = name;
        quad.use.possible = item_slot_variables(arena, &quad);
        quad.use.mentioned = quad.use.possible;
        quad.use.certain = quad.use.possible;
        ARRAY_PUSH(arena, *items, quad);
        quad_count++;
    }
    if (quad_count > 0 && quad_count == group->items.count)
        return;
    Item item = item_around(planner, ITEM_GRAPH, group);
    item.name = name;
    variables_add(&item.use.mentioned, arena, name.variable);
    variables_add(&item.use.possible, arena, name.variable);
    variables_add(&item.use.certain, arena, name.variable);
    ARRAY_PUSH(arena, *items, item);
}

static Item select_item(Planner *planner, const Select *select)
{
    Arena *arena = planner->arena;
    Item item = item_new(ITEM_SELECT);
    Group *where = algebra_where(planner, select);
    const VariableSet columns = variables_of_list(arena, select->columns);
    VariableSet passed = select->is_grouped ? NO_VARIABLES : columns;
    for (size_t i = 0; i < select->keys.count; i++)
        if (variables_have(columns, select->keys.items[i].variable))
            variables_add(&passed, arena, select->keys.items[i].variable);
    item.select = select;
    item.use = (VariableUse){columns, columns, variables_common(arena, passed, where->use.certain),
                             variables_common(arena, passed, where->use.stored)};
    ARRAY_PUSH(arena, item.groups, where);
    return item;
}

static Item route_item(Planner *planner, const PatternElement *element)
{
    Arena *arena = planner->arena;
    GroupPattern edges = {0};
    const RouteSettings *route = route_settings_read(&edges, planner, element);
    Item item = item_around(planner, ITEM_ROUTE, algebra_group(planner, &edges));
    item.route = route;
    variables_add(&item.needs, arena, route->slots[ROUTE_FROM].variable);
    variables_add(&item.needs, arena, route->slots[ROUTE_TO].variable);
    variables_add(&item.use.possible, arena, route->slots[ROUTE_STEP].variable);
    variables_add(&item.use.possible, arena, route->slots[ROUTE_TOTAL].variable);
    item.use.mentioned = variables_union(arena, item.use.possible, item.needs);
    return item;
}

static Item service_item(Planner *planner, const PatternElement *element)
{
    Execution *execution = planner->execution;
    Item item = item_new(ITEM_SERVICE);
    if (!execution->settings->call_service)
        report_error(execution->context, O2R_BAD_INPUT, (Place){execution->syntax->name, element->line},
                     "SERVICE is not allowed here; the query command allows it");
    item.service = element;
    item.name = execution_slot(execution, element->name);
    item.needs = item_slot_variables(planner->arena, &item);
    item.use.possible = variables_in_scope(planner->arena, element->groups.items[0]);
    item.use.mentioned = variables_union(planner->arena, item.use.possible, item.needs);
    return item;
}

/* `before` has the variables that the items so far may bind. */
static void add_element(Items *items, Planner *planner, const PatternElement *element, VariableSet before)
{
    Arena *arena = planner->arena;
    const PatternTerm *terms = element->triple.terms;
    Item alternatives = item_new(ITEM_UNION);
    switch (element->kind) {
    case ELEMENT_TRIPLE:
        items_add_triple(items, planner, &element->triple);
        break;
    case ELEMENT_PATH:
        items_add_path(items, planner, terms[SUBJECT], element->path, terms[OBJECT]);
        break;
    case ELEMENT_FILTER:
        add_filter(items, planner, element->assignment.expression);
        break;
    case ELEMENT_BIND:
        ARRAY_PUSH(arena, *items, bind_item(planner, element->assignment));
        break;
    case ELEMENT_VALUES:
        ARRAY_PUSH(arena, *items, values_item(planner, element->data));
        break;
    case ELEMENT_GROUP:
        add_nested(items, planner, algebra_group(planner, element->groups.items[0]));
        break;
    case ELEMENT_UNION:
        for (size_t i = 0; i < element->groups.count; i++)
            item_add_branch(&alternatives, planner, algebra_group(planner, element->groups.items[i]));
        ARRAY_PUSH(arena, *items, alternatives);
        break;
    case ELEMENT_OPTIONAL:
        ARRAY_PUSH(arena, *items, optional_item(planner, element->groups.items[0], before));
        break;
    case ELEMENT_MINUS:
        add_minus(items, planner, element->groups.items[0], before);
        break;
    case ELEMENT_GRAPH:
        add_graph(items, planner, element);
        break;
    case ELEMENT_SERVICE:
        ARRAY_PUSH(arena, *items,
                   service_is_route(element) ? route_item(planner, element) : service_item(planner, element));
        break;
    case ELEMENT_SELECT:
        ARRAY_PUSH(arena, *items, select_item(planner, element->select));
        break;
    }
}

static Items items_of(Planner *planner, const GroupPattern *pattern)
{
    Items items = {0};
    VariableSet before = NO_VARIABLES;
    for (size_t i = 0; i < pattern->elements.count && execution_goes_on(planner->execution); i++) {
        const size_t known = items.count;
        add_element(&items, planner, &pattern->elements.items[i], before);
        for (size_t j = known; j < items.count; j++)
            variables_add_all(&before, planner->arena, items.items[j].use.possible);
    }
    return items;
}

Group *algebra_group(Planner *planner, const GroupPattern *pattern)
{
    return group_new(planner, items_of(planner, pattern), false);
}

Group *algebra_where(Planner *planner, const Select *select)
{
    Group *where = algebra_group(planner, select->where);
    if (!select->values || select->is_grouped)
        return where;
    Items items = {0};
    add_nested(&items, planner, where);
    ARRAY_PUSH(planner->arena, items, values_item(planner, select->values));
    return group_new(planner, items, false);
}
