/* Brings the terms of a graph into a store. */
#ifndef GRAPH_STORE_TERMS_H
#define GRAPH_STORE_TERMS_H

#include "graph/store/blank_labels.h"
#include "graph/store/changes.h"

/* Adds those that the graph's triples and parts use, and that the store lacks, in the graph's order. Returns
 * the store's id for each of the graph's, or NO_TERM for one that is not used. The caller frees that.
 * `labels` may be NULL. */
TermId *revision_add_terms(const Revision *revision, const Graph *graph, const BlankLabels *labels);

/* What a term counts for in the root's weights. */
uint64_t term_weight(Text text);

#endif
