/* A subgraph holds only what some constraints read of the object stream. It remembers where
 * each of its objects stands in the input. */
#ifndef PIPELINE_CONSTRAINTS_SUBGRAPH_H
#define PIPELINE_CONSTRAINTS_SUBGRAPH_H

#include "export/constraint_queries.h"
#include "export/instances.h"
#include "graph/graph.h"
#include "pipeline/constraints/outline_store.h"

typedef struct ObjectPlace {
    const DataFile *file;
    uint64_t line;
    uint64_t number; /* grows in the order of the input */
} ObjectPlace;

/* Set the first four fields, and zero the rest. It must not move. */
typedef struct Subgraph {
    Context *context;
    const Model *model;
    CrsRegistry *registry;
    Options options;

    Map classes; /* these six say what is read */
    Map properties;
    bool reads_order;
    bool reads_baskets;
    bool reads_wkt;
    bool reads_outlines;

    Sink *builder; /* NULL while the subgraph is empty */
    Exporter exporter;
    IdIndex places;
    OutlineStore outlines;
    uint64_t object_count;
    uint64_t vertex_count;
    Map awaited; /* the paths of the geometries that are read, which come after their objects */
    Arena arena; /* lasts for one object */
} Subgraph;

/* Call before the first object. */
void subgraph_require(Subgraph *subgraph, const ConstraintQuery *query);
void subgraph_add_object(Subgraph *subgraph, const DataFile *file, const Object *object);
void subgraph_add_geometry(Subgraph *subgraph, const DataFile *file, const GeometryNode *node);
/* Its triples and vertices together. */
uint64_t subgraph_size(const Subgraph *subgraph);

/* The caller frees the graph, and clears the subgraph before adding to it again. NULL after an error. */
Graph *subgraph_finish(Subgraph *subgraph);
/* The path of the object that the term names. Absent if it names something else. */
Text subgraph_path(const Subgraph *subgraph, const Term *term);
/* False if the subgraph has no object with that path. */
bool subgraph_find(ObjectPlace *place, Subgraph *subgraph, Text path);

/* Forgets the objects, but not what is read. */
void subgraph_clear(Subgraph *subgraph);
void subgraph_free(Subgraph *subgraph);

#endif
