/* The triples of one graph that have blank nodes. A label means something within one request only, so they
 * wait for the end, and those that are connected go together as a *group*. A store makes new nodes each time,
 * so a group that the graph has already is not sent again. */
#ifndef LOAD_BLANKS_H
#define LOAD_BLANKS_H

#include "load/tally.h"

typedef struct Blanks Blanks;

Blanks *blanks_new(Context *context, const StoreKind *kind);
void blanks_free(Blanks *blanks);

/* `line` is the statement as N-Triples. */
void blanks_add(Blanks *blanks, const Statement *statement, Text line);
/* The graph is taken to have no blank nodes if it `is_new`. */
bool blanks_send(Blanks *blanks, Store *store, const char *graph, bool is_new, Tally *tally, Seen *seen);

#endif
