/* Encodes blocks, and decodes them with all checks, so that nothing that uses a block needs any.
 *
 * Keys are written column by column: all first ids, all second ids, all third ids, and the sets. Each number
 * is its difference from the one before it. In sorted keys these are small and repeat, so LZ4 packs them
 * well. */
#include "graph/store/block.h"

#include "base/memory.h"
#include "graph/store/bytes.h"

#include <lz4.h>
#include <zlib.h>

enum {
    MAX_LZ4_RATIO = 255,
    MAX_IDS_PER_KEY = 8 /* for a block to get its table of starts */
};

uint32_t block_checksum(Text bytes)
{
    return bytes.length ? (uint32_t)crc32_z(0, (const Bytef *)bytes.data, bytes.length) : 0;
}

void block_pack(Buffer *packed, Text bytes)
{
    const int room = LZ4_compressBound((int)bytes.length);
    packed->length = 0;
    bytes_add_number(packed, bytes.length);
    char *out = buffer_reserve(packed, (size_t)room);
    packed->length += (size_t)LZ4_compress_default(bytes.data, out, (int)bytes.length, room);
}

bool block_unpack(Buffer *bytes, Text packed)
{
    ByteReader reader = {packed, false};
    const size_t length = (size_t)bytes_read_number(&reader, MAX_BLOCK_BYTES);
    if (reader.is_wrong || length / MAX_LZ4_RATIO > packed.length || packed.length > LZ4_MAX_INPUT_SIZE)
        return false;
    bytes->length = 0;
    char *out = buffer_reserve(bytes, length);
    bytes->length = length;
    return LZ4_decompress_safe(reader.rest.data, out, (int)reader.rest.length, (int)length) == (int)length;
}

uint32_t block_term_hash(uint32_t form, Text text)
{
    return block_checksum(text) + form;
}

/* The differences 0, -1, 1, -2 and so on, modulo 2^32, are written as 0, 1, 2, 3. */
static void add_difference(Buffer *bytes, uint32_t previous, uint32_t value)
{
    const uint32_t difference = value - previous;
    bytes_add_number(bytes, difference <= INT32_MAX ? difference << 1 : ~(difference << 1));
}

static uint32_t read_after(ByteReader *reader, uint32_t previous)
{
    const uint32_t code = bytes_read_32(reader);
    return previous + (code % 2 == 0 ? code >> 1 : ~(code >> 1));
}

void key_block_encode(Buffer *bytes, const TripleKey *keys, const uint32_t *sets, size_t count)
{
    for (size_t position = 0; position < POSITION_COUNT; position++)
        for (size_t i = 0; i < count; i++)
            add_difference(bytes, i > 0 ? keys[i - 1].ids[position] : 0, keys[i].ids[position]);
    for (size_t i = 0; sets && i < count; i++)
        add_difference(bytes, i > 0 ? sets[i - 1] : 0, sets[i]);
}

void term_block_add(Buffer *bytes, uint32_t form, Text text)
{
    bytes_add_number(bytes, form);
    bytes_add_text(bytes, text);
}

static void decode_column(KeyBlock *block, ByteReader *reader, size_t position, bool holds_ids,
                          size_t term_count)
{
    TermId id = 0;
    for (size_t i = 0; i < block->count; i++) {
        id = read_after(reader, id);
        block->keys[i].ids[position] = id;
        bytes_require(reader, !holds_ids || (id != NO_TERM && id <= term_count));
    }
}

static bool set_is_used(const Root *root, uint32_t set)
{
    return set < root->sets.count && root->sets.items[set].members.count > 0;
}

static void decode_sets(uint32_t *sets, size_t count, ByteReader *reader, const Root *root)
{
    for (size_t i = 0; i < count; i++) {
        sets[i] = read_after(reader, i > 0 ? sets[i - 1] : 0);
        bytes_require(reader, set_is_used(root, sets[i]));
    }
}

static bool is_in_order(const KeyBlock *block, const Directory *directory, size_t index)
{
    for (size_t i = 1; i < block->count; i++)
        if (!key_is_before(&block->keys[i - 1], &block->keys[i]))
            return false;
    return key_equals(&block->keys[0], &directory->items[index].first) &&
           (index + 1 == directory->count ||
            key_is_before(&block->keys[block->count - 1], &directory->items[index + 1].first));
}

/* The sets, and then the starts, lie behind the keys in the same allocation. */
static KeyBlock *add_tables(KeyBlock *block, size_t size, bool has_sets)
{
    const TermId first = block->keys[0].ids[0];
    const size_t span = (size_t)block->keys[block->count - 1].ids[0] - first + 1;
    if (span <= block->count * MAX_IDS_PER_KEY) {
        block = memory_resize(block, size + (span + 1) * sizeof *block->starts);
        uint16_t *starts = (uint16_t *)((char *)block + size);
        size_t position = 0;
        for (size_t i = 0; i <= span; i++) {
            while (position < block->count && block->keys[position].ids[0] - first < i)
                position++;
            starts[i] = (uint16_t)position;
        }
        block->starts = starts;
    }
    if (has_sets)
        block->sets = (const uint32_t *)(block->keys + block->count);
    return block;
}

KeyBlock *key_block_decode(Text bytes, const Root *root, size_t sequence, size_t index, size_t term_count)
{
    const Directory *directory = &root->directories[sequence];
    const BlockEntry *entry = &directory->items[index];
    const bool holds_triples = sequence < ORDER_COUNT;
    const bool has_sets = entry->common_set == MIXED_SETS;
    const size_t size =
        sizeof(KeyBlock) + entry->count * (sizeof(TripleKey) + (has_sets ? sizeof(uint32_t) : 0));
    KeyBlock *block = memory_resize(NULL, size);
    block->count = entry->count;
    block->sets = NULL;
    block->starts = NULL;
    ByteReader reader = {bytes, false};
    for (size_t position = 0; position < POSITION_COUNT; position++)
        decode_column(block, &reader, position, holds_triples || position == 1, term_count);
    if (has_sets)
        decode_sets((uint32_t *)(block->keys + block->count), block->count, &reader, root);
    else
        bytes_require(&reader, !holds_triples || set_is_used(root, entry->common_set));
    if (bytes_are_done(&reader) && is_in_order(block, directory, index))
        return add_tables(block, size, has_sets);
    memory_free(block);
    return NULL;
}

TermBlock *term_block_decode(Text bytes, const Root *root, size_t index)
{
    const size_t count = root->directories[SEQUENCE_TERMS].items[index].count;
    const size_t head_size = sizeof(TermBlock) + (count + 1) * sizeof(TermPlace);
    /* A term's form and length take more bytes than its NUL will. */
    TermBlock *block = memory_resize(NULL, head_size + bytes.length);
    char *texts = (char *)block + head_size;
    ByteReader reader = {bytes, false};
    uint32_t length = 0;
    for (size_t i = 0; i < count; i++) {
        const uint32_t form = bytes_read_32(&reader);
        const Text text = bytes_read_text(&reader);
        bytes_require(&reader, form < root->forms.list.count);
        if (reader.is_wrong)
            break;
        block->places[i] = (TermPlace){form, length};
        memcpy(texts + length, text.data, text.length);
        length += (uint32_t)text.length;
        texts[length++] = '\0';
    }
    block->places[count] = (TermPlace){0, length};
    block->texts = texts;
    if (bytes_are_done(&reader))
        return block;
    memory_free(block);
    return NULL;
}
