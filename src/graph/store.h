/* The graph's back end in a file: the embedded store. docs/store.md describes the format. */
#ifndef GRAPH_STORE_H
#define GRAPH_STORE_H

#include "graph/graph.h"
#include "graph/withdrawals.h"

/* Goes by content, and reports nothing. True only for a plain file, which store_file_open can take. */
bool store_file_is(Context *context, const char *path);

/* A snapshot, which later loads do not change. It reads the file on demand, so ask graph_check before you
 * hand on what was read. Free it with graph_free; it does not need the context. Reports and returns NULL on
 * failure. */
Graph *store_file_open(Context *context, const char *path);
/* Whether opening the store would have to wait now, as it does while a load commits. */
bool store_file_is_locked(const char *path);
/* A graph's methods take no context. So a thread names the one that it reads for, whose cancelling or time
 * limit then ends its waits for a locked store. Returns the one before, or NULL, to be set again later. */
Context *store_file_set_reader(Context *context);
/* Whether opening the path again may give something else, or reading has failed. It is cheap, and any thread
 * may ask. False for a graph that is no store. */
bool store_file_has_changed(const Graph *graph);
/* How many of a store's triples have the set with that number. */
uint64_t store_file_set_size(const Graph *graph, size_t set);

/* First the old triples go, and then the new ones come. An implicit and an explicit part of one name go
 * together. */
typedef struct StoreChange {
    const char *const *dropped; /* the names of graphs, which must be there */
    size_t dropped_count;
    Withdrawals *withdrawals; /* or NULL */
    const Graph *added;       /* or NULL; with one, a missing store is made */
    bool replaces;            /* the graphs that have the names of the added one's parts go too */
} StoreChange;

/* Reports what would make a change fail for sure, so that this is known before the work for it is done. */
bool store_file_check_target(Context *context, const char *path);
/* Does all of it or nothing. It waits for another writer, but not for readers. */
bool store_file_change(Context *context, const char *path, const StoreChange *change);

#endif
