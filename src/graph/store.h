/* The graph's back end in a file: the embedded store. docs/store.md describes the format. */
#ifndef GRAPH_STORE_H
#define GRAPH_STORE_H

#include "graph/graph.h"

/* Goes by content, and reports nothing. True only for a plain file, which store_file_open can take. */
bool store_file_is(Context *context, const char *path);
/* Whether a file that starts like this is a store, be it damaged or of another format version. */
bool store_file_starts(Text head);

/* A snapshot, which later loads do not change. It reads the file on demand, so ask graph_check before you
 * hand on what was read. Free it with graph_free; it does not need the context. Reports and returns NULL on
 * failure. */
Graph *store_file_open(Context *context, const char *path);
/* Whether opening the path again may give something else, or reading has failed. It is cheap, and any thread
 * may ask. False for a graph that is no store. */
bool store_file_has_changed(const Graph *graph);

#endif
