/* The geometric functions that only the queries of `validate` have; export/constraint_functions.c says where
 * it calls them. A geometry is given by the IRI of its node, and several by their IRIs with spaces between.
 */
#ifndef PIPELINE_CONSTRAINTS_FUNCTIONS_H
#define PIPELINE_CONSTRAINTS_FUNCTIONS_H

#include "pipeline/constraints/subgraph.h"
#include "sparql/function.h"

typedef struct GeometrySet GeometrySet;

/* A zeroed one is ready for use, and must not move once a query has been parsed with it. */
typedef struct GeometryFunctions {
    Subgraph *subgraph; /* set it before a query runs */
    Arena lasting;

    /* For the query at hand. A set may be the same for all its rows, so large ones are kept. */
    Arena arena;
    Map sets_by_id;
    ARRAY(GeometrySet *) sets;
} GeometryFunctions;

/* A FunctionLookup, whose user is the GeometryFunctions. */
const Function *geometry_function_find(void *user, Text iri);
void geometry_functions_end_query(GeometryFunctions *functions);
void geometry_functions_free(GeometryFunctions *functions);

#endif
