/* A view is one graph of a query's RDF dataset: the default graph, or a named one. Each is some of the stored
 * graph's parts. */
#ifndef SPARQL_VIEW_H
#define SPARQL_VIEW_H

#include "sparql/execution.h"

typedef struct GraphView {
    uint32_t number; /* 0 for the default graph */
    TermId name;     /* NO_TERM for the default graph */
} GraphView;

typedef struct GraphViews {
    GraphView *all; /* the default graph, then the named ones */
    size_t count;
    TupleSet names;           /* of the named ones, in their order */
    const bool *default_sets; /* whether the default graph has each PartSet; NULL if it has all */
    uint32_t *part_views;     /* for each part, the number of the named graph that it belongs to, or 0 */
} GraphViews;

/* Applies the settings, FROM and FROM NAMED, and makes the default graph the active one. */
void views_open(Execution *execution);
/* NULL if there is no named graph of that name. */
const GraphView *views_find(const GraphViews *views, TermId name);

/* Returns false to stop. */
typedef bool TripleVisitor(void *user, IdTriple triple);

/* Visits the active graph's triples that match, each once. False if it was stopped. */
bool view_match_stated(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user);
/* The same, with the inferred triples if the query infers. */
bool view_match(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user);
/* Whether a stated triple of the active graph matches. */
bool view_has_stated(Execution *execution, IdTriple pattern);

#endif
