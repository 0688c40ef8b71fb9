/* Changes to a sorted sequence of a store, and how they become its new blocks. */
#ifndef GRAPH_STORE_CHANGES_H
#define GRAPH_STORE_CHANGES_H

#include "graph/store/sets.h"
#include "graph/store/snapshot.h"

/* From now on the key has this set. NO_SET removes it. */
typedef struct Change {
    TripleKey key;
    uint32_t set;
} Change;

/* A zeroed one is empty. */
typedef struct Changes {
    Change *items;
    size_t count;
    size_t capacity;
} Changes;

void changes_reserve(Changes *changes, size_t extra);
void changes_free(Changes *changes);

static inline void changes_add(Changes *changes, TripleKey key, uint32_t set)
{
    if (changes->count == changes->capacity)
        changes_reserve(changes, changes->count + 1);
    changes->items[changes->count++] = (Change){key, set};
}

void changes_sort(Changes *changes);
/* Moves each key's last id to the front, and keeps them sorted. So SPO becomes OSP, and that becomes POS. */
void changes_turn(Changes *changes);

/* What a writer has at hand while it makes the next generation. */
typedef struct Revision {
    Context *context;
    Database *database;
    const Snapshot *old; /* NULL if nothing is kept of it */
    Root *root;          /* starts as the old one */
} Revision;

/* Whether the context or the database has failed. */
bool revision_failed(const Revision *revision);
/* Writes those blocks anew that the sorted changes fall into. */
void changes_apply(const Changes *changes, const Revision *revision, size_t sequence);

#endif
