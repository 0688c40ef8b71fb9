/* A spatial index: the boxes of geometries, in one tree for each CRS. It knows CRSs only by name, so that
 * threads can share it. Whoever searches carries the window into each. */
#ifndef GRAPH_GEO_INDEX_H
#define GRAPH_GEO_INDEX_H

#include "geometry/box_tree.h"
#include "graph/graph.h"

#include <limits.h>

typedef struct GeoGroup {
    Text crs; /* a name for crs_find */
    BoxTree tree;
} GeoGroup;

typedef struct GeoIndex {
    Arena arena;
    Map groups_by_crs;
    ARRAY(GeoGroup *) groups;
    IdList empty;
    IdList malformed;
    uint8_t *is_held; /* in a graph's index, a bit for each term: whether it is in a group, or empty */
} GeoIndex;

/* Add all boxes, finish it, and then search. A box's id may be any number. */
GeoIndex *geo_index_new(void);
void geo_index_add_box(GeoIndex *index, const GeometryBox *box);
void geo_index_finish(GeoIndex *index);
/* Takes NULL. */
void geo_index_free(GeoIndex *index);

/* The index of all geometry literals in the graph, which owns it. The first thread to ask makes it. NULL if
 * the context fails. */
const GeoIndex *graph_geo_index(const Graph *graph, Context *context);

/* For a graph's index, and one of that graph's terms. */
static inline bool geo_index_has(const GeoIndex *index, TermId id)
{
    return index->is_held[id / CHAR_BIT] & (1U << id % CHAR_BIT);
}

#endif
