/* A feature's outline is one valid 2D GEOS geometry, made from all that the statements say about where the
 * feature is. */
#ifndef LINK_OUTLINE_H
#define LINK_OUTLINE_H

#include "geometry/earth.h"
#include "geometry/geos.h"
#include "link/facts.h"

/* It must not move once it is used. */
typedef struct Outliner {
    LinkFacts *facts;
    Geos geos;
    CrsRegistry registry;
    Arena arena; /* for one feature */
} Outliner;

typedef struct Outline {
    GEOSGeometry *geometry; /* the caller frees it */
    const Crs *crs;
    const char *file;
} Outline;

Outliner outliner_make(LinkFacts *facts);
void outliner_free(Outliner *outliner);
const Crs *outliner_crs84(Outliner *outliner);

bool node_is_feature(LinkFacts *facts, TermId node);
bool node_has_geometry(const LinkFacts *facts, TermId node);
/* False where the node has no geometry that can be used. What is left out or repaired gets a warning.
 * The geometries of the nested values count if it has none of its own. */
bool outline_of(Outline *outline, Outliner *outliner, TermId node, const IdList *nested);
/* The middle of its box as longitude and latitude. False where it has no known place on the earth. */
bool outline_locate(Vector *place, Outliner *outliner, const Outline *outline);

#endif
