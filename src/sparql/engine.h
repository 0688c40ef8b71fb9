/* Answers a parsed query over a graph. The answer streams: each row is handed on as soon as it is known. Any
 * number of queries may run over one graph, each on its own thread and with its own context. Every operator
 * asks that context whether it was cancelled, or has passed its limits of time and memory. */
#ifndef SPARQL_ENGINE_H
#define SPARQL_ENGINE_H

#include "graph/graph.h"
#include "sparql/syntax.h"

/* Takes the rows of an answer. CONSTRUCT and DESCRIBE have the columns subject, predicate and object, and no
 * row twice. ASK has no columns, and one row if it is true. To stop, report an error. */
typedef struct RowReceiver {
    /* Called once, before any row. The names live until the query ends. */
    void (*begin)(void *user, const char *const *columns, size_t count);
    /* NULL where a column is unbound. The terms have no prefix and no xsd:string, their texts end in NUL,
     * and they are valid during the call only. */
    void (*row)(void *user, const Term *const *cells);
    void *user;
} RowReceiver;

/* Sends a SELECT to an endpoint, and gives its answer to the receiver. Returns false if that fails, and
 * reports why: as a warning if `is_silent`, else as an error. */
typedef bool ServiceCaller(void *user, Text url, Text query, bool is_silent, const RowReceiver *receiver);

typedef struct QuerySettings {
    /* The default graph is the implicit parts, and GRAPH sees only the others. Otherwise the default graph is
     * the union of all parts, and GRAPH sees each. */
    bool has_own_default_graph;
    bool infers;
    /* They replace the query's FROM and FROM NAMED, unless both are empty. */
    TermList from;
    TermList from_named;
    ServiceCaller *call_service; /* if NULL, a query that would call a service is refused */
    void *service_user;
    /* Gets the first string that spells a number, and has compared otherwise than that would; may be NULL. */
    Buffer *number_as_text;
    /* Shortens an IRI for a plan; may be NULL. */
    const char *(*shorten)(const void *user, Arena *arena, Text iri);
    const void *shorten_user;
} QuerySettings;

/* False after an error, which may come after some rows. */
bool sparql_run(Context *context, const Graph *graph, const Syntax *syntax, const QuerySettings *settings,
                const RowReceiver *receiver);
/* Adds the plan as lines of text, and does not run it. */
bool sparql_explain(Buffer *out, Context *context, const Graph *graph, const Syntax *syntax,
                    const QuerySettings *settings);

#endif
