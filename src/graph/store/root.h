/* The root of a store: all that is read at once when it is opened. It lists the parts, and the blocks in
 * which everything else is. A block never changes. A load writes new blocks and a new root, so a reader that
 * has the old root still sees the old state. */
#ifndef GRAPH_STORE_ROOT_H
#define GRAPH_STORE_ROOT_H

#include "graph/graph.h"

/* What a store keeps in blocks. The first three are the orders of the triples, with their numbers. */
typedef enum Sequence {
    SEQUENCE_HASHES = ORDER_COUNT, /* sorted keys of a term's hash, its id and 0 */
    SEQUENCE_TERMS,                /* by id */
    SEQUENCE_BOXES,                /* of the geometries among the terms */
    SEQUENCE_COUNT
} Sequence;

enum {
    KEY_SEQUENCE_COUNT = SEQUENCE_HASHES + 1,
    MAX_BLOCK_ITEMS = 32768
};

#define MIXED_SETS UINT32_MAX

typedef struct BlockEntry {
    uint64_t row;        /* in the database; no row is used twice */
    uint64_t generation; /* that wrote it */
    uint32_t checksum;
    uint32_t count; /* of its items; at least 1 */
    /* Only for blocks of keys: */
    uint32_t common_set; /* or MIXED_SETS */
    TripleKey first;
} BlockEntry;

typedef ARRAY(BlockEntry) Directory;

/* From the generation `first` to the generation `last`, with both. */
typedef struct Generations {
    uint64_t first;
    uint64_t last;
} Generations;

/* A block that the root no longer uses, but that a reader may. */
typedef struct RetiredBlock {
    uint64_t row;
    Generations users;
} RetiredBlock;

typedef struct StoredPart {
    TermId name;
    bool is_implicit;
    Generations loads; /* that gave it triples */
} StoredPart;

/* One without parts is a number that is free. */
typedef struct StoredSet {
    PartSet members;
    uint64_t triple_count;
} StoredSet;

typedef struct StoredPrefix {
    Prefix prefix;
    Generations loads; /* that declared it */
} StoredPrefix;

/* A zeroed one is that of an empty store. */
typedef struct Root {
    Arena arena;
    uint64_t generation; /* counts the changes, from 1 */
    uint64_t last_row;
    uint64_t term_weight;  /* about the bytes that all terms take */
    uint64_t stale_weight; /* at least the share of that which no triple needs any longer */
    TermForms forms;
    ARRAY(StoredPart) parts;
    ARRAY(StoredSet) sets;
    ARRAY(StoredPrefix) prefixes;
    Directory directories[SEQUENCE_COUNT];
    ARRAY(RetiredBlock) retired;
} Root;

void root_encode(Buffer *bytes, const Root *root);
/* Fills a zeroed root. False unless the bytes are a root whose numbers fit together. Free it either way. */
bool root_decode(Root *root, Text bytes);
void root_free(Root *root);

/* The items in all blocks of a sequence. */
uint64_t root_item_count(const Root *root, size_t sequence);
/* For a block that the root's generation is the first to do without. */
void root_retire(Root *root, const BlockEntry *entry);
/* Retires all blocks, and leaves an empty store. */
void root_clear(Root *root);

static inline bool key_is_before(const TripleKey *a, const TripleKey *b)
{
    if (a->ids[0] != b->ids[0])
        return a->ids[0] < b->ids[0];
    if (a->ids[1] != b->ids[1])
        return a->ids[1] < b->ids[1];
    return a->ids[2] < b->ids[2];
}

static inline bool key_equals(const TripleKey *a, const TripleKey *b)
{
    return a->ids[0] == b->ids[0] && a->ids[1] == b->ids[1] && a->ids[2] == b->ids[2];
}

#endif
