/* Replacing a graph: a staging graph is filled, and one update then puts it in the old graph's place. */
#ifndef LOAD_REPLACE_H
#define LOAD_REPLACE_H

#include "load/protocol.h"

/* The name is the same for each load of a graph, so that the next one clears what a killed one left. */
const char *staging_name(Arena *arena, const char *graph);
bool staging_drop(Store *store, const char *staging);

/* Leaves the staging graph as it is. If this fails and store_refused_last is false, the store may still be at
 * work, and dropping the staging graph could then empty the other. */
bool staging_swap_in(Store *store, const char *staging, const char *graph);
/* After the swap, corrects the values that the store took for unchanged. It can fail in the same ways. */
bool staging_respell(Store *store, const char *staging, const char *graph);
/* Reports an error unless the two graphs are of one size. */
bool staging_check_swap(Store *store, const char *staging, const char *graph);

#endif
