/* Reads the coordinates of GEOS's geometries, and moves them. */
#include "base/memory.h"
#include "base/number.h"
#include "geometry/geos.h"

#define MAX_ADDED_VERTICES 10000.0

BoundingBox geos_box(GEOSContextHandle_t handle, const GEOSGeometry *shape)
{
    BoundingBox box = EMPTY_BOX;
    if (!GEOSisEmpty_r(handle, shape))
        GEOSGeom_getExtent_r(handle, shape, &box.x0, &box.y0, &box.x1, &box.y1);
    return box;
}

/* The members of a multi geometry, or the rings of a polygon. */
static int part_count(GEOSContextHandle_t handle, const GEOSGeometry *shape)
{
    if (GEOSGeomTypeId_r(handle, shape) == GEOS_POLYGON)
        return 1 + GEOSGetNumInteriorRings_r(handle, shape);
    return GEOSGetNumGeometries_r(handle, shape);
}

static const GEOSGeometry *part_at(GEOSContextHandle_t handle, const GEOSGeometry *shape, int index)
{
    if (GEOSGeomTypeId_r(handle, shape) != GEOS_POLYGON)
        return GEOSGetGeometryN_r(handle, shape, index);
    return index ? GEOSGetInteriorRingN_r(handle, shape, index - 1) : GEOSGetExteriorRing_r(handle, shape);
}

void geos_each_line(GEOSContextHandle_t handle, const GEOSGeometry *shape, LineVisitor *visit, void *user)
{
    if (GEOSisEmpty_r(handle, shape))
        return;
    if (GEOSGeomTypeId_r(handle, shape) >= GEOS_POLYGON) {
        for (int i = 0; i < part_count(handle, shape); i++)
            geos_each_line(handle, part_at(handle, shape, i), visit, user);
        return;
    }
    const GEOSCoordSequence *sequence = GEOSGeom_getCoordSeq_r(handle, shape);
    unsigned count = 0;
    GEOSCoordSeq_getSize_r(handle, sequence, &count);
    Vector *points = memory_resize(NULL, count * sizeof *points);
    GEOSCoordSeq_copyToBuffer_r(handle, sequence, (double *)points, true, false);
    for (unsigned i = 0; i < count; i++)
        points[i].z = 0;
    visit(user, points, count);
    memory_free(points);
}

typedef struct PositionMaker {
    Arena *arena;
    Positions *positions;
} PositionMaker;

static void add_positions(void *user, const Vector *points, size_t count)
{
    const PositionMaker *maker = user;
    Buffer digits = {0};
    for (size_t i = 0; i < count; i++) {
        digits.length = 0;
        number_write_exactly(&digits, points[i].x);
        const size_t x_length = digits.length;
        number_write_exactly(&digits, points[i].y);
        const Text both = arena_text(maker->arena, buffer_text(&digits));
        ARRAY_PUSH(maker->arena, *maker->positions,
                   (Position){{both.data, both.data + x_length, NULL},
                              {(uint8_t)x_length, (uint8_t)(both.length - x_length), 0}});
    }
    buffer_free(&digits);
}

Geometry *geos_to_geometry(Arena *arena, GEOSContextHandle_t handle, const GEOSGeometry *shape)
{
    static const GeometryType types[] = {[GEOS_POINT] = GEOMETRY_POINT,
                                         [GEOS_LINESTRING] = GEOMETRY_LINE_STRING,
                                         [GEOS_LINEARRING] = GEOMETRY_LINE_STRING,
                                         [GEOS_POLYGON] = GEOMETRY_POLYGON,
                                         [GEOS_MULTIPOINT] = GEOMETRY_MULTI_POINT,
                                         [GEOS_MULTILINESTRING] = GEOMETRY_MULTI_LINE_STRING,
                                         [GEOS_MULTIPOLYGON] = GEOMETRY_MULTI_POLYGON,
                                         [GEOS_GEOMETRYCOLLECTION] = GEOMETRY_COLLECTION};
    Geometry *geometry = geometry_new(arena, types[GEOSGeomTypeId_r(handle, shape)]);
    if (geometry->type < GEOMETRY_POLYGON)
        geos_each_line(handle, shape, add_positions, &(PositionMaker){arena, &geometry->positions});
    else if (!GEOSisEmpty_r(handle, shape))
        for (int i = 0; i < part_count(handle, shape); i++)
            ARRAY_PUSH(arena, geometry->parts, geos_to_geometry(arena, handle, part_at(handle, shape, i)));
    return geometry;
}

double geos_bounded_step(GEOSContextHandle_t handle, const GEOSGeometry *shape, double step)
{
    double length = 0;
    GEOSLength_r(handle, shape, &length);
    return fmax(step, length / MAX_ADDED_VERTICES);
}

static void find_longest_edge(void *user, const Vector *points, size_t count)
{
    double *longest = user;
    for (size_t i = 1; i < count; i++)
        *longest = fmax(*longest, hypot(points[i].x - points[i - 1].x, points[i].y - points[i - 1].y));
}

GEOSGeometry *geos_densified(GEOSContextHandle_t handle, const GEOSGeometry *shape, double step)
{
    double longest = 0;
    geos_each_line(handle, shape, find_longest_edge, &longest);
    step = geos_bounded_step(handle, shape, step);
    GEOSGeometry *dense = longest > step ? GEOSDensify_r(handle, shape, step) : NULL;
    if (dense && GEOSisEmpty_r(handle, dense) == 0)
        return dense;
    GEOSGeom_destroy_r(handle, dense);
    return NULL;
}

static bool has_open_ring(GEOSContextHandle_t handle, const GEOSGeometry *shape)
{
    const int type = GEOSGeomTypeId_r(handle, shape);
    if (GEOSisEmpty_r(handle, shape) || type < GEOS_LINEARRING)
        return false;
    if (type == GEOS_LINEARRING)
        return GEOSisClosed_r(handle, shape) == 0;
    for (int i = 0; i < part_count(handle, shape); i++)
        if (has_open_ring(handle, part_at(handle, shape, i)))
            return true;
    return false;
}

GEOSGeometry *geos_mapped(GEOSContextHandle_t handle, const GEOSGeometry *shape, double step,
                          GEOSTransformXYCallback map, void *user)
{
    GEOSGeometry *dense = geos_densified(handle, shape, step);
    GEOSGeometry *mapped = GEOSGeom_transformXY_r(handle, dense ? dense : shape, map, user);
    GEOSGeom_destroy_r(handle, dense);
    if (!mapped || GEOSGeom_getDimensions_r(handle, mapped) < 2 || GEOSisValid_r(handle, mapped) == 1)
        return mapped;
    GEOSGeometry *repaired = has_open_ring(handle, mapped) ? NULL : GEOSMakeValid_r(handle, mapped);
    GEOSGeom_destroy_r(handle, mapped);
    return repaired;
}
