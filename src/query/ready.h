/* Ready queries are the files in queries/, which are built into the library.
 *
 * Some measure distances or follow paths that other stores cannot, and use the results of "link" there. The
 * lines from "# BEGIN built-in engine" to "# END built-in engine" are therefore not sent to an endpoint. */
#ifndef QUERY_READY_H
#define QUERY_READY_H

#include "base/arena.h"

typedef struct ReadyQuery {
    const char *name;
    const char *title;
    const char *runs;
    const char *description;
    Text text;
    Text endpoint_text;
} ReadyQuery;

typedef ARRAY(ReadyQuery) ReadyQueries;

/* In the order of their names. The texts end in NUL. */
ReadyQueries ready_queries(Arena *arena);
/* The name may end in ".rq". NULL if there is none of that name. */
const ReadyQuery *ready_query_find(Arena *arena, const char *name);

#endif
