/* A network of directed arcs with lengths, and the shortest way through it. */
#ifndef SPARQL_RUN_NETWORK_H
#define SPARQL_RUN_NETWORK_H

#include "sparql/execution.h"

typedef struct NetworkArc NetworkArc;

/* A zeroed one is empty. */
typedef struct RouteNetwork {
    Arena arena;
    TupleSet places;   /* their terms */
    IdList first_arcs; /* for each place, the number of the last arc that was added from it */
    ARRAY(NetworkArc) arcs;
} RouteNetwork;

/* `edge` is the caller's number for it. The length is not negative. */
void route_network_add(RouteNetwork *network, TermId from, TermId to, double length, uint32_t edge);
bool route_network_has(const RouteNetwork *network, TermId place);
/* Sets `edges` to those of the shortest way, in order. False if there is no way. */
bool route_network_search(IdList *edges, const RouteNetwork *network, Execution *execution, TermId from,
                          TermId to);
/* Sets `edges` to the last one of the shortest way to each other place that can be reached, nearest first. */
void route_network_spread(IdList *edges, const RouteNetwork *network, Execution *execution, TermId from);
void route_network_free(RouteNetwork *network);

#endif
