/* Makes the next generation of a store from the old one and a change. */
#ifndef GRAPH_STORE_REVISE_H
#define GRAPH_STORE_REVISE_H

#include "graph/store.h"
#include "graph/store/terms.h"

/* Writes the new blocks, and leaves the new root in the revision. `labels` is NULL if the added graph's blank
 * nodes have a store's labels already. Ask revision_failed afterwards. */
void revise(Revision revision, const StoreChange *change, const BlankLabels *labels);

#endif
