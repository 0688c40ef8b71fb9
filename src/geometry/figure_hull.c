/* Makes a concave hull that covers its figure. */
#include "base/memory.h"
#include "geometry/figure.h"

#define HULL_RATIO_STEP 0.25

/* GEOS cannot be interrupted while it makes a hull, and needs about a second for this many vertices. A figure
 * with more is replaced by a grid that has fewer. */
enum {
    MAX_HULL_VERTICES = 30000,
    GRID_CELLS = 160, /* along each side */
    GRID_CORNERS = GRID_CELLS + 1
};

typedef struct HullGrid {
    BoundingBox box;
    bool is_used[GRID_CORNERS][GRID_CORNERS];
} HullGrid;

static size_t cell_of(double value, double low, double high)
{
    return (size_t)fmin((value - low) / (high - low) * GRID_CELLS, GRID_CELLS - 1);
}

static double corner_at(size_t index, double low, double high)
{
    return index == GRID_CELLS ? high : low + (high - low) * (double)index / GRID_CELLS;
}

static void mark_corners(void *user, const Vector *points, size_t count)
{
    HullGrid *grid = user;
    for (size_t i = 0; i < count; i++) {
        const size_t column = cell_of(points[i].x, grid->box.x0, grid->box.x1);
        const size_t row = cell_of(points[i].y, grid->box.y0, grid->box.y1);
        grid->is_used[column][row] = grid->is_used[column][row + 1] = true;
        grid->is_used[column + 1][row] = grid->is_used[column + 1][row + 1] = true;
    }
}

/* The corners of the cells in which the figure has a vertex. Its box must have an area. */
static GEOSGeometry *corners_round(const Figure *figure)
{
    GEOSContextHandle_t handle = figure_handle(figure);
    const BoundingBox box = figure->box;
    HullGrid *grid = memory_zeroed(1, sizeof *grid);
    grid->box = box;
    geos_each_line(handle, figure->shape, mark_corners, grid);
    GEOSGeometry **points = memory_zeroed((size_t)GRID_CORNERS * GRID_CORNERS, sizeof *points);
    unsigned count = 0;
    for (size_t column = 0; column < GRID_CORNERS; column++)
        for (size_t row = 0; row < GRID_CORNERS; row++)
            if (grid->is_used[column][row])
                points[count++] = GEOSGeom_createPointFromXY_r(handle, corner_at(column, box.x0, box.x1),
                                                               corner_at(row, box.y0, box.y1));
    GEOSGeometry *corners = GEOSGeom_createCollection_r(handle, GEOS_MULTIPOINT, points, count);
    memory_free(points);
    memory_free(grid);
    return corners;
}

static bool covers_all(GEOSContextHandle_t handle, const GEOSPreparedGeometry *hull,
                       const GEOSGeometry *shape)
{
    if (GEOSGeomTypeId_r(handle, shape) != GEOS_GEOMETRYCOLLECTION)
        return GEOSPreparedCovers_r(handle, hull, shape) == 1;
    for (int i = 0; i < GEOSGetNumGeometries_r(handle, shape); i++)
        if (!covers_all(handle, hull, GEOSGetGeometryN_r(handle, shape, i)))
            return false;
    return true;
}

/* GEOS looks only at the vertices, so its hull may cut through a line or an area. It is loosened until it
 * does not. NULL, without a warning, if only the convex hull will do. */
static Figure *covering_hull(const Figure *figure, const GEOSGeometry *vertices, double ratio)
{
    GEOSContextHandle_t handle = figure_handle(figure);
    while (ratio < 1 && !context_failed(figure->geometer->context)) {
        GEOSGeometry *shape = GEOSConcaveHull_r(handle, vertices, ratio, false);
        Figure *hull = shape ? figure_like(figure, shape) : NULL;
        if (hull && covers_all(handle, figure_prepared(hull), figure->shape))
            return hull;
        figure_release(hull);
        ratio += HULL_RATIO_STEP;
    }
    return NULL;
}

static Figure *coarse_hull(const Figure *figure, double ratio)
{
    GEOSGeometry *corners = corners_round(figure);
    Figure *hull = corners ? covering_hull(figure, corners, ratio) : NULL;
    GEOSGeom_destroy_r(figure_handle(figure), corners);
    if (hull)
        report_warning(figure->geometer->context, figure->geometer->place,
                       "the concave hull of over %d vertices follows a grid of %d by %d cells over their box",
                       MAX_HULL_VERTICES, GRID_CELLS, GRID_CELLS);
    return hull;
}

Figure *figure_concave_hull(const Figure *figure, double ratio)
{
    Figure *convex = figure_like(figure, GEOSConvexHull_r(figure_handle(figure), figure->shape));
    if (!convex || convex->dimension < 2)
        return convex;
    Figure *hull = figure->vertex_count > MAX_HULL_VERTICES ? coarse_hull(figure, ratio)
                                                            : covering_hull(figure, figure->shape, ratio);
    if (!hull)
        return convex;
    figure_release(convex);
    return hull;
}
