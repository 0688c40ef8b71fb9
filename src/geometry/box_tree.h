/* A packed R-tree: boxes with numbers, which are all added before the first search. */
#ifndef GEOMETRY_BOX_TREE_H
#define GEOMETRY_BOX_TREE_H

#include "geometry/box.h"

#include <stddef.h>
#include <stdint.h>

typedef struct BoxEntry BoxEntry;

/* A zeroed one is empty. */
typedef struct BoxTree {
    BoxEntry *entries; /* those that were added, and then the nodes, level by level up to the root */
    size_t count;      /* of those that were added */
    size_t capacity;
    size_t root;
    BoundingBox bounds; /* of all, if there are any */
} BoxTree;

void box_tree_add(BoxTree *tree, BoundingBox box, uint32_t number);
void box_tree_finish(BoxTree *tree);
void box_tree_free(BoxTree *tree);

typedef void BoxVisitor(void *user, uint32_t number);

/* Visits each box that meets the window. Boxes are kept in single precision, rounded outwards, so one that
 * just misses it may be visited too. Any thread may call this. */
void box_tree_search(const BoxTree *tree, BoundingBox window, BoxVisitor *visit, void *user);

#endif
