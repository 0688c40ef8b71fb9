/* Inference over subclasses and subproperties. It is done while triples are matched, so the graph stays as it
 * is. The hierarchy comes from all loaded graphs, whichever is active, and from GeoSPARQL's own ontology. */
#ifndef SPARQL_INFER_H
#define SPARQL_INFER_H

#include "sparql/view.h"

typedef struct Hierarchy Hierarchy;

/* Lasts as long as the query. */
Hierarchy *hierarchy_new(Execution *execution);

/* Visits the patterns of stated triples from which those that match the given pattern can follow. */
bool infer_sources(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user);
/* As view_match. */
bool infer_match(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user);

#endif
