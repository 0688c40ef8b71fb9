/* Triangulates the posts with GEOS, forces the break lines into the result, and leaves out the triangles that
 * are too long or meet a stop line. */
#include "geometry/triangulation.h"

#include "base/memory.h"
#include "geometry/earth.h"
#include "geometry/mesh.h"

#include <math.h>

enum {
    CORNERS = 3,
    /* The work that break lines may take. Without a limit, each of them could cross all sides. */
    FREE_STEPS = 100000,
    STEPS_PER_POST = 100
};

typedef struct Triangulation {
    const TinSource *source;
    Geos geos;
    Mesh mesh;
    ARRAY(MeshPost *) posts;
    Map places; /* the posts by x and y */
    const char *problem;
} Triangulation;

static void **slot_at(Triangulation *self, Vector place)
{
    /* Adding zero makes -0 and 0 the same bytes. */
    const double key[] = {place.x + 0.0, place.y + 0.0};
    return map_slot(&self->places, KEY_OF(key));
}

static void add_posts(Triangulation *self, const Positions *positions)
{
    for (size_t i = 0; i < positions->count; i++) {
        const Vector value = position_value(&positions->items[i]);
        void **slot = slot_at(self, value);
        MeshPost *post = *slot;
        if (post && post->at.z != value.z)
            self->problem = "it has two heights at one place";
        if (post)
            continue;
        post = ARENA_NEW(self->mesh.arena, MeshPost);
        *post = (MeshPost){value, &positions->items[i], self->posts.count, {0}};
        *slot = post;
        ARRAY_PUSH(self->mesh.arena, self->posts, post);
    }
}

/* The caller frees the result, which is NULL if GEOS fails. */
static GEOSGeometry *delaunay_triangles(Triangulation *self)
{
    GEOSContextHandle_t handle = self->mesh.handle;
    GeosPieces pieces = {0};
    for (size_t i = 0; i < self->posts.count; i++) {
        const Vector at = self->posts.items[i]->at;
        ARRAY_PUSH(self->mesh.arena, pieces, GEOSGeom_createPointFromXY_r(handle, at.x, at.y));
    }
    GEOSGeometry *points =
        GEOSGeom_createCollection_r(handle, GEOS_MULTIPOINT, pieces.items, (unsigned)pieces.count);
    if (!points)
        memory_exhausted();
    GEOSGeometry *triangles = GEOSDelaunayTriangulation_r(handle, points, 0, 0);
    GEOSGeom_destroy_r(handle, points);
    return triangles;
}

static void make_mesh(Triangulation *self)
{
    GEOSContextHandle_t handle = self->mesh.handle;
    GEOSGeometry *triangles = delaunay_triangles(self);
    if (!triangles) {
        self->problem = arena_text(self->mesh.arena, buffer_text(&self->geos.error)).data;
        return;
    }
    for (int i = 0; i < GEOSGetNumGeometries_r(handle, triangles); i++) {
        const GEOSGeometry *ring = GEOSGetExteriorRing_r(handle, GEOSGetGeometryN_r(handle, triangles, i));
        MeshPost *corners[CORNERS];
        for (unsigned j = 0; j < CORNERS; j++) {
            Vector place = {0, 0, 0};
            GEOSCoordSeq_getXY_r(handle, GEOSGeom_getCoordSeq_r(handle, ring), j, &place.x, &place.y);
            corners[j] = *slot_at(self, place);
        }
        if (corners[0] && corners[1] && corners[2])
            mesh_add_triangle(&self->mesh, corners[0], corners[1], corners[2]);
    }
    GEOSGeom_destroy_r(handle, triangles);
    if (self->mesh.sides.count == 0)
        self->problem = "its points span no area";
}

static void force_line(Triangulation *self, const Positions *line)
{
    for (size_t i = 1; i < line->count && !self->problem; i++) {
        MeshPost *from = *slot_at(self, position_value(&line->items[i - 1]));
        MeshPost *to = *slot_at(self, position_value(&line->items[i]));
        if (!mesh_force_side(&self->mesh, from, to))
            self->problem = self->mesh.budget ? "its break lines cross each other, or leave its triangles"
                                              : "its break lines cross too many triangles";
    }
}

static double side_metres(const Crs *crs, Vector a, Vector b)
{
    if (!crs || !crs->geographic)
        return hypot(b.x - a.x, b.y - a.y) * (crs ? crs->metres : 1);
    return crs->northing_first ? metres_between((Vector){a.y, a.x, 0}, (Vector){b.y, b.x, 0})
                               : metres_between(a, b);
}

/* The triangle on the left of a side, or NULL if it is too long. It runs anticlockwise on the map, so that it
 * faces upwards. */
static Geometry *triangle_at(const Triangulation *self, const MeshSide *side)
{
    Arena *arena = self->mesh.arena;
    const Crs *crs = self->source->crs;
    const MeshPost *corners[] = {side->from, side->to, side->apex, side->from};
    Geometry *ring = geometry_new(arena, GEOMETRY_LINE_STRING);
    for (size_t i = 0; i < COUNT_OF(corners); i++) {
        if (i > 0 && side_metres(crs, corners[i - 1]->at, corners[i]->at) > self->source->max_length)
            return NULL;
        ARRAY_PUSH(arena, ring->positions, *corners[i]->position);
    }
    if (crs && crs->northing_first)
        geometry_reverse(ring);
    Geometry *polygon = geometry_new(arena, GEOMETRY_POLYGON);
    ARRAY_PUSH(arena, polygon->parts, ring);
    return polygon;
}

static bool is_stopped(Triangulation *self, const GEOSPreparedGeometry *stops, const Geometry *triangle)
{
    GEOSGeometry *shape = stops ? geos_geometry(&self->geos, triangle) : NULL;
    const bool meets = shape && GEOSPreparedIntersects_r(self->mesh.handle, stops, shape) == 1;
    GEOSGeom_destroy_r(self->mesh.handle, shape);
    return meets;
}

static Geometry *kept_triangles(Triangulation *self)
{
    const Geometry *stop_lines = self->source->stop_lines;
    GEOSGeometry *lines = stop_lines->parts.count ? geos_geometry(&self->geos, stop_lines) : NULL;
    const GEOSPreparedGeometry *stops = lines ? GEOSPrepare_r(self->mesh.handle, lines) : NULL;
    Geometry *result = geometry_new(self->mesh.arena, GEOMETRY_MULTI_POLYGON);
    for (size_t i = 0; i < self->posts.count; i++) {
        for (size_t j = 0; j < self->posts.items[i]->sides.count; j++) {
            const MeshSide *side = self->posts.items[i]->sides.items[j];
            /* Each triangle is taken once, at its first post. */
            if (!side->apex || side->to->number < i || side->apex->number < i)
                continue;
            Geometry *triangle = triangle_at(self, side);
            if (triangle && !is_stopped(self, stops, triangle))
                ARRAY_PUSH(self->mesh.arena, result->parts, triangle);
        }
    }
    GEOSPreparedGeom_destroy_r(self->mesh.handle, stops);
    GEOSGeom_destroy_r(self->mesh.handle, lines);
    if (result->parts.count == 0)
        self->problem = "its maxLength and stop lines leave no triangle";
    return result;
}

Geometry *triangulate(const char **problem, Arena *arena, const TinSource *source)
{
    const Geometries *break_lines = &source->break_lines->parts;
    Triangulation self = {.source = source, .mesh = {.arena = arena}};
    self.mesh.handle = geos_handle(&self.geos);
    add_posts(&self, &source->posts);
    for (size_t i = 0; i < break_lines->count; i++)
        add_posts(&self, &break_lines->items[i]->positions);
    self.mesh.budget = FREE_STEPS + STEPS_PER_POST * self.posts.count;
    if (!self.problem)
        make_mesh(&self);
    for (size_t i = 0; i < break_lines->count; i++)
        force_line(&self, &break_lines->items[i]->positions);
    Geometry *result = self.problem ? NULL : kept_triangles(&self);
    map_free(&self.places);
    map_free(&self.mesh.sides);
    geos_free(&self.geos);
    *problem = self.problem;
    return self.problem ? NULL : result;
}
