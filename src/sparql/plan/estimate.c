/* Guesses how many rows an item gives for each row that it gets, and what that costs. For triples the guess
 * rests on the exact sizes of the graph's ranges. For the rest it rests on the constants below, which need
 * only be right in their order of magnitude. */
#include "sparql/infer.h"
#include "sparql/plan/order.h"
#include "sparql/portable/portable.h"

#include <math.h>

enum {
    SAMPLE_SIZE = 8,
    MOST_ESTIMATES = 16, /* of one group, so that planning stays quick however deep groups nest */
    ROWS_OF_CLOSURE = 20,
    ROWS_OF_OPEN_CLOSURE = 10000, /* from each node; in a meshed network, each reaches nearly all */
    ROWS_OF_SEARCH = 6,
    ROWS_OF_FIXED_SEARCH = 100, /* an area that a query spells out tends to be large */
    ROWS_OF_ROUTE = 50,
    ROWS_OF_SERVICE = 1000,
    ROWS_PER_GROUP = 10,
    COST_OF_SEARCH = 4,
    COST_OF_COSTLY_CALL = 40,
    COST_OF_ROUTE = 10000
};

static const double cost_of_row = 0.2, cost_of_call = 0.3;
/* The shares of rows that pass a filter. */
static const double share_equal = 0.05, share_unequal = 0.9, share_usual = 0.3, share_after_minus = 0.7;

typedef struct TripleStatistics {
    double count;
    IdTriple sampled; /* the stated pattern that gives most of them */
    size_t sampled_count;
    double distinct[POSITION_COUNT]; /* 0 until it is needed */
} TripleStatistics;

typedef struct SourceCounter {
    const Graph *graph;
    TripleStatistics *statistics;
} SourceCounter;

static bool count_source(void *user, IdTriple pattern)
{
    const SourceCounter *counter = user;
    const size_t count = graph_count(counter->graph, pattern);
    counter->statistics->count += (double)count;
    if (count > counter->statistics->sampled_count) {
        counter->statistics->sampled = pattern;
        counter->statistics->sampled_count = count;
    }
    return true;
}

static TripleStatistics *statistics_of(Planner *planner, Item *item)
{
    Execution *execution = planner->execution;
    if (item->statistics)
        return item->statistics;
    item->statistics = ARENA_NEW(planner->arena, TripleStatistics);
    SourceCounter counter = {execution->graph, item->statistics};
    const IdTriple pattern = {
        {item->slots[SUBJECT].constant, item->slots[PREDICATE].constant, item->slots[OBJECT].constant}};
    if (item->portable)
        portable_sources(execution, item->portable, pattern, count_source, &counter);
    else if (execution->hierarchy)
        infer_sources(execution, pattern, count_source, &counter);
    else
        count_source(&counter, pattern);
    return item->statistics;
}

/* The number of different terms at that position. A term that n of the triples have is in the sample n times
 * as often as one that only one has, so each sampled triple counts 1/n. */
static double distinct_terms(const Graph *graph, TripleStatistics *statistics, TriplePosition position)
{
    if (statistics->distinct[position] > 0)
        return statistics->distinct[position];
    const TripleRange range = graph_range(graph, statistics->sampled);
    const size_t size = statistics->sampled_count < SAMPLE_SIZE ? statistics->sampled_count : SAMPLE_SIZE;
    double sum = 0;
    for (size_t i = 0; i < size; i++) {
        const size_t place = range.begin + (2 * i + 1) * statistics->sampled_count / (2 * size);
        TripleCursor cursor = graph_cursor(graph, (TripleRange){range.order, place, place + 1});
        IdTriple alike = statistics->sampled;
        if (!cursor_next(&cursor))
            break;
        alike.ids[position] = cursor.triple.ids[position];
        sum += 1 / fmax(1, (double)graph_count(graph, alike));
    }
    statistics->distinct[position] = size ? fmax(1, statistics->count * sum / (double)size) : 1;
    return statistics->distinct[position];
}

static bool is_bound(const Progress *progress, Slot slot)
{
    return slot.variable == NO_VARIABLE || variables_have(progress->likely, slot.variable);
}

static Estimate of_look_up(double rows)
{
    return (Estimate){rows, 1 + rows * cost_of_row};
}

static Estimate estimate_triple(Planner *planner, Item *item, const Progress *progress)
{
    TripleStatistics *statistics = statistics_of(planner, item);
    double rows = statistics->count;
    for (TriplePosition position = 0; position < POSITION_COUNT; position++) {
        const Variable variable = item->slots[position].variable;
        if (variables_have(progress->likely, variable))
            rows /= fmax(distinct_terms(planner->execution->graph, statistics, position),
                         progress->choices[variable]);
    }
    return of_look_up(rows);
}

static Estimate estimate_path(const Planner *planner, const Item *item, const Progress *progress)
{
    const bool is_closure = item->path->kind == PATH_ZERO_OR_MORE || item->path->kind == PATH_ONE_OR_MORE;
    const double reached = is_closure ? ROWS_OF_CLOSURE : 2;
    const bool has_start = is_bound(progress, item->slots[SUBJECT]),
               has_end = is_bound(progress, item->slots[OBJECT]);
    if (has_start && has_end)
        return (Estimate){share_usual, reached};
    if (has_start || has_end)
        return (Estimate){reached, reached + 1};
    const double rows =
        (double)planner->execution->graph->term_count * (is_closure ? ROWS_OF_OPEN_CLOSURE : reached);
    return (Estimate){rows, rows + 1};
}

static Estimate estimate_group(Planner *planner, Group *group, VariableSet likely)
{
    const KnownEstimate *nearest = NULL;
    for (size_t i = 0; i < group->estimates.count; i++) {
        const KnownEstimate *known = &group->estimates.items[i];
        bool is_same = variables_within(known->bound, likely);
        if (is_same || !nearest)
            nearest = known;
        FOR_VARIABLES(variable, group->use.mentioned)
            if (variables_have(likely, variable) && !variables_have(known->bound, variable))
                is_same = false;
        if (is_same)
            return known->estimate;
    }
    if (nearest && group->estimates.count == MOST_ESTIMATES)
        return nearest->estimate;
    const VariableSet bound = variables_common(planner->arena, group->use.mentioned, likely);
    const VariableSet seen = variables_without(planner->arena, bound, group->unsafe);
    const Estimate estimate = group_order(planner, group, seen, seen).estimate;
    ARRAY_PUSH(planner->arena, group->estimates, (KnownEstimate){bound, estimate});
    return estimate;
}

static Estimate estimate_branches(Planner *planner, const Item *item, const Progress *progress)
{
    Estimate sum = {0, cost_of_row};
    for (size_t i = 0; i < item->groups.count; i++) {
        const Estimate branch = estimate_group(planner, item->groups.items[i], progress->likely);
        sum.rows += branch.rows;
        sum.cost += branch.cost;
    }
    return sum;
}

static Estimate estimate_graph(Planner *planner, const Item *item, const Progress *progress)
{
    Estimate estimate = estimate_branches(planner, item, progress);
    if (!is_bound(progress, item->name))
        estimate.cost *= (double)planner->execution->views->count;
    return estimate;
}

/* A table is made once whatever the order, so only looking it up counts. */
static Estimate estimate_table(const Item *item, const Progress *progress, double rows)
{
    double found = rows;
    FOR_VARIABLES(variable, item->use.possible)
        if (variables_have(progress->likely, variable))
            found = fmin(found, rows / fmax(fmax(rows, 1), progress->choices[variable]));
    return of_look_up(found);
}

static double rows_of_select(Planner *planner, const Item *item)
{
    const Select *select = item->select;
    double rows = estimate_group(planner, item->groups.items[0], NO_VARIABLES).rows;
    if (select->is_grouped)
        rows = select->keys.count ? fmax(1, rows / ROWS_PER_GROUP) : 1;
    return fmin(rows, (double)select->limit);
}

static Estimate estimate_aside(Planner *planner, const Item *item, const Progress *progress)
{
    const double rows = estimate_group(planner, item->groups.items[0], NO_VARIABLES).rows;
    const IndexLink *link = progress_find_link(progress, item);
    if (!link)
        return of_look_up(rows);
    return (Estimate){fmin(rows, link->is_spatial ? ROWS_OF_SEARCH : 1), COST_OF_SEARCH};
}

static double cost_of_expression(Planner *planner, const Expression *expression, const Progress *progress)
{
    double cost = cost_of_call;
    if (expression->kind == EXPRESSION_EXISTS)
        cost += estimate_group(planner, algebra_exists(planner, expression), progress->likely).cost;
    if (expression->kind == EXPRESSION_CALL && (expression->function->traits & TRAIT_COSTLY))
        cost += COST_OF_COSTLY_CALL;
    for (size_t i = 0; i < expression->arguments.count; i++)
        if (expression->arguments.items[i]->kind != EXPRESSION_CONSTANT)
            cost += cost_of_expression(planner, expression->arguments.items[i], progress);
    return cost;
}

static double share_that_passes(const Expression *filter)
{
    const char *name = filter->kind == EXPRESSION_CALL ? filter->function->name : "";
    if (filter->kind == EXPRESSION_IN || string_is(name, "="))
        return share_equal;
    return string_is(name, "!=") ? share_unequal : share_usual;
}

static Estimate estimate_nearby(const Planner *planner, const Item *item)
{
    const double found = variables_are_empty(item->needs) ? ROWS_OF_FIXED_SEARCH : ROWS_OF_SEARCH;
    const double rows = fmin(found, sqrt((double)planner->execution->graph->term_count) / ROWS_OF_SEARCH);
    return (Estimate){fmax(rows, 1), COST_OF_SEARCH + rows * cost_of_row};
}

Estimate estimate_item(Planner *planner, Item *item, const Progress *progress)
{
    Estimate estimate = {1, 1};
    switch (item->kind) {
    case ITEM_TRIPLE:
    case ITEM_QUAD:
        return estimate_triple(planner, item, progress);
    case ITEM_PATH:
        return estimate_path(planner, item, progress);
    case ITEM_VALUES:
    case ITEM_CHOICES:
        return estimate_table(item, progress, (double)item->data->row_count);
    case ITEM_SELECT:
        return estimate_table(item, progress, rows_of_select(planner, item));
    case ITEM_UNION:
    case ITEM_DISTINCT:
        return estimate_branches(planner, item, progress);
    case ITEM_GRAPH:
        return estimate_graph(planner, item, progress);
    case ITEM_SERVICE:
        return estimate_table(item, progress, ROWS_OF_SERVICE);
    case ITEM_ROUTE:
        return (Estimate){ROWS_OF_ROUTE, COST_OF_ROUTE};
    case ITEM_ASIDE:
        return estimate_aside(planner, item, progress);
    case ITEM_OPTIONAL:
        estimate = estimate_branches(planner, item, progress);
        return (Estimate){fmax(1, estimate.rows), estimate.cost};
    case ITEM_MINUS:
        return (Estimate){share_after_minus,
                          item->surely_overlaps ? estimate_branches(planner, item, progress).cost : 1};
    case ITEM_BIND:
        return (Estimate){1, cost_of_expression(planner, item->expression, progress)};
    case ITEM_FILTER:
        return (Estimate){share_that_passes(item->expression),
                          cost_of_expression(planner, item->expression, progress)};
    case ITEM_NEARBY:
        return estimate_nearby(planner, item);
    }
    return estimate;
}

static void narrow(Progress *progress, Variable variable, double choices)
{
    if (progress->choices[variable] == 0 || choices < progress->choices[variable])
        progress->choices[variable] = choices;
}

void estimate_choices(Progress *progress, Planner *planner, Item *item, double rows)
{
    if (item->kind == ITEM_TRIPLE || item->kind == ITEM_QUAD) {
        for (TriplePosition position = 0; position < POSITION_COUNT; position++)
            if (item->slots[position].variable != NO_VARIABLE)
                narrow(progress, item->slots[position].variable,
                       distinct_terms(planner->execution->graph, statistics_of(planner, item), position));
    } else if (item_is_join(item) && !variables_overlap(item->use.possible, progress->likely)) {
        FOR_VARIABLES(variable, item->use.certain)
            narrow(progress, variable, fmax(1, rows));
    }
}
