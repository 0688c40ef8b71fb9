/* An area set is surfaces that must not overlap, and whose common borders must have the same edges on both
 * sides. Their edges wait in a temporary file, so memory holds some 60 bytes for each surface. */
#ifndef GEOMETRY_TOPOLOGY_AREA_SET_H
#define GEOMETRY_TOPOLOGY_AREA_SET_H

#include "geometry/topology/linework.h"
#include "io/spill.h"

typedef struct StoredArea StoredArea;

typedef struct AreaSet {
    Context *context;
    Leeway leeway;
    bool forbids_borders; /* the surfaces may touch only in points */
    Spill edges;
    StoredArea *areas;
    size_t count;
    size_t capacity;
    BoxTree tree;
} AreaSet;

AreaSet area_set_make(Context *context, Leeway leeway);
/* The surface must be oriented and finished. The tag is the caller's name for it. */
void area_set_add(AreaSet *set, const Linework *surface, uint64_t tag);
void area_set_free(AreaSet *set);

/* `earlier` was added before `later`. Returns false to dismiss the flaw. */
typedef bool AreaFlawVisitor(void *user, uint64_t earlier, uint64_t later, Flaw flaw);

/* Call once, after the last surface. Each surface that has a flaw with any other is in some pair that is
 * visited, but a pair whose surfaces have both been named is passed over. */
void area_set_find_flaws(AreaSet *set, AreaFlawVisitor *visit, void *user);
/* In place of that, where one flaw is enough. FLAW_NONE if there is none. */
Flaw area_set_first_flaw(AreaSet *set);

#endif
