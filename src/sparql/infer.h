/* Inference over subclasses and subproperties. It is done while triples are matched, so the graph stays as it
 * is. The hierarchy comes from all loaded graphs, whichever is active, and from GeoSPARQL's own ontology. */
#ifndef SPARQL_INFER_H
#define SPARQL_INFER_H

#include "sparql/view.h"

typedef struct Hierarchy Hierarchy;

typedef enum Ladder {
    LADDER_CLASSES,
    LADDER_PROPERTIES,
    LADDER_COUNT,
    LADDER_NONE = LADDER_COUNT
} Ladder;

typedef enum Direction {
    UPWARD,
    DOWNWARD
} Direction;

/* A term itself, and then all that lie above it, or all that lie below it. */
typedef struct Relatives {
    const TermId *ids;
    size_t count;
} Relatives;

/* Lasts as long as the query. */
Hierarchy *hierarchy_new(Execution *execution);

/* `term` must outlive the result, which is only that term if it is NO_TERM or there is no ladder. */
Relatives infer_relatives(Execution *execution, const TermId *term, Ladder ladder, Direction direction);

/* Visits the patterns of stated triples from which those that match the given pattern can follow. */
bool infer_sources(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user);
/* As view_match. */
bool infer_match(Execution *execution, IdTriple pattern, TripleVisitor *visit, void *user);

#endif
