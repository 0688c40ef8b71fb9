/* The blocks in which a store keeps the boxes of its geometries. */
#ifndef GRAPH_STORE_BOXES_H
#define GRAPH_STORE_BOXES_H

#include "graph/geometry_box.h"

/* A block is these, one after the other. */
void box_block_add(Buffer *bytes, const GeometryBox *box);
/* False, perhaps after some calls of the handler, unless the bytes are that many valid boxes. */
bool box_block_decode(Text bytes, size_t count, size_t term_count, GeometryBoxHandler *handler, void *user);

#endif
