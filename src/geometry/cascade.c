/* Halves the pieces across the longer side of their box until few are left, and unites the halves. */
#include "geometry/cascade.h"

#include "base/memory.h"
#include "geometry/overlay.h"

#include <stdlib.h>

enum {
    MAX_BATCH_VERTICES = 8192,
    OVERLAY_VERTEX_BYTES = 120 /* an estimate of what GEOS needs while it unites two shapes */
};

static int compare_numbers(double a, double b)
{
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

static int compare_eastings(const void *first, const void *second)
{
    const CascadePiece *a = first, *b = second;
    return compare_numbers(a->box.x0 + a->box.x1, b->box.x0 + b->box.x1);
}

static int compare_northings(const void *first, const void *second)
{
    const CascadePiece *a = first, *b = second;
    return compare_numbers(a->box.y0 + a->box.y1, b->box.y0 + b->box.y1);
}

static GEOSGeometry *unite_batch(const Cascade *cascade, const CascadePiece *pieces, size_t count)
{
    GEOSGeometry **shapes = memory_zeroed(count + 1, sizeof *shapes);
    for (size_t i = 0; i < count && !context_failed(cascade->context); i++)
        shapes[i] = cascade->make(cascade->user, pieces[i].source);
    GEOSGeometry *united = count == 1 ? shapes[0] : overlay_unite(cascade->handle, shapes, count);
    memory_free(shapes);
    return united;
}

/* Counts the memory that uniting the shape will take, so that a limit acts before GEOS has taken it. */
static size_t reserve_for(const Cascade *cascade, const GEOSGeometry *shape)
{
    const size_t bytes =
        shape ? OVERLAY_VERTEX_BYTES * (size_t)GEOSGetNumCoordinates_r(cascade->handle, shape) : 0;
    memory_count_foreign(bytes);
    return bytes;
}

static GEOSGeometry *unite_halves(const Cascade *cascade, CascadePiece *pieces, size_t count)
{
    const size_t half = count / 2;
    GEOSGeometry *first = cascade_unite(cascade, pieces, half);
    size_t reserved = reserve_for(cascade, first);
    GEOSGeometry *second = first ? cascade_unite(cascade, pieces + half, count - half) : NULL;
    reserved += reserve_for(cascade, second);
    GEOSGeometry *united = second && !context_failed(cascade->context)
                               ? overlay_of(cascade->handle, OVERLAY_UNION, first, second)
                               : NULL;
    memory_discount_foreign(reserved);
    GEOSGeom_destroy_r(cascade->handle, first);
    GEOSGeom_destroy_r(cascade->handle, second);
    return united;
}

GEOSGeometry *cascade_unite(const Cascade *cascade, CascadePiece *pieces, size_t count)
{
    if (context_failed(cascade->context))
        return NULL;
    BoundingBox middles = EMPTY_BOX;
    size_t vertex_count = 0;
    for (size_t i = 0; i < count; i++) {
        const BoundingBox box = pieces[i].box;
        box_add(&middles, (box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2);
        vertex_count += pieces[i].vertex_count;
    }
    if (count == 1 || vertex_count <= MAX_BATCH_VERTICES)
        return unite_batch(cascade, pieces, count);
    const bool is_wide = middles.x1 - middles.x0 > middles.y1 - middles.y0;
    qsort(pieces, count, sizeof *pieces, is_wide ? compare_eastings : compare_northings);
    return unite_halves(cascade, pieces, count);
}

static GEOSGeometry *copy_shape(void *handle, const void *shape)
{
    return GEOSGeom_clone_r(handle, shape);
}

GEOSGeometry *cascade_unite_shapes(Context *context, GEOSContextHandle_t handle, GEOSGeometry *const *shapes,
                                   size_t count)
{
    CascadePiece *pieces = memory_zeroed(count + 1, sizeof *pieces);
    for (size_t i = 0; i < count; i++)
        pieces[i] = (CascadePiece){geos_box(handle, shapes[i]),
                                   (size_t)GEOSGetNumCoordinates_r(handle, shapes[i]), shapes[i]};
    GEOSGeometry *united = cascade_unite(&(Cascade){context, handle, copy_shape, handle}, pieces, count);
    memory_free(pieces);
    return united;
}
