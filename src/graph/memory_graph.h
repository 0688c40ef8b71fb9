/* The graph's back end in memory: a dictionary, and three sorted arrays. */
#ifndef GRAPH_MEMORY_GRAPH_H
#define GRAPH_MEMORY_GRAPH_H

#include "graph/graph.h"

typedef struct SortedTriples {
    TripleKey *keys;
    uint32_t *sets;   /* NULL if the graph has one part */
    uint32_t *starts; /* for each id, and one more: the position of the first key that starts with it */
} SortedTriples;

typedef struct MemoryGraph {
    Graph graph;
    Dictionary dictionary;
    SortedTriples orders[ORDER_COUNT];
} MemoryGraph;

/* Triples as they were read, with repeats. */
typedef struct UnsortedTriples {
    TripleKey *keys; /* as in ORDER_SPO */
    uint32_t *parts; /* NULL if all are in the first part */
    size_t count;
} UnsortedTriples;

/* Has no triples yet. Add terms to its dictionary, and add its parts. */
MemoryGraph *memory_graph_new(void);
/* Makes the graph ready for reading. Takes the arrays over. False if the context fails. */
bool memory_graph_sort(MemoryGraph *memory, Context *context, UnsortedTriples triples);

#endif
