/* The spatial indexes, as the evaluator uses them. A search gives candidates only, and the filter still
 * decides. It never misses a geometry that the filter would accept. Where it passes over geometries that
 * cannot be compared, such as malformed ones or those of an unknown CRS, it warns. */
#ifndef SPARQL_GEO_SEARCH_H
#define SPARQL_GEO_SEARCH_H

#include "graph/geo_index.h"
#include "sparql/operand.h"

/* The index of all geometry literals in the graph, by their ids. It is made at the first call, and belongs to
 * the graph. NULL if the context fails. The search stands in for the objects of `predicate`, so those that
 * it lacks get a warning. If that is not known, give NO_TERM, and all malformed geometries get one. */
const GeoIndex *geo_index_of_graph(Workspace *workspace, const Graph *graph, TermId predicate);

/* For an index of computed geometries, by numbers that the caller chooses; see geo_index_new. */
void geo_index_add(GeoIndex *index, Workspace *workspace, const Operand *geometry, uint32_t number);

/* Adds, each once, the entries whose bounding box may lie within that many metres of the probe. */
void geo_index_search(IdList *found, Workspace *workspace, const GeoIndex *index, const Operand *probe,
                      double metres);

/* At least as many metres as that length can be anywhere. `unit` is NULL for metres. False if the length is
 * no number, or the unit is unknown. */
bool geo_reach_in_metres(double *metres, Workspace *workspace, const Operand *length, const Operand *unit);
/* Whether only geometries with a point in common match this pattern of geof:relate. */
bool geo_pattern_needs_contact(Text pattern);

#endif
