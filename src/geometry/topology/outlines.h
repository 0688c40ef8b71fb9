/* Outlines are any number of points, lines and surfaces with true arcs, taken as one geometry. These are the
 * questions that INTERLIS's functions ask about them. */
#ifndef GEOMETRY_TOPOLOGY_OUTLINES_H
#define GEOMETRY_TOPOLOGY_OUTLINES_H

#include "geometry/topology/linework.h"

typedef struct Outline {
    GeometryType type; /* a point, line or polygon */
    Leeway leeway;
    Linework linework; /* of a point: one edge that ends where it starts */
} Outline;

/* A zeroed one is empty. Add the parts, and then call outlines_finish. */
typedef struct Outlines {
    Outline *parts;
    size_t count;
    size_t capacity;
    BoxTree tree;
} Outlines;

/* outlines.c */

/* The caller fills in the new part, and finishes its linework. */
Outline *outlines_add(Outlines *outlines);
void outlines_finish(Outlines *outlines);
/* Leaves it empty. */
void outlines_free(Outlines *outlines);

double outlines_length(const Outlines *outlines);
double outlines_area(const Outlines *outlines);
/* Whether surfaces that do not overlap enclose a place that none of them holds. */
bool outlines_leave_gap(Context *context, const Outlines *surfaces);

typedef bool EdgeTest(void *user, const Outline *part, const Edge *edge);

/* Whether the test is true of an edge within that distance of the point. It may see others too. */
bool outlines_have_edge(const Outlines *outlines, PlanePoint point, double distance, EdgeTest *test,
                        void *user);
/* The same for all edges. False if the context fails. */
bool outlines_all_edges(Context *context, const Outlines *outlines, EdgeTest *test, void *user);
/* Whether the edge of a surface is also that of another, which lies on its other side. */
bool outlines_share_edge(const Outlines *surfaces, const Outline *part, const Edge *edge);

/* outline_relations.c. The tolerance is a distance. */

typedef bool OutlineRelation(Context *context, const Outlines *a, const Outlines *b, double tolerance);

/* There are edges in b, and each is an edge of a. */
OutlineRelation outlines_cover;
/* Each vertex of a is a vertex of b. */
OutlineRelation outlines_have_vertices_in;
/* Each vertex of a lies in a surface of b, or as near to it as rounding can put it. */
OutlineRelation outlines_lie_in;
/* These two compare the rims of surfaces, which leave out the borders between them. */
OutlineRelation outlines_have_same_vertices;
OutlineRelation outlines_coincide;

#endif
