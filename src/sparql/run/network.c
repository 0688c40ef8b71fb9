/* Finds the shortest way by Dijkstra's algorithm. It settles the places in the order of their distance from
 * the start, which a binary heap gives, and stops at the goal. */
#include "sparql/run/network.h"

#define NO_ARC UINT32_MAX
#define NO_PLACE UINT32_MAX

struct NetworkArc {
    uint32_t from, to; /* the numbers of places */
    uint32_t edge;
    uint32_t sibling; /* the arc that was added before it from the same place */
    double length;
};

typedef struct Arrival {
    double distance;
    uint32_t arc;
} Arrival;

typedef struct Search {
    const RouteNetwork *network;
    Arena arena;
    ARRAY(Arrival) heap;
    TupleSet settled;
    IdList last_arcs; /* for each settled place, the arc by which it was reached */
} Search;

static uint32_t add_place(RouteNetwork *network, TermId place)
{
    const size_t number = tuple_set_number(&network->places, &place);
    if (number == network->first_arcs.count)
        id_list_add(&network->first_arcs, NO_ARC);
    return (uint32_t)number;
}

void route_network_add(RouteNetwork *network, TermId from, TermId to, double length, uint32_t edge)
{
    network->places.width = 1;
    const uint32_t start = add_place(network, from), end = add_place(network, to);
    ARRAY_PUSH(&network->arena, network->arcs,
               (NetworkArc){start, end, edge, network->first_arcs.items[start], length});
    network->first_arcs.items[start] = (uint32_t)network->arcs.count - 1;
}

bool route_network_has(const RouteNetwork *network, TermId place)
{
    return tuple_set_find(&network->places, &place) != NO_TUPLE;
}

/* Of two ways of equal length the one with the earlier last arc wins, so that the answer is always the same.
 */
static bool is_earlier(Arrival a, Arrival b)
{
    return a.distance != b.distance ? a.distance < b.distance : a.arc < b.arc;
}

static void heap_push(Search *search, Arrival arrival)
{
    ARRAY_PUSH(&search->arena, search->heap, arrival);
    Arrival *heap = search->heap.items;
    size_t place = search->heap.count - 1;
    for (; place > 0 && is_earlier(arrival, heap[(place - 1) / 2]); place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = arrival;
}

static Arrival heap_pop(Search *search)
{
    Arrival *heap = search->heap.items;
    const size_t count = --search->heap.count;
    const Arrival first = heap[0], moved = heap[count];
    size_t place = 0;
    for (size_t child = 1; child < count; child = 2 * place + 1) {
        if (child + 1 < count && is_earlier(heap[child + 1], heap[child]))
            child++;
        if (!is_earlier(heap[child], moved))
            break;
        heap[place] = heap[child];
        place = child;
    }
    heap[place] = moved;
    return first;
}

static void settle(Search *search, uint32_t place, Arrival arrival)
{
    const RouteNetwork *network = search->network;
    if (!tuple_set_add(&search->settled, &place))
        return;
    id_list_add(&search->last_arcs, arrival.arc);
    for (uint32_t arc = network->first_arcs.items[place]; arc != NO_ARC;
         arc = network->arcs.items[arc].sibling)
        if (tuple_set_find(&search->settled, &network->arcs.items[arc].to) == NO_TUPLE)
            heap_push(search, (Arrival){arrival.distance + network->arcs.items[arc].length, arc});
}

static void trace_back(IdList *edges, const Search *search, uint32_t place)
{
    for (;;) {
        const uint32_t arc = search->last_arcs.items[tuple_set_find(&search->settled, &place)];
        if (arc == NO_ARC)
            break;
        id_list_add(edges, search->network->arcs.items[arc].edge);
        place = search->network->arcs.items[arc].from;
    }
    for (size_t i = 0; i < edges->count / 2; i++) {
        const uint32_t edge = edges->items[i];
        edges->items[i] = edges->items[edges->count - 1 - i];
        edges->items[edges->count - 1 - i] = edge;
    }
}

/* Settles places until the goal is among them, or else all that can be reached. False in the latter case. */
static bool search_from(Search *search, Execution *execution, TermId from, uint32_t goal)
{
    const RouteNetwork *network = search->network;
    uint32_t place = (uint32_t)tuple_set_find(&network->places, &from);
    settle(search, place, (Arrival){0, NO_ARC});
    while (place != goal && search->heap.count && execution_goes_on(execution)) {
        const Arrival arrival = heap_pop(search);
        place = network->arcs.items[arrival.arc].to;
        settle(search, place, arrival);
    }
    return place == goal;
}

static void search_free(Search *search)
{
    tuple_set_free(&search->settled);
    id_list_free(&search->last_arcs);
    arena_free(&search->arena);
}

bool route_network_search(IdList *edges, const RouteNetwork *network, Execution *execution, TermId from,
                          TermId to)
{
    edges->count = 0;
    if (!route_network_has(network, from) || !route_network_has(network, to))
        return false;
    const uint32_t goal = (uint32_t)tuple_set_find(&network->places, &to);
    Search search = {.network = network, .settled = {.width = 1}};
    const bool has_arrived = search_from(&search, execution, from, goal);
    if (has_arrived)
        trace_back(edges, &search, goal);
    search_free(&search);
    return has_arrived;
}

void route_network_spread(IdList *edges, const RouteNetwork *network, Execution *execution, TermId from)
{
    edges->count = 0;
    if (!route_network_has(network, from))
        return;
    Search search = {.network = network, .settled = {.width = 1}};
    search_from(&search, execution, from, NO_PLACE);
    /* The first place is the start, which no arc led to. */
    for (size_t i = 1; i < search.last_arcs.count; i++)
        id_list_add(edges, network->arcs.items[search.last_arcs.items[i]].edge);
    search_free(&search);
}

void route_network_free(RouteNetwork *network)
{
    tuple_set_free(&network->places);
    id_list_free(&network->first_arcs);
    arena_free(&network->arena);
    *network = (RouteNetwork){0};
}
