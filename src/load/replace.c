/* The updates that replace a graph. Each can be sent twice without harm, in case its answer is lost.
 *
 * SPARQL's own COPY and MOVE are not used. Jena 4.5's TDB2 drops triples in a COPY. Virtuoso 7.2.5 replays
 * its log wrongly after a restart wherever one transaction has deleted a triple and inserted it again, as
 * COPY does. A checkpoint would hide that, but not every account may make one. */
#include "load/replace.h"

#include "options/options.h"

#include <inttypes.h>

#define DROP_ACTION "drop the staging graph"

/* The arguments are the graph, the graph again, and the staging graph. */
#define DELETE_DIFFERENCE                                                                                    \
    "DELETE { GRAPH <%s> { ?s ?p ?o } } WHERE { GRAPH <%s> { ?s ?p ?o } "                                    \
    "FILTER NOT EXISTS { GRAPH <%s> { ?s ?p ?o } } }"
/* The arguments are the graph and the staging graph. */
#define INSERT_ALL "INSERT { GRAPH <%s> { ?s ?p ?o } } WHERE { GRAPH <%s> { ?s ?p ?o } }"
/* Literals in the graph that equal one in the staging graph, but are written otherwise. Virtuoso finds none
 * with "=". The arguments are the graph and the staging graph. */
#define RESPELLED                                                                                            \
    "{ GRAPH <%s> { ?s ?p ?o } FILTER(isLiteral(?o)) GRAPH <%s> { ?s ?p ?new } "                             \
    "FILTER(?o <= ?new && ?o >= ?new && (STR(DATATYPE(?o)) != STR(DATATYPE(?new)) || STR(?o) != "            \
    "STR(?new))) }"
/* One logged transaction, whatever the endpoint's default is. */
#define VIRTUOSO_TRANSACTION "DEFINE sql:log-enable 1 "

enum {
    LARGEST_PART = 20000, /* triples */
    SMALLEST_PART = 500
};

const char *staging_name(Arena *arena, const char *graph)
{
    return arena_printf(arena, STAGING_PREFIX "%s", graph);
}

/* A part that still takes too long is halved. */
static void drop_in_parts(Store *store, const char *staging)
{
    Buffer update = {0};
    uint64_t left = 0, size = LARGEST_PART;
    store_count_triples(&left, store, staging, false);
    while (left && size >= SMALLEST_PART && !context_failed(store->context)) {
        update.length = 0;
        buffer_printf(&update,
                      "DELETE { GRAPH <%s> { ?s ?p ?o } } "
                      "WHERE { { SELECT ?s ?p ?o { GRAPH <%s> { ?s ?p ?o } } LIMIT %" PRIu64 " } }",
                      staging, staging, size);
        if (store_update_in_time(store, DROP_ACTION, buffer_text(&update).data) == UPDATE_TOO_SLOW)
            size /= 2;
        else
            left -= size < left ? size : left;
    }
    buffer_free(&update);
}

bool staging_drop(Store *store, const char *staging)
{
    Arena arena = {0};
    const char *drop = arena_printf(&arena, "DROP SILENT GRAPH <%s>", staging);
    if (store_update_in_time(store, DROP_ACTION, drop) == UPDATE_TOO_SLOW) {
        drop_in_parts(store, staging);
        store_update(store, DROP_ACTION, "%s", drop);
    }
    arena_free(&arena);
    return !context_failed(store->context);
}

/* To Virtuoso's index 1, 1.0 and true are one value, so the swap leaves the old spelling. Deleting and adding
 * such a triple must be two transactions, because of the replay. */
bool staging_respell(Store *store, const char *staging, const char *graph)
{
    static const char action[] = "update the values that differ only in their datatype; load again";
    if (store->target->kind->swap != SWAP_VIRTUOSO)
        return true;
    uint64_t count = 0;
    if (!store_count(&count, store, "SELECT (COUNT(*) AS ?n) WHERE " RESPELLED, graph, staging) || count == 0)
        return !context_failed(store->context);
    return store_update(store, action,
                        VIRTUOSO_TRANSACTION "DELETE { GRAPH <%s> { ?s ?p ?o } } WHERE " RESPELLED, graph,
                        graph, staging) &&
           store_update(store, action, VIRTUOSO_TRANSACTION "ADD <%s> TO <%s>", staging, graph);
}

bool staging_swap_in(Store *store, const char *staging, const char *graph)
{
    Arena arena = {0};
    const char *action = arena_printf(&arena, "put the staging graph <%s> in the old graph's place", staging);
    switch (store->target->kind->swap) {
    case SWAP_DIFFERENCE:
        /* For a store that we do not know, and that may be either of the other two. */
        store_update(store, action, DELETE_DIFFERENCE " ; " INSERT_ALL, graph, graph, staging, graph,
                     staging);
        break;
    case SWAP_VIRTUOSO:
        /* With ADD first, a client that hangs up would leave old and new triples together. */
        store_update(store, action, VIRTUOSO_TRANSACTION DELETE_DIFFERENCE " ; ADD <%s> TO <%s>", graph,
                     graph, staging, staging, graph);
        break;
    case SWAP_DROP_AND_INSERT:
        store_update(store, action, "DROP SILENT GRAPH <%s> ; " INSERT_ALL, graph, graph, staging);
        break;
    }
    arena_free(&arena);
    return !context_failed(store->context);
}

bool staging_check_swap(Store *store, const char *staging, const char *graph)
{
    uint64_t wanted = 0, found = 0;
    if (!store_count_triples(&wanted, store, staging, false) ||
        !store_count_triples(&found, store, graph, false))
        return false;
    return found == wanted || report_error(store->context, O2R_IO_ERROR, NOWHERE,
                                           "the store accepted the replacement, but <%s> holds %" PRIu64
                                           " triples instead of %" PRIu64,
                                           graph, found, wanted);
}
