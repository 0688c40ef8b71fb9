/* One generation of a store as a Graph. It reads each block when it is first needed, and keeps it. */
#ifndef GRAPH_STORE_SNAPSHOT_H
#define GRAPH_STORE_SNAPSHOT_H

#include "graph/store/database.h"
#include "io/shared_file.h"

#include <pthread.h>

/* Leads from a position or an id to its block. Each table has an entry for every HINT_STEP of them. */
typedef struct BlockIndex {
    size_t *starts;          /* the position of each block's first item, and the number of all items */
    uint32_t *by_position;   /* the block that has this position */
    uint32_t *by_id;         /* for triples: the number of blocks whose first key starts with a lower id */
    _Atomic(void *) *loaded; /* each a KeyBlock, a TermBlock or NULL */
} BlockIndex;

/* What tells one state of the file from another. */
typedef struct StoreStamp {
    FileStamp file;
    char change_counter[4]; /* SQLite's, since the time of a change is coarse */
} StoreStamp;

typedef struct Snapshot {
    Graph graph;
    Root root;
    BlockIndex indexes[SEQUENCE_COUNT];
    pthread_mutex_t *lock; /* of the database */
    Database *database;
    bool owns_file; /* the database and its descriptor */
    StoreStamp stamp;
} Snapshot;

/* Reads the root. Call it within a transaction. NULL if the database fails. */
Snapshot *snapshot_new(Database *database, const char *path);
/* NULL for a graph of another back end. */
const Snapshot *snapshot_of(const Graph *graph);

/* Whether the open file starts as a store does. */
bool store_file_has_header(int descriptor);

/* NULL if reading fails. */
const KeyBlock *snapshot_key_block(const Snapshot *snapshot, size_t sequence, size_t index);

#endif
