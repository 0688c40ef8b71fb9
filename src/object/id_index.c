/* The index is a set of hash tables with linear probing. A slot holds only a part of the id's hash and a
 * position in a log; the id itself is read back from the log when the hashes match. */
#include "object/id_index.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    ALIGNMENT = 4,
    HASH_BITS = 24,
    /* From this capacity on, a table saves memory rather than time: it may be 90% full instead of 80%, and
     * grows by an eighth instead of a half. */
    LARGE_TABLE = 12000
};

/* Points at an entry of the log, which consists of the id's length, the record, the id, and padding. */
struct __attribute__((packed)) IdSlot {
    uint32_t place; /* in the log, in units of ALIGNMENT, from 1; 0 for a free slot */
    uint32_t hash : HASH_BITS;
};

void id_index_init(IdIndex *index, Context *context, size_t record_size)
{
    *index = (IdIndex){.record_size = record_size, .log = spill_make(context)};
}

void id_index_free(IdIndex *index)
{
    for (size_t i = 0; i < ID_TABLE_COUNT; i++)
        memory_free(index->tables[i].slots);
    spill_free(&index->log);
    buffer_free(&index->scratch);
    id_index_init(index, index->log.context, index->record_size);
}

static size_t table_number(uint64_t hash)
{
    return (hash >> 32) % ID_TABLE_COUNT;
}

/* The bits of the hash that a slot keeps. The table is chosen by different bits. */
static uint32_t short_hash(uint64_t hash)
{
    return (uint32_t)hash >> (32 - HASH_BITS);
}

/* The slot at which the search for a hash starts. */
static uint32_t home(const IdTable *table, uint32_t hash)
{
    return (uint32_t)((uint64_t)hash * table->capacity >> HASH_BITS);
}

static void grow(IdTable *table)
{
    const IdTable old = *table;
    table->capacity = old.capacity + old.capacity / (old.capacity < LARGE_TABLE ? 2 : 8) + 64;
    table->slots = memory_zeroed(table->capacity, sizeof *table->slots);
    for (uint32_t i = 0; i < old.capacity; i++) {
        if (!old.slots[i].place)
            continue;
        uint32_t at = home(table, old.slots[i].hash);
        while (table->slots[at].place)
            at = at + 1 == table->capacity ? 0 : at + 1;
        table->slots[at] = old.slots[i];
    }
    memory_free(old.slots);
}

/* Whether the slot is that of the id. If so, its record is now at the start of the scratch buffer. */
static bool holds(IdIndex *index, const struct IdSlot *slot, Text id)
{
    const uint64_t offset = (uint64_t)(slot->place - 1) * ALIGNMENT;
    uint32_t length = 0;
    index->scratch.length = 0;
    char *bytes = buffer_reserve(&index->scratch, index->record_size + id.length);
    return spill_read(&length, &index->log, offset, sizeof length) && length == id.length &&
           spill_read(bytes, &index->log, offset + sizeof length, index->record_size + id.length) &&
           text_equal((Text){bytes + index->record_size, id.length}, id);
}

/* The slot that holds the id, or else the free slot where it belongs. */
static struct IdSlot *probe(IdIndex *index, const IdTable *table, uint32_t hash, Text id)
{
    for (uint32_t at = home(table, hash);; at = at + 1 == table->capacity ? 0 : at + 1) {
        struct IdSlot *slot = &table->slots[at];
        if (!slot->place || (slot->hash == hash && holds(index, slot, id)))
            return slot;
    }
}

bool id_index_add(IdIndex *index, Text id, const void *record)
{
    const uint64_t hash = hash_text(id);
    IdTable *table = &index->tables[table_number(hash)];
    if (table->count >= table->capacity - table->capacity / (table->capacity < LARGE_TABLE ? 5 : 10))
        grow(table);
    struct IdSlot *slot = probe(index, table, short_hash(hash), id);
    if (slot->place)
        return false;
    const uint32_t length = (uint32_t)id.length;
    const size_t size =
        (sizeof length + index->record_size + id.length + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    index->scratch.length = 0;
    buffer_add(&index->scratch, &length, sizeof length);
    buffer_add(&index->scratch, record, index->record_size);
    buffer_add_text(&index->scratch, id);
    buffer_add(&index->scratch, "\0\0\0", ALIGNMENT);
    const uint64_t place = spill_add(&index->log, index->scratch.data, size) / ALIGNMENT + 1;
    if (place > UINT32_MAX) {
        report_error(index->log.context, O2R_BAD_INPUT, NOWHERE,
                     "the data set's ids take more than 16 GB; split it");
        return true;
    }
    *slot = (struct IdSlot){(uint32_t)place, short_hash(hash) & ((1U << HASH_BITS) - 1)};
    table->count++;
    return true;
}

void id_index_announce(const IdIndex *index, Text id)
{
    const uint64_t hash = hash_text(id);
    const IdTable *table = &index->tables[table_number(hash)];
    if (table->slots)
        __builtin_prefetch(&table->slots[home(table, short_hash(hash))]);
}

bool id_index_find(void *record, IdIndex *index, Text id)
{
    const uint64_t hash = hash_text(id);
    const IdTable *table = &index->tables[table_number(hash)];
    if (table->count == 0 || !probe(index, table, short_hash(hash), id)->place)
        return false;
    if (record)
        memcpy(record, index->scratch.data, index->record_size);
    return true;
}
