/* A misspelt name or variable is no error in SPARQL, and only makes the answer empty. These functions look
 * for such slips in a query's syntax tree. */
#ifndef QUERY_HINTS_H
#define QUERY_HINTS_H

#include "query/run.h"

/* Warns of each variable that is used, although nothing in the query gives it a value. */
void hints_warn_of_variables(Context *context, const Query *query, const Syntax *syntax);
/* Adds notes on the likely reasons why the graph gave no answer, such as a name that the data lacks. */
void hints_explain_emptiness(const Snapshot *data, const Query *query, const Syntax *syntax,
                             const QuerySettings *settings);
/* The same for an endpoint, which is asked only for its OKSTRA terms. */
void hints_explain_at_endpoint(const QueryRun *run, const Syntax *syntax);
/* For a query that has an answer: adds a note on each NOT EXISTS and MINUS that can exclude nothing. */
void hints_check_exclusions(const Snapshot *data, const Query *query, const Syntax *syntax,
                            const QuerySettings *settings);

#endif
