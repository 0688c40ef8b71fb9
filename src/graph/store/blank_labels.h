/* The labels that a load's blank nodes get in a store. Blank nodes that are connected form a *group*, and
 * their labels follow from all that the group says, in which graphs. So a group that is loaded again gets the
 * same labels and adds nothing, and any other group gets others. */
#ifndef GRAPH_STORE_BLANK_LABELS_H
#define GRAPH_STORE_BLANK_LABELS_H

#include "graph/graph.h"

typedef struct BlankLabels BlankLabels;

/* Check the context afterwards. */
BlankLabels *blank_labels_new(Context *context, const Graph *graph);
/* Takes NULL. */
void blank_labels_free(BlankLabels *labels);
/* For a blank node that is in a triple, or that names a part with triples. */
Text blank_label(const BlankLabels *labels, TermId id);

#endif
