/* Triples in memory: Redland's "trees" storage, the only one of its storages that loads and joins fast. */
#ifndef QUERY_GRAPH_H
#define QUERY_GRAPH_H

#include "query/answer.h"
#include "rdf/sink.h"

#include <redland.h>

typedef struct Graph {
    raptor_world *raptor;
    librdf_world *world;
    librdf_storage *storage;
    librdf_model *model;
} Graph;

/* Reports and returns NULL on failure. */
Graph *graph_new(Context *context);
void graph_free(Graph *graph);

/* The statement's graph is ignored. */
void graph_add(Graph *graph, const Statement *statement);
/* The caller frees the node, which has the one spelling that the graph keeps of strings, truth values and
 * language tags. Takes NULL. */
librdf_node *graph_node(const Graph *graph, const Term *term);

/* The statements that match. Takes over the nodes, of which NULL matches all. The caller frees the stream. */
librdf_stream *graph_find(const Graph *graph, librdf_node *subject, librdf_node *predicate,
                          librdf_node *object);
/* Whether a statement matches. NULL matches all. */
bool graph_has(const Graph *graph, const Term *subject, const Term *predicate, const Term *object);
/* To an ANSWER_GRAPH. */
void graph_add_row(Answer *answer, Arena *arena, const raptor_statement *triple);
/* Adds the subject's triples to an ANSWER_GRAPH, and those of the blank nodes that they lead to. */
void graph_describe(Answer *answer, Arena *arena, const Graph *graph, const Term *subject);

#endif
