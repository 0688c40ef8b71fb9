/* Converts geometries for GEOS, and checks their validity from above or, for walls, from the side. */
#include "geometry/geos.h"

#include "base/memory.h"
#include "base/number.h"

#include <math.h>

enum {
    PLACE_DECIMALS = 7 /* of the coordinates in a message */
};

/* The direction from which a 3D geometry is seen. The axis along it is dropped. */
typedef enum View {
    VIEW_ALONG_X,
    VIEW_ALONG_Y,
    VIEW_FROM_ABOVE
} View;

static void on_error(const char *message, void *user)
{
    Geos *geos = user;
    geos->error.length = 0;
    buffer_add_text(&geos->error, text_trim(text_of(message)));
}

GEOSContextHandle_t geos_handle(Geos *geos)
{
    if (!geos->handle) {
        geos->handle = GEOS_init_r();
        if (!geos->handle)
            memory_exhausted();
        GEOSContext_setErrorMessageHandler_r(geos->handle, on_error, geos);
    }
    return geos->handle;
}

void geos_free(Geos *geos)
{
    if (geos->handle)
        GEOS_finish_r(geos->handle);
    geos->handle = NULL;
    buffer_free(&geos->error);
}

static GEOSCoordSequence *sequence_of(GEOSContextHandle_t handle, const Positions *positions, View view)
{
    double *numbers = memory_resize(NULL, 2 * positions->count * sizeof *numbers);
    for (size_t i = 0; i < positions->count; i++) {
        const Vector point = position_value(&positions->items[i]);
        numbers[2 * i] = view == VIEW_ALONG_X ? point.y : point.x;
        numbers[2 * i + 1] = view == VIEW_FROM_ABOVE ? point.y : point.z;
    }
    GEOSCoordSequence *sequence =
        GEOSCoordSeq_copyFromBuffer_r(handle, numbers, (unsigned)positions->count, false, false);
    if (!sequence)
        memory_exhausted();
    memory_free(numbers);
    return sequence;
}

static GEOSGeometry *convert(GEOSContextHandle_t handle, const Geometry *geometry, View view);

/* GEOS takes the parts over, whether it succeeds or not. */
static GEOSGeometry *assemble(GEOSContextHandle_t handle, GeometryType type, GEOSGeometry **parts,
                              unsigned count)
{
    static const int collections[] = {[GEOMETRY_MULTI_POINT] = GEOS_MULTIPOINT,
                                      [GEOMETRY_MULTI_LINE_STRING] = GEOS_MULTILINESTRING,
                                      [GEOMETRY_MULTI_POLYGON] = GEOS_MULTIPOLYGON,
                                      [GEOMETRY_COLLECTION] = GEOS_GEOMETRYCOLLECTION};
    if (type != GEOMETRY_POLYGON)
        return GEOSGeom_createCollection_r(handle, collections[type], parts, count);
    return count ? GEOSGeom_createPolygon_r(handle, parts[0], parts + 1, count - 1)
                 : GEOSGeom_createEmptyPolygon_r(handle);
}

static GEOSGeometry *convert_parts(GEOSContextHandle_t handle, const Geometry *geometry, View view)
{
    GEOSGeometry **parts = memory_zeroed(geometry->parts.count + 1, sizeof *parts);
    unsigned count = 0;
    for (; count < geometry->parts.count; count++) {
        const Geometry *part = geometry->parts.items[count];
        parts[count] = geometry->type == GEOMETRY_POLYGON
                           ? GEOSGeom_createLinearRing_r(handle, sequence_of(handle, &part->positions, view))
                           : convert(handle, part, view);
        if (!parts[count])
            break;
    }
    const bool complete = count == geometry->parts.count;
    GEOSGeometry *whole = complete ? assemble(handle, geometry->type, parts, count) : NULL;
    for (unsigned i = 0; i < count && !complete; i++)
        GEOSGeom_destroy_r(handle, parts[i]);
    memory_free(parts);
    return whole;
}

static GEOSGeometry *convert(GEOSContextHandle_t handle, const Geometry *geometry, View view)
{
    /* GEOS makes a point much faster from its numbers than from a sequence. */
    if (geometry->type == GEOMETRY_POINT && geometry->positions.count && view == VIEW_FROM_ABOVE) {
        const Vector point = position_value(geometry->positions.items);
        return GEOSGeom_createPointFromXY_r(handle, point.x, point.y);
    }
    if (geometry->type == GEOMETRY_POINT)
        return GEOSGeom_createPoint_r(handle, sequence_of(handle, &geometry->positions, view));
    if (geometry->type == GEOMETRY_LINE_STRING)
        return GEOSGeom_createLineString_r(handle, sequence_of(handle, &geometry->positions, view));
    return convert_parts(handle, geometry, view);
}

GEOSGeometry *geos_geometry(Geos *geos, const Geometry *geometry)
{
    return convert(geos_handle(geos), geometry, VIEW_FROM_ABOVE);
}

static Vector offset_of(const Position *position, Vector origin, double metres)
{
    const Vector point = position_value(position);
    return (Vector){(point.x - origin.x) * metres, (point.y - origin.y) * metres, point.z - origin.z};
}

static double squared(Vector vector)
{
    return vector.x * vector.x + vector.y * vector.y + vector.z * vector.z;
}

/* The view that shows most of a ring. The normal is taken from a large triangle of its points and not from
 * its area, which cancels out where the ring crosses itself. */
static View best_view(const Positions *positions, double metres)
{
    const Vector origin = position_value(&positions->items[0]);
    Vector far = {0, 0, 0};
    Vector normal = {0, 0, 0};
    for (size_t i = 1; i < positions->count; i++) {
        const Vector point = offset_of(&positions->items[i], origin, metres);
        if (squared(point) > squared(far))
            far = point;
    }
    for (size_t i = 1; i < positions->count; i++) {
        const Vector point = offset_of(&positions->items[i], origin, metres);
        const Vector cross = {far.y * point.z - far.z * point.y, far.z * point.x - far.x * point.z,
                              far.x * point.y - far.y * point.x};
        if (squared(cross) > squared(normal))
            normal = cross;
    }
    if (squared(normal) == 0)
        return far.x == 0 && far.y == 0 && far.z != 0 ? VIEW_ALONG_X : VIEW_FROM_ABOVE;
    if (fabs(normal.z) >= fabs(normal.x) && fabs(normal.z) >= fabs(normal.y))
        return VIEW_FROM_ABOVE;
    return fabs(normal.x) >= fabs(normal.y) ? VIEW_ALONG_X : VIEW_ALONG_Y;
}

static void add_place(Buffer *fault, GEOSContextHandle_t handle, const GEOSGeometry *place, View view)
{
    static const char *const openings[] = {
        [VIEW_ALONG_X] = " at y ", [VIEW_ALONG_Y] = " at x ", [VIEW_FROM_ABOVE] = " at "};
    double first, second;
    if (!place || GEOSGeomGetX_r(handle, place, &first) != 1 || GEOSGeomGetY_r(handle, place, &second) != 1)
        return;
    buffer_add_string(fault, openings[view]);
    number_write(fault, first, PLACE_DECIMALS);
    buffer_add_string(fault, view == VIEW_FROM_ABOVE ? " " : ", z ");
    number_write(fault, second, PLACE_DECIMALS);
}

static bool is_valid_in_view(Buffer *fault, Geos *geos, const Geometry *geometry, View view)
{
    GEOSContextHandle_t handle = geos_handle(geos);
    GEOSGeometry *converted = convert(handle, geometry, view);
    GEOSGeometry *place = NULL;
    char *reason = NULL;
    const bool valid = converted && GEOSisValidDetail_r(handle, converted, 0, &reason, &place) == 1;
    if (!valid) {
        buffer_add_text(fault, reason ? text_of(reason) : buffer_text(&geos->error));
        add_place(fault, handle, place, view);
    }
    GEOSFree_r(handle, reason);
    if (place)
        GEOSGeom_destroy_r(handle, place);
    if (converted)
        GEOSGeom_destroy_r(handle, converted);
    return valid;
}

bool geos_is_valid(Buffer *fault, Geos *geos, const Geometry *geometry, bool has_z, double metres)
{
    if (geometry->type != GEOMETRY_LINE_STRING && geometry->type != GEOMETRY_POLYGON) {
        for (size_t i = 0; i < geometry->parts.count; i++)
            if (!geos_is_valid(fault, geos, geometry->parts.items[i], has_z, metres))
                return false;
        return true;
    }
    const Positions *outline = &(geometry->parts.count ? geometry->parts.items[0] : geometry)->positions;
    const size_t length = fault->length;
    if (is_valid_in_view(fault, geos, geometry, VIEW_FROM_ABOVE))
        return true;
    const View view = has_z && outline->count ? best_view(outline, metres) : VIEW_FROM_ABOVE;
    if (view == VIEW_FROM_ABOVE)
        return false;
    fault->length = length;
    return is_valid_in_view(fault, geos, geometry, view);
}
