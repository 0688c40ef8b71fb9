/* This is what the parts of the endpoint client share. Other code uses the functions in dataset.h. */
#ifndef QUERY_ENDPOINT_H
#define QUERY_ENDPOINT_H

#include "http/http.h"
#include "query/dataset.h"

/* The requests that it takes to answer one query. */
typedef struct Exchange {
    const Dataset *dataset;
    Arena *arena;
    HttpClient *client;
    const char *prologue;   /* goes before each query's text */
    const char *parameters; /* go after it in the form; each starts with "&" */
    Buffer body;            /* of the last answer */
    uint64_t row_limit;     /* that the last answer has reached, or 0 */
} Exchange;

/* endpoint.c */

/* Leaves the answer in the exchange's body. With `may_be_refused`, a store that does not understand the query
 * makes this false without an error. */
bool exchange_send(Exchange *exchange, AnswerKind kind, const char *text, bool may_be_refused);
/* The same, and reads the answer. */
bool exchange_ask(Answer *answer, Exchange *exchange, AnswerKind kind, const char *text, bool may_be_refused);

/* endpoint_results.c */

bool endpoint_read_answer(Answer *answer, Arena *arena, const Dataset *dataset, AnswerKind kind, Text body);

/* endpoint_view.c */

/* Sets the exchange's parameters so that the query sees all graphs. */
bool exchange_choose_view(Exchange *exchange, const Query *query);

/* endpoint_paging.c */

/* If the store has cut the answer off, gets all of it in pages, or reports an error. */
bool exchange_complete(Answer *answer, Exchange *exchange, const Query *query);

#endif
