/* Unites many shapes in small steps, near ones first. That is faster than one large step, and the context is
 * asked between the steps. The result is NULL if GEOS or the context fails. */
#ifndef GEOMETRY_CASCADE_H
#define GEOMETRY_CASCADE_H

#include "base/context.h"
#include "geometry/geos.h"

typedef struct CascadePiece {
    BoundingBox box;     /* roughly where it will be */
    size_t vertex_count; /* roughly how many it will have */
    const void *source;
} CascadePiece;

/* A new shape for a piece's source, or NULL. It is asked for only when its turn has come. */
typedef GEOSGeometry *PieceMaker(void *user, const void *source);

typedef struct Cascade {
    Context *context;
    GEOSContextHandle_t handle;
    PieceMaker *make;
    void *user;
} Cascade;

/* Reorders the pieces. A single one is returned as it is made. */
GEOSGeometry *cascade_unite(const Cascade *cascade, CascadePiece *pieces, size_t count);
/* The same for shapes that exist already. They stay the caller's. */
GEOSGeometry *cascade_unite_shapes(Context *context, GEOSContextHandle_t handle, GEOSGeometry *const *shapes,
                                   size_t count);

#endif
