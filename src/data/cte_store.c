#include "data/cte_store.h"

#include "base/memory.h"

#include <stdlib.h>

/* Writers sort records by entity, so the parts of one object lie in several distant places that each advance
 * slowly. A spill's single window would be refilled for every one of them. */
enum {
    BLOCK_SIZE = 8192,
    BLOCK_COUNT = 509
};

typedef struct StoreBlock {
    uint64_t number; /* from 1 */
    char bytes[BLOCK_SIZE];
} StoreBlock;

void cte_store_init(CteStore *store, Context *context)
{
    *store =
        (CteStore){.spill = spill_make(context, 0), .blocks = memory_zeroed(BLOCK_COUNT, sizeof(StoreBlock))};
}

void cte_store_free(CteStore *store)
{
    spill_free(&store->spill);
    free(store->blocks);
    map_free(&store->directory);
    arena_free(&store->arena);
}

static void append(CteStore *store, const void *bytes, size_t size)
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

void cte_store_seal(CteStore *store)
{
    spill_add(&store->spill, store->blocks->bytes, BLOCK_SIZE);
}

static bool fetch(void *bytes, CteStore *store, uint64_t offset, size_t size)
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

static InstancePage *find_page(CteStore *store, uint64_t number)
{
    const uint64_t first = number - number % INSTANCES_PER_PAGE;
    InstancePage **recent = &store->recent[number / INSTANCES_PER_PAGE % COUNT_OF(store->recent)];
    if (!*recent || (*recent)->first_number != first)
        *recent = map_get(&store->directory, KEY_OF(first));
    return *recent;
}

InstanceId cte_store_add(CteStore *store, uint64_t number, size_t entity, uint32_t line, Text text)
{
    InstancePage *page = find_page(store, number);
    if (store->pages.count + 1 >= UINT32_MAX / INSTANCES_PER_PAGE || store->size >> 40)
        return report_error(store->spill.context, O2R_BAD_INPUT, NOWHERE,
                            "the file has too many records; split it");
    if (!page) {
        page = ARENA_NEW(&store->arena, InstancePage);
        ARRAY_PUSH(&store->arena, store->pages, page);
        page->first_number = number - number % INSTANCES_PER_PAGE;
        page->first_id = (InstanceId)store->pages.count * INSTANCES_PER_PAGE;
        *map_slot(&store->directory, KEY_OF(page->first_number)) = page;
    }
    const Record record = {page->first_id + (InstanceId)(number % INSTANCES_PER_PAGE), line,
                           (uint32_t)text.length};
    Instance *instance = cte_instance(store, record.id);
    if (instance->entity)
        return 0;
    *instance = (Instance){.offset = store->size & 0xFFFFFFFFFF, .entity = entity & 0xFFFF};
    append(store, &record, sizeof record);
    append(store, text.data, text.length);
    return record.id;
}

InstanceId cte_store_find(CteStore *store, uint64_t number)
{
    const InstancePage *page = find_page(store, number);
    const InstanceId index = (InstanceId)(number % INSTANCES_PER_PAGE);
    return page && page->instances[index].entity ? page->first_id + index : 0;
}

bool cte_store_next(Record *record, CteStore *store, uint64_t *offset)
{
    if (*offset >= store->size || context_failed(store->spill.context) ||
        !fetch(record, store, *offset, sizeof *record))
        return false;
    *offset += sizeof *record + record->length;
    return true;
}

uint32_t cte_store_load(CteStatement *statement, CteStore *store, Arena *arena, InstanceId id)
{
    static const Parameter nothing = {.kind = PARAMETER_TYPED, .text = TEXT_INIT("")};
    const uint64_t offset = cte_instance(store, id)->offset;
    Record record = {0};
    bool read = fetch(&record, store, offset, sizeof record);
    char *text = arena_alloc(arena, (size_t)record.length + 1);
    text[record.length] = '\0';
    read = read && fetch(text, store, offset + sizeof record, record.length);
    if (!read || !cte_parse(statement, arena, (Text){text, record.length}))
        *statement = (CteStatement){.parts = &nothing};
    return record.line;
}
