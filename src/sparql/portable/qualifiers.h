/* Finds the qualifiers that give a property's values a unit, without a look-up for each value. */
#ifndef SPARQL_PORTABLE_QUALIFIERS_H
#define SPARQL_PORTABLE_QUALIFIERS_H

#include "graph/graph.h"

/* Goes through the qualifiers that name one property and one unit. */
typedef struct QualifierCursor {
    TripleCursor of_property;
    TripleCursor of_unit;
} QualifierCursor;

/* Adds all units that the graph names, unless the property has no qualifier. */
void qualifiers_add_units(IdList *units, const Graph *graph, TermId property);
QualifierCursor qualifiers_with_unit(const Graph *graph, TermId property, TermId unit);
/* NO_TERM after the last one, and once the context has failed. */
TermId qualifiers_next(QualifierCursor *cursor, Context *context);

#endif
