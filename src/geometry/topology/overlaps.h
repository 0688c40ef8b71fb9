/* Finds the surfaces among many that keep them from dividing an area, as INTERLIS.areAreas asks. */
#ifndef GEOMETRY_TOPOLOGY_OVERLAPS_H
#define GEOMETRY_TOPOLOGY_OVERLAPS_H

#include "geometry/topology/linework.h"

/* Gets the places of two geometries in the list. They are the same where two parts of one overlap. */
typedef void OverlapVisitor(void *user, size_t earlier, size_t later, PlanePoint place);

/* Counts pairs of polygons that overlap, or where a vertex of one lies on an edge of the other that has no
 * vertex there. Every polygon that is in such a pair is in one that is counted, and given to `visit` unless
 * that is NULL. An overlap that is nowhere wider than `tolerance` does not count; that is for arcs, which
 * are chords here. Points and lines are passed over. The time grows as n log n. */
size_t overlaps_find(Context *context, const Geometry *const *geometries, size_t count, double tolerance,
                     OverlapVisitor *visit, void *user);

#endif
