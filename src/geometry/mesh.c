/* Forces a side into a net by flipping the sides that cross it, which is Sloan's method (1993). GEOS has
 * constrained triangulations only for polygons. */
#include "geometry/mesh.h"

#include <math.h>

/* Four posts on one circle must not be flipped to and fro for rounding. In radians. */
#define ANGLE_NOISE 1e-9

typedef ARRAY(MeshSide *) MeshSides;

/* Takes the work for so many sides from the budget. False if it is used up. */
static bool spend(Mesh *mesh, size_t steps)
{
    mesh->budget -= steps < mesh->budget ? steps : mesh->budget;
    return mesh->budget > 0;
}

static MeshSide *side_of(Mesh *mesh, MeshPost *from, MeshPost *to)
{
    const MeshPost *const key[] = {from, to};
    void **slot = map_slot(&mesh->sides, KEY_OF(key));
    if (!*slot) {
        MeshSide *side = ARENA_NEW(mesh->arena, MeshSide);
        *side = (MeshSide){from, to, NULL, false};
        *slot = side;
        ARRAY_PUSH(mesh->arena, from->sides, side);
    }
    return *slot;
}

/* 1 if the post is on the left of the line from a to b, -1 on the right, and 0 on it. */
static int turn(const Mesh *mesh, const MeshPost *a, const MeshPost *b, const MeshPost *post)
{
    return GEOSOrientationIndex_r(mesh->handle, a->at.x, a->at.y, b->at.x, b->at.y, post->at.x, post->at.y);
}

static bool separates(const Mesh *mesh, const MeshPost *a, const MeshPost *b, const MeshPost *c,
                      const MeshPost *d)
{
    return turn(mesh, a, b, c) * turn(mesh, a, b, d) < 0;
}

static double angle_at(const MeshPost *corner, const MeshPost *a, const MeshPost *b)
{
    const double ax = a->at.x - corner->at.x, ay = a->at.y - corner->at.y;
    const double bx = b->at.x - corner->at.x, by = b->at.y - corner->at.y;
    return fabs(atan2(ax * by - ay * bx, ax * bx + ay * by));
}

void mesh_add_triangle(Mesh *mesh, MeshPost *a, MeshPost *b, MeshPost *c)
{
    if (turn(mesh, a, b, c) < 0) {
        mesh_add_triangle(mesh, a, c, b);
        return;
    }
    side_of(mesh, a, b)->apex = c;
    side_of(mesh, b, c)->apex = a;
    side_of(mesh, c, a)->apex = b;
}

/* Replaces the side by the other diagonal of its two triangles. NULL if they form no convex quadrangle. */
static MeshSide *flip(Mesh *mesh, MeshSide *side)
{
    MeshSide *back = side_of(mesh, side->to, side->from);
    MeshPost *left = side->apex, *right = back->apex;
    if (!left || !right || !separates(mesh, left, right, side->from, side->to))
        return NULL;
    side->apex = back->apex = NULL;
    mesh_add_triangle(mesh, side->from, right, left);
    mesh_add_triangle(mesh, side->to, left, right);
    return side_of(mesh, left, right);
}

static bool lies_towards(const Mesh *mesh, const MeshPost *from, const MeshPost *to, const MeshPost *post)
{
    return turn(mesh, from, to, post) == 0 && angle_at(from, to, post) < M_PI / 2;
}

/* Walks from a post towards another, and collects the sides that it crosses. Returns the first post on the
 * way, or NULL if it cannot get there. */
static MeshPost *walk(MeshSides *crossed, Mesh *mesh, MeshPost *from, const MeshPost *to)
{
    MeshPost *right = NULL, *left = NULL;
    if (!spend(mesh, from->sides.count))
        return NULL;
    for (size_t i = 0; i < from->sides.count; i++) {
        const MeshSide *side = from->sides.items[i];
        if (!side->apex)
            continue;
        if (lies_towards(mesh, from, to, side->to))
            return side->to;
        if (lies_towards(mesh, from, to, side->apex))
            return side->apex;
        if (turn(mesh, from, to, side->to) < 0 && turn(mesh, from, to, side->apex) > 0) {
            right = side->to;
            left = side->apex;
        }
    }
    while (left && spend(mesh, 1)) {
        MeshSide *side = side_of(mesh, left, right);
        if (side->is_forced || !side->apex)
            return NULL;
        ARRAY_PUSH(mesh->arena, *crossed, side);
        const int way = turn(mesh, from, to, side->apex);
        if (way == 0)
            return side->apex;
        if (way > 0)
            left = side->apex;
        else
            right = side->apex;
    }
    return NULL;
}

/* Each round flips at least one side, until none crosses the line. */
static bool clear_way(Mesh *mesh, const MeshSides *sides, const MeshPost *from, const MeshPost *to)
{
    while (spend(mesh, sides->count)) {
        bool is_clear = true;
        for (size_t i = 0; i < sides->count; i++) {
            MeshSide *side = sides->items[i];
            if (!separates(mesh, from, to, side->from, side->to))
                continue;
            is_clear = false;
            MeshSide *flipped = flip(mesh, side);
            if (flipped)
                sides->items[i] = flipped;
        }
        if (is_clear)
            return true;
    }
    return false;
}

/* A side is a Delaunay one unless the two angles that face it add up to more than 180 degrees. */
static void restore_delaunay(Mesh *mesh, const MeshSides *sides)
{
    for (bool changed = true; changed && spend(mesh, sides->count);) {
        changed = false;
        for (size_t i = 0; i < sides->count; i++) {
            MeshSide *side = sides->items[i];
            const MeshPost *opposite = side_of(mesh, side->to, side->from)->apex;
            if (side->is_forced || !side->apex || !opposite ||
                angle_at(side->apex, side->from, side->to) + angle_at(opposite, side->from, side->to) <
                    M_PI + ANGLE_NOISE)
                continue;
            MeshSide *flipped = flip(mesh, side);
            if (flipped) {
                sides->items[i] = flipped;
                changed = true;
            }
        }
    }
}

bool mesh_force_side(Mesh *mesh, MeshPost *from, MeshPost *to)
{
    while (from != to) {
        MeshSides crossed = {0};
        MeshPost *next = walk(&crossed, mesh, from, to);
        if (!next || !clear_way(mesh, &crossed, from, next))
            return false;
        side_of(mesh, from, next)->is_forced = true;
        side_of(mesh, next, from)->is_forced = true;
        restore_delaunay(mesh, &crossed);
        from = next;
    }
    return mesh->budget > 0;
}
