/* For code that reads RDF by hand, without SPARQL: a sink that makes a graph of only the statements that it
 * needs, and the usual questions about one subject. */
#ifndef GRAPH_LOOKUP_H
#define GRAPH_LOOKUP_H

#include "graph/graph.h"
#include "rdf/sink.h"

/* For use in a pattern: a term that the graph lacks gets an id that matches nothing, and not NO_TERM. */
TermId graph_pattern_id(const Graph *graph, const Term *term);

static inline TripleCursor graph_objects(const Graph *graph, TermId subject, const Term *predicate)
{
    return graph_match(graph, (IdTriple){{subject, graph_pattern_id(graph, predicate), NO_TERM}});
}

/* These two add each term once, by ascending id. They leap over its triples, so they take no longer for a
 * large graph. NO_TERM as the predicate has no objects. */
void graph_add_predicates(IdList *ids, const Graph *graph);
void graph_add_objects(IdList *ids, const Graph *graph, TermId predicate, size_t most);

/* The object with the lowest id, or NO_TERM. */
TermId graph_first_object(const Graph *graph, TermId subject, const Term *predicate);
/* Adds the members of the RDF list that starts at `cell`. A list may be circular, so this follows at most
 * `limit` cells. */
void graph_add_list(IdList *members, const Graph *graph, TermId cell, size_t limit);

/* A graph sorts by id, but ontologies give the order of their statements a meaning: the first label is the
 * name, and the first parent wins. So an excerpt also knows where each triple stood. */
typedef struct Excerpt {
    Graph *graph;
    TupleSet order; /* a fingerprint of each triple */
} Excerpt;

typedef ARRAY(IdTriple) IdTriples;

/* Gives the predicate under which to keep the statement, or NULL to drop it. */
typedef const Term *StatementFilter(void *user, const Statement *statement);

/* Takes graphs, and merges them. */
Sink *excerpt_sink_new(Context *context, StatementFilter *filter, void *user);
/* Frees the sink. False if the context has failed. Free the excerpt either way. */
bool excerpt_finish(Excerpt *excerpt, Sink *sink);
void excerpt_free(Excerpt *excerpt);
/* The subject's triples in the order in which they first came. A NULL predicate stands for all. */
IdTriples excerpt_triples(Arena *arena, const Excerpt *excerpt, TermId subject, const Term *predicate);

#endif
