/* Triples in memory: Redland's "trees" storage, the only one of its storages that loads and joins fast. */
#ifndef QUERY_GRAPH_H
#define QUERY_GRAPH_H

#include "query/answer.h"
#include "rdf/sink.h"

#include <redland.h>

typedef struct RedlandGraph {
    raptor_world *raptor;
    librdf_world *world;
    librdf_storage *storage;
    librdf_model *model;
} RedlandGraph;

/* Reports and returns NULL on failure. */
RedlandGraph *redland_new(Context *context);
void redland_free(RedlandGraph *graph);

/* The statement's graph is ignored. */
void redland_add(RedlandGraph *graph, const Statement *statement);
/* The caller frees the node, which has the one spelling that the graph keeps of strings, truth values and
 * language tags. Takes NULL. */
librdf_node *redland_node(const RedlandGraph *graph, const Term *term);

/* The statements that match. Takes over the nodes, of which NULL matches all. The caller frees the stream. */
librdf_stream *redland_find(const RedlandGraph *graph, librdf_node *subject, librdf_node *predicate,
                            librdf_node *object);
/* Whether a statement matches. NULL matches all. */
bool redland_has(const RedlandGraph *graph, const Term *subject, const Term *predicate, const Term *object);
/* To an ANSWER_GRAPH. */
void redland_add_row(Answer *answer, Arena *arena, const raptor_statement *triple);
/* Adds the subject's triples to an ANSWER_GRAPH, and those of the blank nodes that they lead to. */
void redland_describe(Answer *answer, Arena *arena, const RedlandGraph *graph, const Term *subject);

#endif
