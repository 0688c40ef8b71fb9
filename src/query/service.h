/* This is how the engine reaches the endpoint that a query names after SERVICE. */
#ifndef QUERY_SERVICE_H
#define QUERY_SERVICE_H

#include "sparql/engine.h"

/* A ServiceCaller, whose `user` is the query's Context. The receiver gets nothing unless the whole answer has
 * come. */
bool service_call(void *user, Text url, Text text, bool is_silent, const RowReceiver *receiver);

#endif
