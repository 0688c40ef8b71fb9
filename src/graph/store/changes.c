/* Sorts changes in linear time, and merges them with the blocks that they fall into. Other blocks stay as
 * they are, so the work depends on the changes and not on the store. */
#include "graph/store/changes.h"

#include "base/memory.h"

enum {
    DIGIT_BITS = 11,
    DIGIT_COUNT = 1 << DIGIT_BITS,
    ID_BITS = 32,
    /* A block gets from half as many keys up to twice as many. Hashes are looked up at random, so smaller
     * blocks save work there. */
    USUAL_TRIPLE_COUNT = 2048,
    USUAL_HASH_COUNT = 512
};

/* No key is this high, since its second number is an id. */
static const TripleKey beyond_all_keys = {{UINT32_MAX, UINT32_MAX, UINT32_MAX}};

typedef struct KeyWriter {
    const Revision *revision;
    size_t usual_count;
    Directory directory;
    TripleKey keys[2 * USUAL_TRIPLE_COUNT];
    uint32_t sets[2 * USUAL_TRIPLE_COUNT];
    size_t count; /* of the keys that are in no block yet */
    Buffer bytes;
} KeyWriter;

void changes_reserve(Changes *changes, size_t extra)
{
    if (changes->capacity - changes->count >= extra)
        return;
    changes->capacity = changes->count + extra;
    changes->items = memory_resize(changes->items, changes->capacity * sizeof *changes->items);
}

void changes_free(Changes *changes)
{
    memory_free(changes->items);
    *changes = (Changes){0};
}

static void sort_by_digit(Change *to, const Changes *from, size_t position, unsigned shift)
{
    size_t starts[DIGIT_COUNT + 1] = {0};
    for (size_t i = 0; i < from->count; i++)
        starts[(from->items[i].key.ids[position] >> shift) % DIGIT_COUNT + 1]++;
    for (size_t digit = 1; digit < DIGIT_COUNT; digit++)
        starts[digit] += starts[digit - 1];
    for (size_t i = 0; i < from->count; i++)
        to[starts[(from->items[i].key.ids[position] >> shift) % DIGIT_COUNT]++] = from->items[i];
}

/* A radix sort, which keeps the order of keys that have the same id there. */
static void sort_by_id(Changes *changes, size_t position)
{
    uint32_t used_bits = 0;
    bool is_sorted = true;
    for (size_t i = 0; i < changes->count; i++) {
        used_bits |= changes->items[i].key.ids[position];
        if (i > 0 && changes->items[i].key.ids[position] < changes->items[i - 1].key.ids[position])
            is_sorted = false;
    }
    if (is_sorted)
        return;
    Change *spare = memory_resize(NULL, changes->count * sizeof *spare);
    changes->capacity = changes->count;
    for (unsigned shift = 0; shift < ID_BITS && used_bits >> shift != 0; shift += DIGIT_BITS) {
        sort_by_digit(spare, changes, position, shift);
        Change *unsorted = changes->items;
        changes->items = spare;
        spare = unsorted;
    }
    memory_free(spare);
}

static bool are_sorted(const Changes *changes)
{
    for (size_t i = 1; i < changes->count; i++)
        if (key_is_before(&changes->items[i].key, &changes->items[i - 1].key))
            return false;
    return true;
}

void changes_sort(Changes *changes)
{
    if (are_sorted(changes))
        return;
    for (size_t position = POSITION_COUNT; position > 0; position--)
        sort_by_id(changes, position - 1);
}

void changes_turn(Changes *changes)
{
    for (size_t i = 0; i < changes->count; i++) {
        const TripleKey key = changes->items[i].key;
        changes->items[i].key = (TripleKey){{key.ids[2], key.ids[0], key.ids[1]}};
    }
    sort_by_id(changes, 0);
}

bool revision_failed(const Revision *revision)
{
    return context_failed(revision->context) || revision->database->status != O2R_OK;
}

/* Makes a block of the first keys that wait. */
static void write_keys(KeyWriter *writer, size_t count)
{
    const Revision *revision = writer->revision;
    BlockEntry entry = {.count = (uint32_t)count, .common_set = writer->sets[0], .first = writer->keys[0]};
    for (size_t i = 1; i < count; i++)
        if (writer->sets[i] != writer->sets[0])
            entry.common_set = MIXED_SETS;
    if (!revision_failed(revision)) {
        writer->bytes.length = 0;
        key_block_encode(&writer->bytes, writer->keys, entry.common_set == MIXED_SETS ? writer->sets : NULL,
                         count);
        database_write_block(&entry, revision->database, revision->root, buffer_text(&writer->bytes));
        ARRAY_PUSH(&revision->root->arena, writer->directory, entry);
    }
    writer->count -= count;
    memmove(writer->keys, writer->keys + count, writer->count * sizeof *writer->keys);
    memmove(writer->sets, writer->sets + count, writer->count * sizeof *writer->sets);
}

static void add_key(KeyWriter *writer, TripleKey key, uint32_t set)
{
    if (set == NO_SET)
        return;
    writer->keys[writer->count] = key;
    writer->sets[writer->count] = set;
    writer->count++;
    if (writer->count == 2 * writer->usual_count)
        write_keys(writer, writer->usual_count);
}

/* Adds the block's keys, and the changes up to the last of them. Returns the first change that is left. */
static size_t merge_block(KeyWriter *writer, const KeyBlock *block, uint32_t common_set,
                          const Changes *changes, size_t next)
{
    for (size_t i = 0; i < block->count; i++) {
        const TripleKey *key = &block->keys[i];
        uint32_t set = block->sets ? block->sets[i] : common_set;
        for (; next < changes->count && !key_is_before(key, &changes->items[next].key); next++) {
            const Change *change = &changes->items[next];
            if (key_equals(key, &change->key))
                set = change->set;
            else
                add_key(writer, change->key, change->set);
        }
        add_key(writer, *key, set);
    }
    return next;
}

/* Adds the changes before the limit. Returns the first that is left. */
static size_t add_changes(KeyWriter *writer, const Changes *changes, size_t next, TripleKey limit)
{
    for (; next < changes->count && key_is_before(&changes->items[next].key, &limit); next++)
        add_key(writer, changes->items[next].key, changes->items[next].set);
    return next;
}

void changes_apply(const Changes *changes, const Revision *revision, size_t sequence)
{
    Root *root = revision->root;
    const Directory old = root->directories[sequence];
    KeyWriter *writer = memory_zeroed(1, sizeof *writer);
    writer->revision = revision;
    writer->usual_count = sequence == SEQUENCE_HASHES ? USUAL_HASH_COUNT : USUAL_TRIPLE_COUNT;
    size_t next = 0;
    for (size_t i = 0; i < old.count && !revision_failed(revision); i++) {
        const TripleKey limit = i + 1 < old.count ? old.items[i + 1].first : beyond_all_keys;
        const bool is_changed = next < changes->count && key_is_before(&changes->items[next].key, &limit);
        /* Keys that are too few for a block of their own join the next. */
        if (!is_changed && writer->count >= writer->usual_count / 2)
            write_keys(writer, writer->count);
        if (!is_changed && writer->count == 0) {
            ARRAY_PUSH(&root->arena, writer->directory, old.items[i]);
            continue;
        }
        const KeyBlock *block = snapshot_key_block(revision->old, sequence, i);
        if (block)
            next = merge_block(writer, block, old.items[i].common_set, changes, next);
        next = add_changes(writer, changes, next, limit);
        root_retire(root, &old.items[i]);
    }
    add_changes(writer, changes, next, beyond_all_keys);
    if (writer->count > 0)
        write_keys(writer, writer->count);
    root->directories[sequence] = writer->directory;
    buffer_free(&writer->bytes);
    memory_free(writer);
}
