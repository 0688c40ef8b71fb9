/* Turns the algebra into chains of steps, and expressions into formulas. */
#include "sparql/history.h"
#include "sparql/plan/order.h"
#include "sparql/portable/inventory.h"

enum {
    MANY_ROWS = 100,
    LARGE_PRODUCT = 10000000
};

static const double no_guess = -1;

/* What is bound when a step begins. */
typedef struct Known {
    VariableSet certain;
    VariableSet possible;    /* from within the innermost EXISTS, or the query */
    VariableSet substituted; /* may be bound outside that EXISTS, and then count as constants */
    bool is_first;           /* the step is entered once only */
} Known;

/* A chain that is being built. */
typedef struct Chain {
    const Step *first;
    Step *last;
    Known known; /* after its last step */
} Chain;

static const Known nothing_known = {.is_first = true};

static const Step *plan_group(Planner *planner, Group *group, Known known);
static const SelectPlan *plan_select(Planner *planner, const Select *select, Group *where, Known known);

static Step *add_step(Chain *chain, Planner *planner, StepKind kind)
{
    Step *step = ARENA_NEW(planner->arena, Step);
    step->kind = kind;
    step->expected_rows = no_guess;
    step->state = ARENA_NEW(planner->arena, void *);
    if (chain->last)
        chain->last->next = step;
    else
        chain->first = step;
    chain->last = step;
    return step;
}

static bool has_exists(const Expression *expression)
{
    for (size_t i = 0; i < expression->arguments.count; i++)
        if (has_exists(expression->arguments.items[i]))
            return true;
    return expression->kind == EXPRESSION_EXISTS;
}

static void read_constant(Formula *formula, Execution *execution)
{
    Scratch *outer = execution->workspace.scratch;
    execution->workspace.scratch = &execution->lasting;
    execution_operand(&formula->constant, execution, execution_id(execution, formula->source->constant));
    execution->workspace.scratch = outer;
}

/* A call without variables is worth remembering, and so is a costly one: in a join, the buffer around one
 * road is asked for with each building. */
static void choose_remembering(Formula *formula, Planner *planner)
{
    const Expression *call = formula->source;
    const VariableSet inputs = expression_variables(planner, call);
    const bool is_worth_it = variables_are_empty(inputs) || (call->function->traits & TRAIT_COSTLY);
    formula->is_remembered = is_worth_it && !expression_has_trait(call, TRAIT_VOLATILE) && !has_exists(call);
    if (formula->is_remembered)
        formula->inputs = variables_list(planner->arena, inputs);
}

/* NULL for NULL. */
static Formula *plan_formula(Planner *planner, const Expression *expression, Known known)
{
    if (!expression)
        return NULL;
    Formula *formula = ARENA_NEW(planner->arena, Formula);
    formula->source = expression;
    for (size_t i = 0; i < expression->arguments.count; i++)
        ARRAY_PUSH(planner->arena, formula->arguments,
                   plan_formula(planner, expression->arguments.items[i], known));
    if (expression->kind == EXPRESSION_CONSTANT)
        read_constant(formula, planner->execution);
    if (expression->kind == EXPRESSION_CALL)
        choose_remembering(formula, planner);
    if (expression->kind == EXPRESSION_EXISTS) {
        const Known inner = {.certain = known.certain,
                             .substituted =
                                 variables_union(planner->arena, known.possible, known.substituted)};
        formula->pattern = plan_group(planner, algebra_exists(planner, expression), inner);
    }
    return formula;
}

static Probe plan_probe(Planner *planner, const IndexLink *link, Known known)
{
    Probe probe = {.value = plan_formula(planner, link->probe, known), .is_spatial = link->is_spatial};
    for (size_t i = 0; i < link->reaches.count; i++) {
        ARRAY_PUSH(planner->arena, probe.lengths,
                   plan_formula(planner, link->reaches.items[i].length, known));
        ARRAY_PUSH(planner->arena, probe.units, plan_formula(planner, link->reaches.items[i].unit, known));
    }
    return probe;
}

static const IdPath *plan_path(Planner *planner, const PropertyPath *written, bool has_portable_nodes)
{
    IdPath *path = ARENA_NEW(planner->arena, IdPath);
    size_t empty_parts = 0;
    path->kind = written->kind;
    path->has_portable_nodes = has_portable_nodes;
    path->is_portable = term_is_portable(written->iri);
    path->is_leads_into = term_is_leads_into(written->iri);
    if (written->kind == PATH_LINK)
        path->predicate = execution_id(planner->execution, written->iri);
    for (size_t i = 0; i < written->parts.count; i++) {
        ARRAY_PUSH(planner->arena, path->parts,
                   plan_path(planner, written->parts.items[i], has_portable_nodes));
        if (path->parts.items[i]->may_be_empty)
            empty_parts++;
    }
    if (path->kind == PATH_SEQUENCE)
        path->may_be_empty = empty_parts == path->parts.count;
    else
        path->may_be_empty =
            empty_parts > 0 || path->kind == PATH_ZERO_OR_ONE || path->kind == PATH_ZERO_OR_MORE;
    return path;
}

static TablePlan *new_table(Planner *planner, TableSource source, Variables columns)
{
    TablePlan *table = ARENA_NEW(planner->arena, TablePlan);
    table->source = source;
    table->columns = columns;
    return table;
}

static TablePlan *table_of_values(Planner *planner, const InlineData *data)
{
    TablePlan *table = new_table(planner, TABLE_OF_VALUES, data->variables);
    table->data = data;
    return table;
}

static TablePlan *table_of_group(Planner *planner, Group *group)
{
    TablePlan *table =
        new_table(planner, TABLE_OF_STEPS, variables_list(planner->arena, group->use.possible));
    table->steps = plan_group(planner, group, nothing_known);
    return table;
}

static TablePlan *table_of_select(Planner *planner, const Item *item, Known known)
{
    TablePlan *table = new_table(planner, TABLE_OF_SELECT, item->select->columns);
    Known inner = {.substituted = variables_common(planner->arena, item->use.possible, known.substituted)};
    table->is_correlated = !variables_are_empty(inner.substituted);
    inner.is_first = !table->is_correlated;
    table->select = plan_select(planner, item->select, item->groups.items[0], inner);
    return table;
}

static TablePlan *table_of_service(Planner *planner, const Item *item)
{
    TablePlan *table =
        new_table(planner, TABLE_OF_SERVICE, variables_list(planner->arena, item->use.possible));
    table->service = item->service;
    table->service_name = item->name;
    return table;
}

static Step *add_branching(Chain *chain, Planner *planner, StepKind kind, const Item *item)
{
    Step *step = add_step(chain, planner, kind);
    Known known = chain->known;
    known.is_first = known.is_first && kind != STEP_GRAPH;
    for (size_t i = 0; i < item->groups.count; i++)
        ARRAY_PUSH(planner->arena, step->branches, plan_group(planner, item->groups.items[i], known));
    return step;
}

/* What comes first is read only once, so it can stream and needs no table. */
static Step *add_aside(Chain *chain, Planner *planner, const OrderedItem *ordered)
{
    Group *group = ordered->item->groups.items[0];
    if (chain->known.is_first && !ordered->link)
        return add_branching(chain, planner, STEP_UNION, ordered->item);
    Step *step = add_step(chain, planner, STEP_TABLE);
    step->table = table_of_group(planner, group);
    if (ordered->link) {
        const Known inner = {.certain = group->use.certain, .possible = group->use.possible};
        step->table->key = plan_formula(planner, ordered->link->key, inner);
        step->table->probe = plan_probe(planner, ordered->link, chain->known);
    }
    return step;
}

static Step *add_table(Chain *chain, Planner *planner, StepKind kind, TablePlan *table)
{
    Step *step = add_step(chain, planner, kind);
    step->table = table;
    return step;
}

static Step *add_formula(Chain *chain, Planner *planner, StepKind kind, const Expression *expression)
{
    const bool follows_bind = chain->last && chain->last->kind == STEP_BIND;
    Step *step = add_step(chain, planner, kind);
    step->formula = plan_formula(planner, expression, chain->known);
    step->begins_solution = !follows_bind;
    return step;
}

static Step *add_nearby(Chain *chain, Planner *planner, const Item *item)
{
    Step *step = add_step(chain, planner, STEP_NEARBY);
    step->predicates = item->predicates;
    for (size_t i = 0; i < item->links.count; i++)
        ARRAY_PUSH(planner->arena, step->probes, plan_probe(planner, &item->links.items[i], chain->known));
    return step;
}

static Step *add_route(Chain *chain, Planner *planner, const Item *item)
{
    Execution *execution = planner->execution;
    FOR_VARIABLES(variable, item->needs)
        if (!variables_have(chain->known.possible, variable) &&
            !variables_have(chain->known.substituted, variable))
            report_error(
                execution->context, O2R_BAD_INPUT, (Place){execution->syntax->name, item->route->line},
                "the route starts or ends at ?%s, but no pattern, VALUES or BIND outside its braces gives "
                "that a value",
                execution->variables.items[variable].name);
    return add_table(chain, planner, STEP_ROUTE, table_of_group(planner, item->groups.items[0]));
}

static Step *add_step_for(Chain *chain, Planner *planner, const OrderedItem *ordered)
{
    const Item *item = ordered->item;
    switch (item->kind) {
    case ITEM_TRIPLE:
        return add_step(chain, planner, STEP_TRIPLE);
    case ITEM_QUAD:
        return add_step(chain, planner, STEP_QUAD);
    case ITEM_PATH:
        return add_step(chain, planner, STEP_PATH);
    case ITEM_VALUES:
    case ITEM_CHOICES:
        return add_table(chain, planner, STEP_TABLE, table_of_values(planner, item->data));
    case ITEM_SELECT:
        return add_table(chain, planner, STEP_TABLE, table_of_select(planner, item, chain->known));
    case ITEM_SERVICE:
        return add_table(chain, planner, STEP_TABLE, table_of_service(planner, item));
    case ITEM_ROUTE:
        return add_route(chain, planner, item);
    case ITEM_ASIDE:
        return add_aside(chain, planner, ordered);
    case ITEM_UNION:
        return add_branching(chain, planner, STEP_UNION, item);
    case ITEM_GRAPH:
        return add_branching(chain, planner, STEP_GRAPH, item);
    case ITEM_DISTINCT:
        return add_branching(chain, planner, STEP_DISTINCT, item);
    case ITEM_OPTIONAL:
        return add_branching(chain, planner, STEP_OPTIONAL, item);
    case ITEM_MINUS:
        if (item->surely_overlaps)
            return add_branching(chain, planner, STEP_MINUS, item);
        return add_table(chain, planner, STEP_MINUS_TABLE, table_of_group(planner, item->groups.items[0]));
    case ITEM_BIND:
        return add_formula(chain, planner, STEP_BIND, item->expression);
    case ITEM_FILTER:
        return add_formula(chain, planner, STEP_FILTER, item->expression);
    default:
        return add_nearby(chain, planner, item);
    }
}

static void note_use(Chain *chain, Arena *arena, const VariableUse *use)
{
    chain->known.certain = variables_union(arena, chain->known.certain, use->certain);
    chain->known.possible = variables_union(arena, chain->known.possible, use->possible);
    chain->known.is_first = false;
}

static void add_item(Chain *chain, Planner *planner, const OrderedItem *ordered)
{
    const Item *item = ordered->item;
    Step *step = add_step_for(chain, planner, ordered);
    memcpy(step->slots, item->slots, sizeof step->slots);
    step->portable = item->portable;
    step->name = item->name;
    step->variable = item->variable;
    step->route = item->route;
    step->written_path = item->path;
    step->path = item->path ? plan_path(planner, item->path, item->portable != NULL) : NULL;
    step->expected_rows = ordered->rows;
    note_use(chain, planner->arena, &item->use);
}

/* A forgotten variable or an unbounded distance makes a query run for hours, so the user should hear of it.
 */
static void note_product(Planner *planner, const OrderedItem *ordered, double rows_before, Known known)
{
    const Item *item = ordered->item;
    if (planner->has_noted_product || !item_is_join(item) || ordered->link || item->kind == ITEM_ROUTE ||
        variables_overlap(item->use.mentioned, known.possible) || rows_before < MANY_ROWS ||
        ordered->rows < rows_before * MANY_ROWS || ordered->rows < LARGE_PRODUCT)
        return;
    planner->has_noted_product = true;
    report(
        planner->execution->context, O2R_NOTE, planner->execution->workspace.place,
        "two parts of the pattern share no variable, so about %.0f million combinations are tried; an index "
        "can "
        "join them by a FILTER in the same braces with \"=\", a spatial relation, or a limit on a distance",
        ordered->rows / 1e6);
}

static Chain plan_items(Planner *planner, Group *group, Known known)
{
    Chain chain = {.known = known};
    const VariableSet likely = variables_union(planner->arena, known.possible, known.substituted);
    if (!execution_check(planner->execution))
        return chain;
    const ItemOrder ordering =
        group_order(planner, group_partition(planner, group, likely), known.certain, likely);
    for (size_t i = 0; i < ordering.items.count && execution_goes_on(planner->execution); i++) {
        if (i > 0)
            note_product(planner, &ordering.items.items[i], ordering.items.items[i - 1].rows, chain.known);
        add_item(&chain, planner, &ordering.items.items[i]);
    }
    return chain;
}

static const Step *plan_group(Planner *planner, Group *group, Known known)
{
    Arena *arena = planner->arena;
    const VariableSet hidden = variables_common(arena, group->unsafe, known.possible);
    if (variables_are_empty(hidden))
        return plan_items(planner, group, known).first;
    Chain chain = {0};
    Step *scope = add_step(&chain, planner, STEP_SCOPE);
    known.certain = variables_without(arena, known.certain, hidden);
    known.possible = variables_without(arena, known.possible, hidden);
    scope->variables = variables_list(arena, hidden);
    ARRAY_PUSH(arena, scope->branches, plan_items(planner, group, known).first);
    return scope;
}

static void add_assignment(Chain *chain, Planner *planner, Assignment assignment)
{
    const Expression *expression = assignment.expression;
    VariableUse use = {0};
    if (expression->kind == EXPRESSION_VARIABLE && expression->variable == assignment.variable)
        return;
    add_formula(chain, planner, STEP_BIND, expression)->variable = assignment.variable;
    variables_add(&use.possible, planner->arena, assignment.variable);
    note_use(chain, planner->arena, &use);
}

/* Adds the keys to the chain of the pattern, and returns what is bound for each group. */
static Known plan_grouping(SelectPlan *plan, Planner *planner, Chain *where)
{
    const Select *select = plan->select;
    Known known = {.substituted = where->known.substituted};
    FOR_VARIABLES(variable, where->known.possible)
        if (!planner->execution->variables.items[variable].is_hidden)
            ARRAY_PUSH(planner->arena, plan->visible, variable);
    for (size_t i = 0; i < select->keys.count; i++) {
        add_assignment(where, planner, select->keys.items[i]);
        variables_add(&known.possible, planner->arena, select->keys.items[i].variable);
    }
    for (size_t i = 0; i < select->aggregates.count; i++) {
        AggregatePlan aggregate = {.call = &select->aggregates.items[i]};
        for (size_t j = 0; j < aggregate.call->arguments.count; j++)
            ARRAY_PUSH(planner->arena, aggregate.arguments,
                       plan_formula(planner, aggregate.call->arguments.items[j], where->known));
        ARRAY_PUSH(planner->arena, plan->aggregates, aggregate);
        variables_add(&known.possible, planner->arena, aggregate.call->variable);
    }
    return known;
}

static const SelectPlan *plan_select(Planner *planner, const Select *select, Group *where, Known known)
{
    SelectPlan *plan = ARENA_NEW(planner->arena, SelectPlan);
    Chain pattern = plan_items(planner, where, known);
    plan->select = select;
    Chain after = {.known = select->is_grouped ? plan_grouping(plan, planner, &pattern) : pattern.known};
    for (size_t i = 0; i < select->having.count; i++)
        add_formula(&after, planner, STEP_FILTER, select->having.items[i]);
    if (select->values && select->is_grouped) {
        add_table(&after, planner, STEP_TABLE, table_of_values(planner, select->values));
        note_use(&after, planner->arena,
                 &(VariableUse){.possible = variables_of_list(planner->arena, select->values->variables)});
    }
    for (size_t i = 0; i < select->assignments.count; i++)
        add_assignment(&after, planner, select->assignments.items[i]);
    for (size_t i = 0; i < select->order.count; i++)
        ARRAY_PUSH(planner->arena, plan->order,
                   plan_formula(planner, select->order.items[i].expression, after.known));
    plan->where = pattern.first;
    plan->after = after.first;
    return plan;
}

const SelectPlan *plan_query(Execution *execution)
{
    Planner planner = {.execution = execution, .arena = &execution->arena};
    const Select *select = &execution->syntax->select;
    const SelectPlan *plan = plan_select(&planner, select, algebra_where(&planner, select), nothing_known);
    map_free(&planner.groups);
    return execution_check(execution) ? plan : NULL;
}
