/* Orders the items of a group. From a given first item it goes on greedily: whatever removes rows cheaply
 * comes next, or else what adds the fewest. This is tried from many first items, and the cheapest order wins.
 * So the order in which a query is written matters only between equal costs. */
#include "sparql/plan/order.h"

#include "base/memory.h"

#include <math.h>

#define NO_ITEM SIZE_MAX

enum {
    ESTIMATES_TO_SPEND = 200000, /* on one group; a large one is tried from fewer first items */
    COST_OF_LATER_STEPS = 4,     /* a guess of what each further row costs afterwards */
    COST_OF_CHEAP_TEST = 15,     /* an item that removes rows and costs less than this runs at once */
    TERMS_PER_INDEX_COST = 100   /* the spatial index is built once, and costs by the graph's size */
};

/* Estimates are kept below this, so that their products stay finite. */
static const double most_rows = 1e100;

typedef struct Orderer {
    Planner *planner;
    Group *group;
    VariableSet certain, likely; /* at the start */
    Arena arena;                 /* of one attempt */
    Progress progress;
    bool *is_done;
} Orderer;

typedef struct Candidate {
    size_t index;
    Estimate estimate;
    double rank; /* the lowest is the best */
} Candidate;

static bool are_final(const Progress *progress, VariableSet variables, const Item *user)
{
    FOR_VARIABLES(variable, variables) {
        const bool binds_itself = !item_is_shortcut(user) && variables_have(user->use.possible, variable);
        if (!variables_have(progress->certain, variable) &&
            progress->binders[variable] > (binds_itself ? 1U : 0U))
            return false;
    }
    return true;
}

const IndexLink *progress_find_link(const Progress *progress, const Item *aside)
{
    for (size_t i = 0; i < aside->links.count; i++)
        if (are_final(progress, aside->links.items[i].probe_variables, aside))
            return &aside->links.items[i];
    return NULL;
}

static bool may_run(const Orderer *orderer, size_t index)
{
    const Item *item = &orderer->group->items.items[index];
    if (orderer->is_done[index])
        return false;
    if (item_is_shortcut(item) && variables_have(orderer->progress.likely, item->variable))
        return false;
    for (size_t i = item->after.count; i-- > 0;)
        if (!orderer->is_done[item->after.items[i]])
            return false;
    return are_final(&orderer->progress, item->needs, item);
}

static Candidate candidate_at(Orderer *orderer, size_t index)
{
    Item *item = &orderer->group->items.items[index];
    const Estimate estimate = estimate_item(orderer->planner, item, &orderer->progress);
    if (estimate.rows < 1 && estimate.cost < COST_OF_CHEAP_TEST)
        return (Candidate){index, estimate, (estimate.rows - 1) / estimate.cost};
    /* These never remove a row, so they can wait for the joins that add none. */
    const bool can_wait = item->kind == ITEM_OPTIONAL || item->kind == ITEM_BIND;
    const double rows = can_wait ? estimate.rows + 1 : estimate.rows;
    return (Candidate){index, estimate, estimate.cost + rows * COST_OF_LATER_STEPS};
}

/* Two services can each wait for a variable of the other. Then the order in which they are written decides.
 */
static size_t first_that_must_run(const Orderer *orderer)
{
    const Items *items = &orderer->group->items;
    for (size_t i = 0; i < items->count; i++)
        if (!orderer->is_done[i] && item_is_binder(&items->items[i]))
            return i;
    return NO_ITEM;
}

static Candidate best_candidate(Orderer *orderer)
{
    Candidate best = {.index = NO_ITEM};
    for (size_t i = 0; i < orderer->group->items.count && execution_goes_on(orderer->planner->execution);
         i++) {
        if (!may_run(orderer, i))
            continue;
        const Candidate candidate = candidate_at(orderer, i);
        if (best.index == NO_ITEM || candidate.rank < best.rank)
            best = candidate;
    }
    if (best.index != NO_ITEM || !execution_goes_on(orderer->planner->execution))
        return best;
    const size_t forced = first_that_must_run(orderer);
    return forced == NO_ITEM ? best : candidate_at(orderer, forced);
}

static void begin_attempt(Orderer *orderer)
{
    const Items *items = &orderer->group->items;
    Progress *progress = &orderer->progress;
    arena_reset(&orderer->arena);
    progress->certain = variables_copy(&orderer->arena, orderer->certain);
    progress->likely = variables_copy(&orderer->arena, orderer->likely);
    memset(orderer->is_done, 0, items->count * sizeof *orderer->is_done);
    FOR_VARIABLES(variable, orderer->group->use.mentioned) {
        progress->choices[variable] = 0;
        progress->binders[variable] = 0;
    }
    for (size_t i = 0; i < items->count; i++)
        if (!item_is_shortcut(&items->items[i]))
            FOR_VARIABLES(variable, items->items[i].use.possible)
                progress->binders[variable]++;
}

static void take(ItemOrder *ordering, Orderer *orderer, Candidate candidate)
{
    Item *item = &orderer->group->items.items[candidate.index];
    Progress *progress = &orderer->progress;
    Estimate *total = &ordering->estimate;
    const IndexLink *link = item->kind == ITEM_ASIDE ? progress_find_link(progress, item) : NULL;
    total->cost = fmin(total->cost + total->rows * candidate.estimate.cost, most_rows);
    total->rows = fmin(total->rows * candidate.estimate.rows, most_rows);
    if (item->kind == ITEM_NEARBY && variables_are_empty(orderer->likely))
        total->cost += (double)orderer->planner->execution->graph->term_count / TERMS_PER_INDEX_COST;
    ARRAY_PUSH(&orderer->arena, ordering->items, (OrderedItem){item, link, total->rows});
    estimate_choices(progress, orderer->planner, item, candidate.estimate.rows);
    variables_add_all(&progress->certain, &orderer->arena, item->use.certain);
    variables_add_all(&progress->likely, &orderer->arena, item->use.possible);
    if (!item_is_shortcut(item))
        FOR_VARIABLES(variable, item->use.possible)
            progress->binders[variable]--;
    orderer->is_done[candidate.index] = true;
}

/* The order lives in the orderer's arena. It is given up, with an infinite cost, once it reaches `limit`. */
static ItemOrder attempt(Orderer *orderer, size_t first, double limit)
{
    ItemOrder ordering = {.estimate = {.rows = 1, .cost = 0}};
    begin_attempt(orderer);
    bool is_hopeful = first == NO_ITEM || may_run(orderer, first);
    if (is_hopeful && first != NO_ITEM)
        take(&ordering, orderer, candidate_at(orderer, first));
    while (is_hopeful) {
        const Candidate next = best_candidate(orderer);
        if (next.index == NO_ITEM)
            break;
        take(&ordering, orderer, next);
        is_hopeful = ordering.estimate.cost < limit;
    }
    if (!is_hopeful)
        ordering.estimate.cost = INFINITY;
    return ordering;
}

static void keep(ItemOrder *kept, Arena *arena, const ItemOrder *ordering)
{
    kept->estimate = ordering->estimate;
    kept->items.count = 0;
    for (size_t i = 0; i < ordering->items.count; i++)
        ARRAY_PUSH(arena, kept->items, ordering->items.items[i]);
}

ItemOrder group_order(Planner *planner, Group *group, VariableSet certain, VariableSet likely)
{
    const size_t count = group->items.count;
    const size_t variable_count = planner->execution->variables.count;
    Orderer orderer = {planner, group, certain, likely, .is_done = memory_zeroed(count, sizeof(bool))};
    orderer.progress.choices = memory_zeroed(variable_count, sizeof(double));
    orderer.progress.binders = memory_zeroed(variable_count, sizeof(uint32_t));
    ItemOrder best = {0};
    const ItemOrder greedy = attempt(&orderer, NO_ITEM, INFINITY);
    keep(&best, planner->arena, &greedy);
    for (size_t first = 0; count > 1 && first < count && (first + 1) * count * count <= ESTIMATES_TO_SPEND;
         first++) {
        const ItemOrder ordering = attempt(&orderer, first, best.estimate.cost);
        if (ordering.estimate.cost < best.estimate.cost)
            keep(&best, planner->arena, &ordering);
    }
    arena_free(&orderer.arena);
    memory_free(orderer.is_done);
    memory_free(orderer.progress.choices);
    memory_free(orderer.progress.binders);
    return best;
}
