/* Runs o2r:shortestRoute. Each row of the step's table is an edge of a network. Those on the shortest route
 * are joined in the order of travel, each with its number and the length so far. Without a goal,
 * the last edge of the route to each place is joined. */
#include "sparql/functions/xsd.h"
#include "sparql/run/network.h"
#include "sparql/run/run.h"

#include <math.h>

enum {
    MOST_NOTES = 3 /* about places that no route joins */
};

typedef struct RouteState {
    const RowTable *table; /* that the network was made from */
    size_t columns[ROUTE_SETTING_COUNT];
    RouteNetwork network;
    IdList edges;
    unsigned note_count;
} RouteState;

/* Binds the number and the total of one edge, once its row is joined. */
typedef struct Leg {
    Taker taker;
    Slot slots[2];
    TermId values[2];
    Sequel sequel;
} Leg;

static Place place_of(const Execution *execution, const Step *step)
{
    return (Place){execution->syntax->name, step->route->line};
}

static TermId setting_at(const RouteState *state, const Step *step, RouteSetting setting, size_t edge)
{
    const Slot slot = step->route->slots[setting];
    return slot.variable == NO_VARIABLE ? slot.constant
                                        : table_row(state->table, edge)[state->columns[setting]];
}

static bool apply(Operand *result, Execution *execution, const char *name, const Operand *arguments,
                  size_t count)
{
    const Function *function = function_find(text_of(name));
    *result = (Operand){.type = OPERAND_NONE};
    return function->evaluate(result, &(Call){&execution->workspace, function, arguments, count});
}

static bool cast(Operand *operand, Execution *execution, const char *type)
{
    const Operand given = *operand;
    return apply(operand, execution, type, &given, 1);
}

/* Data that was read without its schema has its lengths as strings. */
static bool read_length(Operand *length, Execution *execution, TermId id)
{
    execution_operand(length, execution, id);
    return length->type == OPERAND_STRING ? cast(length, execution, XSD_NAMESPACE "double")
                                          : operand_is_number(length);
}

static bool is_true(Execution *execution, TermId id)
{
    Operand operand;
    execution_operand(&operand, execution, id);
    return operand.type != OPERAND_NONE && operand_truth(&operand) == TRUTH_TRUE;
}

/* False if the edge lacks an end or a usable length. */
static bool add_edge(RouteState *state, Execution *execution, const Step *step, uint32_t edge)
{
    const TermId start = setting_at(state, step, ROUTE_EDGE_START, edge);
    const TermId end = setting_at(state, step, ROUTE_EDGE_END, edge);
    Operand operand;
    double length = 0;
    if (start == NO_TERM || end == NO_TERM ||
        !read_length(&operand, execution, setting_at(state, step, ROUTE_EDGE_LENGTH, edge)) ||
        !operand_as_double(&length, &operand) || !isfinite(length) || length < 0)
        return false;
    route_network_add(&state->network, start, end, length, edge);
    if (is_true(execution, setting_at(state, step, ROUTE_BOTH_WAYS, edge)))
        route_network_add(&state->network, end, start, length, edge);
    return true;
}

static void make_network(RouteState *state, Execution *execution, const Step *step, const RowTable *table)
{
    const Variables *columns = &step->table->columns;
    size_t left_out = 0;
    state->table = table;
    route_network_free(&state->network);
    for (size_t setting = 0; setting < ROUTE_SETTING_COUNT; setting++)
        for (size_t i = 0; i < columns->count; i++)
            if (columns->items[i] == step->route->slots[setting].variable)
                state->columns[setting] = i;
    for (uint32_t edge = 0; edge < table_row_count(table) && execution_goes_on(execution); edge++) {
        if (!add_edge(state, execution, step, edge))
            left_out++;
        formulas_release(execution);
    }
    if (left_out)
        report_warning(execution->context, place_of(execution, step),
                       "the route cannot use %zu of the %zu edges: they lack an end, or a length that is a "
                       "number and not negative",
                       left_out, table_row_count(table));
}

static void explain_failure(RouteState *state, Execution *execution, const Step *step, TermId from, TermId to)
{
    const Place place = place_of(execution, step);
    const TermId stranger = route_network_has(&state->network, from) ? to : from;
    if (state->note_count == MOST_NOTES || !execution_check(execution))
        return;
    state->note_count++;
    if (!route_network_has(&state->network, stranger))
        report(execution->context, O2R_NOTE, place,
               "there is no route, because no edge starts or ends at %.*s",
               TEXT_SHOWN(execution_term(execution, stranger).text));
    else
        report(execution->context, O2R_NOTE, place, "no route leads from %.*s to %.*s",
               TEXT_SHOWN(execution_term(execution, from).text),
               TEXT_SHOWN(execution_term(execution, to).text));
}

/* Lengths are added as decimals, because as doubles 1.385 and 0.58 would make 1.9649999999999999. */
static TermId add_length(Execution *execution, TermId total, TermId length)
{
    Operand operands[2] = {operand_integer(0)}, sum = {.type = OPERAND_NONE};
    if (total != NO_TERM)
        execution_operand(&operands[0], execution, total);
    const bool has_sum = read_length(&operands[1], execution, length) &&
                         cast(&operands[1], execution, XSD_NAMESPACE "decimal") &&
                         apply(&sum, execution, "+", operands, 2);
    const TermId id = has_sum ? execution_id_of_operand(execution, &sum) : NO_TERM;
    formulas_release(execution);
    return id;
}

static bool take_leg(Execution *execution, Taker *taker)
{
    const Leg *leg = (Leg *)taker;
    return steps_go_on_with(execution, leg->slots, leg->values, 2, &leg->sequel);
}

static void release_state(void *object)
{
    RouteState *state = object;
    route_network_free(&state->network);
    id_list_free(&state->edges);
}

bool route_run(Execution *execution, const Step *step, Taker *then)
{
    RouteState *state = step_state(execution, step, sizeof *state, release_state);
    const Slot *slots = step->route->slots;
    const TermId from = slot_value(execution, slots[ROUTE_FROM]), to = slot_value(execution, slots[ROUTE_TO]);
    const bool has_goal = slots[ROUTE_TO].variable != NO_VARIABLE || to != NO_TERM;
    if (from == NO_TERM || (has_goal && to == NO_TERM)) {
        report_warning(execution->context, place_of(execution, step),
                       "there is no route, because the variable of o2r:%s has no value outside the braces",
                       from == NO_TERM ? "from" : "to");
        return true;
    }
    RowTable *table = table_rows(execution, step->table);
    if (!table)
        return false;
    if (state->table != table)
        make_network(state, execution, step, table);
    if (!has_goal)
        route_network_spread(&state->edges, &state->network, execution, from);
    else if (!route_network_search(&state->edges, &state->network, execution, from, to))
        explain_failure(state, execution, step, from, to);
    Leg leg = {
        {take_leg}, {slots[ROUTE_STEP], slots[ROUTE_TOTAL]}, {NO_TERM, NO_TERM}, sequel_of(step, then)};
    for (size_t i = 0; i < state->edges.count; i++) {
        const Operand number = operand_integer((int64_t)i + 1);
        const uint32_t edge = state->edges.items[i];
        if (has_goal) {
            leg.values[0] = execution_id_of_operand(execution, &number);
            leg.values[1] =
                add_length(execution, leg.values[1], setting_at(state, step, ROUTE_EDGE_LENGTH, edge));
        }
        if (!table_join_row(execution, table, edge, &leg.taker))
            return false;
    }
    return true;
}
