/* The objects that an incremental transfer has updated or deleted while one batch was filled. Each goes with
 * the nodes that are derived from it: those whose IRIs continue its own with "/" or "~". */
#ifndef LOAD_FORGOTTEN_H
#define LOAD_FORGOTTEN_H

#include "load/tally.h"

/* A zeroed one is empty. */
typedef struct Forgotten {
    Arena arena;
    Strings iris;
    Map positions; /* by IRI: how long the batch was then */
} Forgotten;

void forgotten_add(Forgotten *forgotten, Text iri, size_t batch_length);
void forgotten_clear(Forgotten *forgotten);

/* Reports that a load which replaces cannot forget. */
void forgotten_refuse_replacing(Context *context);

/* Removes the objects from the graph, from its tally, and from the part of the batch that came before them.
 * With `expect_some`, warns if they are nowhere. */
bool forgotten_apply(const Forgotten *forgotten, Store *store, const char *graph, Tally *tally, Buffer *batch,
                     bool expect_some);

#endif
