/* Keeps the records of one CTE file, and finds them by instance number. Their arguments spill to a file, and
 * memory holds 16 bytes for each record. */
#ifndef READERS_STEP_STORE_H
#define READERS_STEP_STORE_H

#include "io/spill.h"
#include "readers/step/syntax.h"

enum {
    CTE_MAX_ENTITIES = 65535
};

/* Stays valid as long as the store. 0 is none. */
typedef uint32_t InstanceId;

typedef struct CteInstance {
    uint64_t offset : 40;
    uint64_t entity : 16; /* the reader's number for it, from 1 */
    uint64_t flags : 8;   /* the reader's */
    InstanceId links[2];  /* the reader's */
} CteInstance;

/* What precedes the `length` bytes of a record's packed arguments in the store. */
typedef struct StoredRecord {
    InstanceId id;
    uint32_t line;
    uint32_t length;
} StoredRecord;

enum {
    INSTANCES_PER_PAGE = 32
};

typedef struct InstancePage {
    uint64_t first_number;
    CteInstance instances[INSTANCES_PER_PAGE];
} InstancePage;

typedef struct CteStore {
    Spill spill;
    struct StoreBlock *blocks; /* a cache of the spill; until cte_store_seal, the first is being filled */
    uint64_t size;
    Arena arena;
    ARRAY(uint32_t) dense; /* each page's place in `pages`, from 1 */
    Map sparse;
    ARRAY(InstancePage *) pages;
} CteStore;

void cte_store_init(CteStore *store, Context *context);
void cte_store_free(CteStore *store);

/* 0 if the number is taken. All records are added, then comes cte_store_seal, and then they can be read. */
InstanceId cte_store_add(CteStore *store, uint64_t number, size_t entity, uint32_t line, Text packed);
void cte_store_seal(CteStore *store);

InstanceId cte_store_find(const CteStore *store, uint64_t number);
/* In the order of the file. `offset` starts at 0. False at the end, and after an error. */
bool cte_store_next(StoredRecord *record, CteStore *store, uint64_t *offset);
/* Gives the parent the record's items, unless the read fails, which is reported. Returns the line. */
uint32_t cte_store_load(Parameter *parent, CteStore *store, Arena *arena, InstanceId id);

static inline CteInstance *cte_instance(const CteStore *store, InstanceId id)
{
    return &store->pages.items[id / INSTANCES_PER_PAGE - 1]->instances[id % INSTANCES_PER_PAGE];
}

static inline uint64_t cte_instance_number(const CteStore *store, InstanceId id)
{
    return store->pages.items[id / INSTANCES_PER_PAGE - 1]->first_number + id % INSTANCES_PER_PAGE;
}

#endif
