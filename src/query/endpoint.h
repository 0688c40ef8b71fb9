/* This is the client for SPARQL endpoints. */
#ifndef QUERY_ENDPOINT_H
#define QUERY_ENDPOINT_H

#include "http/http.h"
#include "query/dataset.h"
#include "query/query.h"

/* The answer lives in the arena. The settings can choose the graphs that the query sees. */
bool endpoint_answer(Answer *answer, Arena *arena, Snapshot *data, const Query *query,
                     const QuerySettings *settings);
/* Declares the prefixes that the query uses without doing so itself. */
const char *endpoint_prologue(Arena *arena, const Snapshot *data, const Query *query, const char *separator);
/* Asks which OKSTRA version the data has, unless that is known. Takes any snapshot. */
bool endpoint_find_version(Snapshot *data);

/* The rest is what the parts of the client share. */

/* The requests that it takes to answer one query. */
typedef struct EndpointExchange {
    Snapshot *data;
    Arena *arena;
    HttpClient *client;
    const char *prologue;   /* goes before each query's text */
    const char *parameters; /* go after it in the form; each starts with "&" */
    Buffer body;            /* of the last answer */
    uint64_t row_limit;     /* that the last answer has reached, or 0 */
} EndpointExchange;

/* endpoint.c */

/* Leaves the answer in the exchange's body. With `may_be_refused`, a store that does not understand the query
 * makes this false without an error. */
bool exchange_send(EndpointExchange *exchange, AnswerKind kind, const char *text, bool may_be_refused);
/* The same, and reads the answer. */
bool exchange_ask(Answer *answer, EndpointExchange *exchange, AnswerKind kind, const char *text,
                  bool may_be_refused);

/* endpoint_results.c */

bool endpoint_read_answer(Answer *answer, Arena *arena, const Snapshot *data, AnswerKind kind, Text body);

/* endpoint_view.c */

/* Sets the exchange's parameters so that the query sees all graphs, unless it or the settings choose. */
bool exchange_choose_view(EndpointExchange *exchange, const Query *query, const QuerySettings *settings);

/* endpoint_paging.c */

/* If the store has cut the answer off, gets all of it in pages, or reports an error. */
bool exchange_complete(Answer *answer, EndpointExchange *exchange, const Query *query);

#endif
