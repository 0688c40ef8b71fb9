/* Maps every id of a data set to a record of fixed size. Memory holds about nine bytes for each id; the ids
 * and their records spill to a file. */
#ifndef OBJECT_ID_INDEX_H
#define OBJECT_ID_INDEX_H

#include "io/spill.h"

enum {
    /* Many small tables, so that growing one never needs much memory at once. */
    ID_TABLE_COUNT = 256
};

typedef struct IdTable {
    struct IdSlot *slots;
    uint32_t capacity;
    uint32_t count;
} IdTable;

typedef struct IdIndex {
    size_t record_size;
    Spill log;
    Buffer scratch;
    IdTable tables[ID_TABLE_COUNT];
} IdIndex;

void id_index_init(IdIndex *index, Context *context, size_t record_size);
void id_index_free(IdIndex *index);
/* Returns false, and changes nothing, if the id is already there. */
bool id_index_add(IdIndex *index, Text id, const void *record);
bool id_index_find(void *record, IdIndex *index, Text id);
/* Says that the id will soon be added or looked up, so that its slot is prefetched. The tables are larger
 * than the processor's cache, and the memory accesses for several announced ids overlap. */
void id_index_announce(const IdIndex *index, Text id);

#endif
