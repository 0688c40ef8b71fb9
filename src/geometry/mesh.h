/* A net of triangles in the plane, in which any two posts can be made to share a side. */
#ifndef GEOMETRY_MESH_H
#define GEOMETRY_MESH_H

#include "base/map.h"
#include "geometry/geos.h"

typedef struct MeshPost MeshPost;

/* One direction of a side. */
typedef struct MeshSide {
    MeshPost *from, *to;
    MeshPost *apex; /* the third corner of the triangle on its left; NULL if there is none */
    bool is_forced;
} MeshSide;

struct MeshPost {
    Vector at;
    const Position *position;
    size_t number;
    ARRAY(MeshSide *) sides; /* all that ever started here */
};

/* Set the first three, and zero the rest. Its owner frees `sides`. */
typedef struct Mesh {
    Arena *arena;
    GEOSContextHandle_t handle;
    size_t budget; /* how many more sides may be looked at to force lines in */
    Map sides;
} Mesh;

/* The corners may be in either order. */
void mesh_add_triangle(Mesh *mesh, MeshPost *a, MeshPost *b, MeshPost *c);
/* Makes the straight line between two posts a side, or several if other posts lie on it. A Delaunay net
 * stays one as far as it can. False if the line crosses a forced side or leaves the net, or if the
 * budget is used up. */
bool mesh_force_side(Mesh *mesh, MeshPost *from, MeshPost *to);

#endif
