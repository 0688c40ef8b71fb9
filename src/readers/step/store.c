/* The store appends records to a spill, and reads them back through a cache of blocks. An instance number
 * leads to a page of 32 instances, each of which knows where its record starts. */
#include "readers/step/store.h"

#include "base/memory.h"
#include "readers/step/packing.h"

/* The store has a cache of its own. Writers sort records by entity, so the parts of one object lie in several
 * distant places, each read slowly forwards. A spill's two windows would be refilled for every part. */
enum {
    BLOCK_SIZE = 8192,
    BLOCK_COUNT = 512
};

/* Pages below this are found in an array, and those of larger numbers by hashing. */
#define DENSE_PAGES (1U << 21)
/* The greatest offset that an instance has bits for. */
#define MAX_OFFSET ((UINT64_C(1) << 40) - 1)

typedef struct StoreBlock {
    uint64_t number; /* from 1 */
    char bytes[BLOCK_SIZE];
} StoreBlock;

void cte_store_init(CteStore *store, Context *context)
{
    *store =
        (CteStore){.spill = spill_make(context), .blocks = memory_zeroed(BLOCK_COUNT, sizeof(StoreBlock))};
}

void cte_store_free(CteStore *store)
{
    spill_free(&store->spill);
    memory_free(store->blocks);
    map_free(&store->sparse);
    arena_free(&store->arena);
}

static void append_blocks(CteStore *store, const void *bytes, size_t size)
{
    for (size_t done = 0, part; done < size; done += part) {
        const size_t start = store->size % BLOCK_SIZE;
        part = size - done < BLOCK_SIZE - start ? size - done : BLOCK_SIZE - start;
        memcpy(store->blocks->bytes + start, (const char *)bytes + done, part);
        store->size += part;
        if (start + part == BLOCK_SIZE)
            spill_add(&store->spill, store->blocks->bytes, BLOCK_SIZE);
    }
}

static inline void append(CteStore *store, const void *bytes, size_t size)
{
    const size_t start = store->size % BLOCK_SIZE;
    if (start + size >= BLOCK_SIZE) {
        append_blocks(store, bytes, size);
        return;
    }
    memcpy(store->blocks->bytes + start, bytes, size);
    store->size += size;
}

void cte_store_seal(CteStore *store)
{
    spill_add(&store->spill, store->blocks->bytes, BLOCK_SIZE);
}

static bool fetch_blocks(void *bytes, CteStore *store, uint64_t offset, size_t size)
{
    for (size_t done = 0, part; done < size; done += part) {
        const uint64_t number = (offset + done) / BLOCK_SIZE;
        const size_t start = (offset + done) % BLOCK_SIZE;
        StoreBlock *block = &store->blocks[number % BLOCK_COUNT];
        if (block->number != number + 1 &&
            !spill_read(block->bytes, &store->spill, number * BLOCK_SIZE, BLOCK_SIZE))
            return false;
        block->number = number + 1;
        part = size - done < BLOCK_SIZE - start ? size - done : BLOCK_SIZE - start;
        memcpy((char *)bytes + done, block->bytes + start, part);
    }
    return true;
}

static inline bool fetch(void *bytes, CteStore *store, uint64_t offset, size_t size)
{
    const StoreBlock *block = &store->blocks[offset / BLOCK_SIZE % BLOCK_COUNT];
    if (block->number != offset / BLOCK_SIZE + 1 || offset % BLOCK_SIZE + size > BLOCK_SIZE)
        return fetch_blocks(bytes, store, offset, size);
    memcpy(bytes, block->bytes + offset % BLOCK_SIZE, size);
    return true;
}

static void add_page(CteStore *store, uint64_t number)
{
    const uint64_t place = number / INSTANCES_PER_PAGE;
    InstancePage *page = ARENA_NEW(&store->arena, InstancePage);
    ARRAY_PUSH(&store->arena, store->pages, page);
    page->first_number = place * INSTANCES_PER_PAGE;
    const uint32_t ordinal = (uint32_t)store->pages.count;
    if (place >= DENSE_PAGES) {
        uint32_t *kept = ARENA_NEW(&store->arena, uint32_t);
        *kept = ordinal;
        *map_slot(&store->sparse, KEY_OF(place)) = kept;
        return;
    }
    while (store->dense.count <= place)
        ARRAY_PUSH(&store->arena, store->dense, 0);
    store->dense.items[place] = ordinal;
}

/* Where the number is or would be; 0 if its page is not there. */
static inline InstanceId locate(const CteStore *store, uint64_t number)
{
    const uint64_t place = number / INSTANCES_PER_PAGE;
    const uint32_t *ordinal = NULL;
    if (place < store->dense.count)
        ordinal = &store->dense.items[place];
    else if (place >= DENSE_PAGES)
        ordinal = map_get(&store->sparse, KEY_OF(place));
    if (!ordinal || !*ordinal)
        return 0;
    return *ordinal * INSTANCES_PER_PAGE + (InstanceId)(number % INSTANCES_PER_PAGE);
}

InstanceId cte_store_add(CteStore *store, uint64_t number, size_t entity, uint32_t line, Text packed)
{
    if (store->pages.count + 1 >= UINT32_MAX / INSTANCES_PER_PAGE || store->size > MAX_OFFSET)
        return report_error(store->spill.context, O2R_BAD_INPUT, NOWHERE,
                            "the file has too many records; split it");
    if (!locate(store, number))
        add_page(store, number);
    const StoredRecord record = {locate(store, number), line, (uint32_t)packed.length};
    CteInstance *instance = cte_instance(store, record.id);
    if (instance->entity)
        return 0;
    *instance = (CteInstance){.offset = store->size & MAX_OFFSET, .entity = entity & CTE_MAX_ENTITIES};
    append(store, &record, sizeof record);
    append(store, packed.data, packed.length);
    return record.id;
}

InstanceId cte_store_find(const CteStore *store, uint64_t number)
{
    const InstanceId id = locate(store, number);
    return id && cte_instance(store, id)->entity ? id : 0;
}

bool cte_store_next(StoredRecord *record, CteStore *store, uint64_t *offset)
{
    if (*offset >= store->size || !fetch(record, store, *offset, sizeof *record))
        return false;
    *offset += sizeof *record + record->length;
    return true;
}

uint32_t cte_store_load(Parameter *parent, CteStore *store, Arena *arena, InstanceId id)
{
    const uint64_t offset = cte_instance(store, id)->offset;
    StoredRecord record = {0};
    if (!fetch(&record, store, offset, sizeof record))
        return 0;
    char *bytes = arena_alloc(arena, record.length);
    if (fetch(bytes, store, offset + sizeof record, record.length))
        cte_unpack(parent, arena, bytes);
    return record.line;
}
