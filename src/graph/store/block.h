/* The blocks of a store as bytes, and as they are kept in memory once they are read. */
#ifndef GRAPH_STORE_BLOCK_H
#define GRAPH_STORE_BLOCK_H

#include "graph/store/root.h"

/* Of a block before it is packed. SQLite takes values of up to 1,000 MB. */
#define MAX_BLOCK_BYTES ((size_t)900 * 1000 * 1000)

/* The CRC-32 of zlib. */
uint32_t block_checksum(Text bytes);
/* Both replace what the buffer holds. Unpacking is false for bytes that packing cannot have made. */
void block_pack(Buffer *packed, Text bytes);
bool block_unpack(Buffer *bytes, Text packed);

/* What SEQUENCE_HASHES knows a term by. */
uint32_t block_term_hash(uint32_t form, Text text);

typedef struct KeyBlock {
    size_t count;
    const uint32_t *sets; /* NULL if all keys have the entry's common set */
    /* For each id from the first key's to the last key's, and one more: where the keys start that begin with
     * it. NULL where the ids are too far apart. */
    const uint16_t *starts;
    TripleKey keys[];
} KeyBlock;

typedef struct TermPlace {
    uint32_t form;
    uint32_t start; /* in `texts` */
} TermPlace;

typedef struct TermBlock {
    const char *texts;  /* a NUL follows each */
    TermPlace places[]; /* one for each term, and one for the end */
} TermBlock;

/* `sets` is NULL if all keys have the same. */
void key_block_encode(Buffer *bytes, const TripleKey *keys, const uint32_t *sets, size_t count);
/* A block of terms is these, one after the other. */
void term_block_add(Buffer *bytes, uint32_t form, Text text);

/* These take the block with that index in the root's directory. They give NULL unless it fits the root in all
 * respects. The caller frees the result with memory_free. */
KeyBlock *key_block_decode(Text bytes, const Root *root, size_t sequence, size_t index, size_t term_count);
TermBlock *term_block_decode(Text bytes, const Root *root, size_t index);

static inline StoredTerm term_block_at(const TermBlock *block, const Root *root, size_t index)
{
    const TermPlace *place = &block->places[index];
    return (StoredTerm){{block->texts + place->start, place[1].start - place->start - 1},
                        root->forms.list.items[place->form]};
}

#endif
