/* Splits a mixed collection into one layer for each dimension, has GEOS overlay those, and unites the
 * results. */
#include "geometry/overlay.h"

#include "base/memory.h"

enum {
    LAYER_COUNT = 3,
    MAX_TURNS = 8 /* of a line round the earth */
};

typedef struct Layers {
    GEOSGeometry *items[LAYER_COUNT];
    size_t count;
} Layers;

static bool is_collection(GEOSContextHandle_t handle, const GEOSGeometry *geometry)
{
    return GEOSGeomTypeId_r(handle, geometry) == GEOS_GEOMETRYCOLLECTION;
}

static void gather(GeosPieces *pieces, Arena *arena, GEOSContextHandle_t handle, const GEOSGeometry *geometry,
                   int dimension)
{
    if (GEOSGeomTypeId_r(handle, geometry) >= GEOS_MULTIPOINT) {
        for (int i = 0; i < GEOSGetNumGeometries_r(handle, geometry); i++)
            gather(pieces, arena, handle, GEOSGetGeometryN_r(handle, geometry, i), dimension);
    } else if (GEOSGeom_getDimensions_r(handle, geometry) == dimension && !GEOSisEmpty_r(handle, geometry)) {
        ARRAY_PUSH(arena, *pieces, GEOSGeom_clone_r(handle, geometry));
    }
}

static Layers layers_of(GEOSContextHandle_t handle, const GEOSGeometry *geometry)
{
    static const int types[LAYER_COUNT] = {GEOS_MULTIPOINT, GEOS_MULTILINESTRING, GEOS_MULTIPOLYGON};
    Layers layers = {0};
    Arena arena = {0};
    for (int dimension = 0; dimension < LAYER_COUNT; dimension++) {
        GeosPieces pieces = {0};
        gather(&pieces, &arena, handle, geometry, dimension);
        if (pieces.count)
            layers.items[layers.count++] =
                GEOSGeom_createCollection_r(handle, types[dimension], pieces.items, (unsigned)pieces.count);
    }
    arena_free(&arena);
    return layers;
}

static void layers_free(GEOSContextHandle_t handle, const Layers *layers)
{
    for (size_t i = 0; i < layers->count; i++)
        GEOSGeom_destroy_r(handle, layers->items[i]);
}

GEOSGeometry *overlay_unite(GEOSContextHandle_t handle, GEOSGeometry **pieces, size_t count)
{
    bool is_complete = true;
    for (size_t i = 0; i < count; i++)
        is_complete = is_complete && pieces[i];
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (is_complete && !GEOSisEmpty_r(handle, pieces[i]))
            pieces[kept++] = pieces[i];
        else
            GEOSGeom_destroy_r(handle, pieces[i]);
    }
    if (!is_complete)
        return NULL;
    if (kept == 0)
        return GEOSGeom_createEmptyCollection_r(handle, GEOS_GEOMETRYCOLLECTION);
    GEOSGeometry *all = GEOSGeom_createCollection_r(handle, GEOS_GEOMETRYCOLLECTION, pieces, (unsigned)kept);
    GEOSGeometry *united = all ? GEOSUnaryUnion_r(handle, all) : NULL;
    GEOSGeom_destroy_r(handle, all);
    return united;
}

static GEOSGeometry *intersect_layers(GEOSContextHandle_t handle, const Layers *a, const Layers *b)
{
    GEOSGeometry *pieces[LAYER_COUNT * LAYER_COUNT];
    size_t count = 0;
    for (size_t i = 0; i < a->count; i++)
        for (size_t j = 0; j < b->count; j++)
            pieces[count++] = GEOSIntersection_r(handle, a->items[i], b->items[j]);
    return overlay_unite(handle, pieces, count);
}

static GEOSGeometry *subtract_layers(GEOSContextHandle_t handle, const Layers *a, const Layers *b)
{
    GEOSGeometry *pieces[LAYER_COUNT];
    for (size_t i = 0; i < a->count; i++) {
        pieces[i] = GEOSGeom_clone_r(handle, a->items[i]);
        for (size_t j = 0; j < b->count && pieces[i]; j++) {
            GEOSGeometry *rest = GEOSDifference_r(handle, pieces[i], b->items[j]);
            GEOSGeom_destroy_r(handle, pieces[i]);
            pieces[i] = rest;
        }
    }
    return overlay_unite(handle, pieces, a->count);
}

static GEOSGeometry *overlay_by_layers(GEOSContextHandle_t handle, Overlay overlay, const GEOSGeometry *a,
                                       const GEOSGeometry *b)
{
    if (overlay == OVERLAY_UNION)
        return overlay_unite(handle,
                             (GEOSGeometry *[]){GEOSGeom_clone_r(handle, a), GEOSGeom_clone_r(handle, b)}, 2);
    const Layers first = layers_of(handle, a);
    const Layers second = layers_of(handle, b);
    GEOSGeometry *result = overlay == OVERLAY_INTERSECTION ? intersect_layers(handle, &first, &second)
                                                           : subtract_layers(handle, &first, &second);
    if (overlay == OVERLAY_SYMMETRIC_DIFFERENCE)
        result =
            overlay_unite(handle, (GEOSGeometry *[]){result, subtract_layers(handle, &second, &first)}, 2);
    layers_free(handle, &first);
    layers_free(handle, &second);
    return result;
}

GEOSGeometry *overlay_of(GEOSContextHandle_t handle, Overlay overlay, const GEOSGeometry *a,
                         const GEOSGeometry *b)
{
    static GEOSGeometry *(*const operations[])(GEOSContextHandle_t, const GEOSGeometry *,
                                               const GEOSGeometry *) = {
        [OVERLAY_INTERSECTION] = GEOSIntersection_r,
        [OVERLAY_UNION] = GEOSUnion_r,
        [OVERLAY_DIFFERENCE] = GEOSDifference_r,
        [OVERLAY_SYMMETRIC_DIFFERENCE] = GEOSSymDifference_r,
    };
    if (is_collection(handle, a) || is_collection(handle, b))
        return overlay_by_layers(handle, overlay, a, b);
    return operations[overlay](handle, a, b);
}

GEOSGeometry *overlay_clip(GEOSContextHandle_t handle, const GEOSGeometry *geometry, BoundingBox box)
{
    GEOSGeometry *window = GEOSGeom_createRectangle_r(handle, box.x0, box.y0, box.x1, box.y1);
    GEOSGeometry *inside = window ? overlay_of(handle, OVERLAY_INTERSECTION, geometry, window) : NULL;
    GEOSGeom_destroy_r(handle, window);
    return inside;
}

GEOSGeometry *overlay_boundary(GEOSContextHandle_t handle, const GEOSGeometry *geometry)
{
    if (!is_collection(handle, geometry))
        return GEOSBoundary_r(handle, geometry);
    const Layers layers = layers_of(handle, geometry);
    GEOSGeometry *pieces[LAYER_COUNT];
    for (size_t i = 0; i < layers.count; i++)
        pieces[i] = GEOSBoundary_r(handle, layers.items[i]);
    layers_free(handle, &layers);
    return overlay_unite(handle, pieces, layers.count);
}

static int shift_west(double *x, double *y, void *degrees) /* NOLINT(readability-non-const-parameter) */
{
    (void)y;
    *x -= *(const double *)degrees;
    return 1;
}

GEOSGeometry *overlay_wrap_longitudes(GEOSContextHandle_t handle, GEOSGeometry *degrees)
{
    const BoundingBox box = degrees ? geos_box(handle, degrees) : EMPTY_BOX;
    if (box.x0 >= -180 && box.x1 <= 180)
        return degrees;
    GEOSGeometry *pieces[MAX_TURNS];
    size_t count = 0;
    double middle = floor((box.x0 + 180) / 360) * 360;
    while (middle - 180 < box.x1 && count < MAX_TURNS) {
        GEOSGeometry *turn =
            overlay_clip(handle, degrees, (BoundingBox){middle - 180, box.y0 - 1, middle + 180, box.y1 + 1});
        pieces[count++] = turn ? GEOSGeom_transformXY_r(handle, turn, shift_west, &middle) : NULL;
        GEOSGeom_destroy_r(handle, turn);
        middle += 360;
    }
    GEOSGeom_destroy_r(handle, degrees);
    GEOSGeometry *wrapped = overlay_unite(handle, pieces, count);
    if (middle - 180 >= box.x1)
        return wrapped;
    GEOSGeom_destroy_r(handle, wrapped);
    return NULL;
}
