/* These functions answer a query from a snapshot, by the engine or by the endpoint. */
#ifndef QUERY_RUN_H
#define QUERY_RUN_H

#include "query/dataset.h"
#include "query/query.h"

typedef struct QueryRun {
    Snapshot *data;
    const Query *query;
    QuerySettings settings;  /* an endpoint takes only those that choose graphs */
    bool explains_emptiness; /* notes name the likely reasons for an empty answer, or one that excludes
                                nothing */
    bool is_probe;           /* it is asked to check the units of another query */
    uint64_t row_count;      /* is set by running */
} QueryRun;

/* Reports and returns false if the settings ask for something that only the engine can do, and the data set
 * is an endpoint. */
bool run_settings_from_options(QuerySettings *settings, const Dataset *dataset, Context *context,
                               o2r_default_graph default_graph, bool infers);

/* False after an error, which may come after some rows. */
bool run_query(QueryRun *run, const RowReceiver *receiver);
/* Keeps the first rows of the answer in the arena, and only counts the others. */
bool run_into_answer(Answer *answer, Arena *arena, QueryRun *run, size_t most_rows);
/* For an endpoint: keeps the whole answer in the arena. */
bool run_at_endpoint(Answer *answer, Arena *arena, const QueryRun *run);
/* Adds the plan, or for an endpoint the query as it would be sent. */
bool run_explain(Buffer *out, QueryRun *run);

#endif
