/* The sets of parts that a store's triples have, while a writer changes them. Equal sets have one number. */
#ifndef GRAPH_STORE_SETS_H
#define GRAPH_STORE_SETS_H

#include "graph/store/root.h"

/* The empty set: that of a triple which is not in the store. */
#define NO_SET UINT32_MAX

typedef struct SetTable {
    Root *root;
    TupleSet questions; /* an operation and its two sets */
    IdList answers;
    IdList free_numbers;
    IdList parts;
    Map numbers; /* by the parts */
} SetTable;

SetTable sets_begin(Root *root);
/* Frees the table, and the numbers of the sets that no triple has. Then it takes the parts without triples
 * out of the root, which changes the numbers of the others. */
void sets_end(SetTable *table);

/* The parts may come in any order, and repeat. */
uint32_t sets_number(SetTable *table, const uint32_t *parts, size_t count);
uint32_t sets_union(SetTable *table, uint32_t a, uint32_t b);
uint32_t sets_difference(SetTable *table, uint32_t from, uint32_t removed);
/* Counts a triple that had one set and now has another. */
void sets_move_triple(SetTable *table, uint32_t from, uint32_t to);

#endif
