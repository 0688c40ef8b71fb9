/* Measures on the ellipsoid, checks whether a grid is good enough to measure in, and carries boxes between a
 * CRS and degrees. */
#include "geometry/earth.h"

#include "base/memory.h"

#include <geodesic.h>

/* The largest relative error of distances that is accepted. UTM zone 32 stays within it all over Germany. */
#define MAX_GRID_ERROR 0.0025
/* UTM and Gauss-Krüger stay within that error up to this far from their central meridian. Its easting is half
 * a million, after the zone's number if there is one. */
#define TRUE_HALF_WIDTH 440e3
#define ZONE_FACTOR 1e6
#define MAX_NORTHING 1e7
/* A grid's error is taken to be the same all over a square with this side. */
#define CELL_METRES 20e3

/* No degree of latitude is shorter, and no degree of longitude at the equator. */
#define MIN_METRES_PER_DEGREE 110500.0
/* The corners of a box up to this size are enough to carry it into another CRS. */
#define SMALL_BOX_METRES 5e3
/* A projection may fold or tear a larger box than this. */
#define MAX_BOX_METRES 5e6
/* The share of a carried box's size that covers how its sides bend between the samples. */
#define BEND_MARGIN 0.02
/* PROJ picks a datum shift by place, and may pick another on the way back. */
#define DATUM_MARGIN_METRES 10.0

enum {
    LARGE_BOX_SAMPLES = 9 /* along each side */
};

double metres_between(Vector a, Vector b)
{
    struct geod_geodesic wgs84;
    double metres = 0;
    geod_init(&wgs84, WGS84_SEMI_MAJOR_AXIS, WGS84_FLATTENING);
    geod_inverse(&wgs84, a.y, a.x, b.y, b.x, &metres, NULL, NULL);
    return metres;
}

static bool is_true_at(CrsRegistry *registry, const Crs *crs, double x, double y)
{
    const double step = 100;
    Vector points[] = {{x, y, 0}, {x + step, y, 0}, {x, y + step, 0}};
    for (size_t i = 0; i < COUNT_OF(points); i++) {
        if (!crs_to_degrees(&points[i], registry, crs))
            return false;
        if (i && fabs(metres_between(points[0], points[i]) / (step * crs->metres) - 1) > MAX_GRID_ERROR)
            return false;
    }
    return true;
}

static bool is_true_near(CrsRegistry *registry, const Crs *crs, double x, double y)
{
    static const bool answers[] = {false, true};
    const double side = CELL_METRES / crs->metres;
    const struct {
        uint64_t crs;
        double x, y;
    } cell = {(uintptr_t)crs, round(x / side) * side, round(y / side) * side};
    const bool *answer = map_get(&registry->true_cells, KEY_OF(cell));
    if (!answer) {
        answer = is_true_at(registry, crs, cell.x, cell.y) ? &answers[1] : &answers[0];
        *map_slot(&registry->true_cells, KEY_OF(cell)) = (void *)answer;
    }
    return *answer;
}

static bool is_near_central_meridian(BoundingBox box)
{
    const double middle = (floor(box.x0 / ZONE_FACTOR) + 0.5) * ZONE_FACTOR;
    return box.x0 > 0 &&
           box_holds((BoundingBox){middle - TRUE_HALF_WIDTH, 0, middle + TRUE_HALF_WIDTH, MAX_NORTHING}, box);
}

bool grid_is_true(CrsRegistry *registry, const Crs *crs, BoundingBox box)
{
    if (crs->geographic)
        return false;
    /* This spares the usual CRSs the start of PROJ. */
    if (crs->is_zone && is_near_central_meridian(box))
        return true;
    return is_true_near(registry, crs, box.x0, box.y0) && is_true_near(registry, crs, box.x0, box.y1) &&
           is_true_near(registry, crs, box.x1, box.y0) && is_true_near(registry, crs, box.x1, box.y1);
}

BoundingBox degrees_widened(BoundingBox degrees, double metres)
{
    const double height = metres / MIN_METRES_PER_DEGREE;
    const double highest = fmax(-degrees.y0, degrees.y1) + height;
    const double width = highest < 90 ? height / cos(highest * RADIANS_PER_DEGREE) : INFINITY;
    return (BoundingBox){degrees.x0 - width, degrees.y0 - height, degrees.x1 + width, degrees.y1 + height};
}

typedef bool PointCarrier(Vector *position, CrsRegistry *registry, const Crs *crs);

/* `metres` is the box's size. */
static BoundingBox carry(CrsRegistry *registry, const Crs *crs, PointCarrier *carrier, BoundingBox box,
                         double metres)
{
    if (!(metres < MAX_BOX_METRES))
        return ENDLESS_BOX;
    const int steps = metres > SMALL_BOX_METRES ? LARGE_BOX_SAMPLES - 1 : 1;
    BoundingBox carried = EMPTY_BOX;
    for (int row = 0; row <= steps; row++) {
        for (int column = 0; column <= steps; column++) {
            Vector point = {box.x0 + (box.x1 - box.x0) * column / steps,
                            box.y0 + (box.y1 - box.y0) * row / steps, 0};
            if (!carrier(&point, registry, crs))
                return ENDLESS_BOX;
            box_add(&carried, point.x, point.y);
        }
    }
    return box_widened(carried, box_diagonal(carried) * BEND_MARGIN);
}

BoundingBox box_to_degrees(CrsRegistry *registry, const Crs *crs, BoundingBox box)
{
    if (crs_is_crs84(crs))
        return box;
    const BoundingBox degrees = carry(registry, crs, crs_to_degrees, box, box_diagonal(box) * crs->metres);
    /* A box that spans many meridians lies across the antimeridian, or at a pole. */
    return degrees.x1 - degrees.x0 > 90 ? ENDLESS_BOX : degrees;
}

/* How far a point moves when it is carried into the CRS and back, in metres. Where one datum shift's area
 * ends, that can be hundreds. */
static double round_trip_error(CrsRegistry *registry, const Crs *crs, Vector degrees)
{
    Vector moved = degrees;
    if (!crs_from_degrees(&moved, registry, crs) || !crs_to_degrees(&moved, registry, crs))
        return INFINITY;
    return hypot(remainder(moved.x - degrees.x, 360), moved.y - degrees.y) * MAX_METRES_PER_DEGREE;
}

BoundingBox box_from_degrees(CrsRegistry *registry, const Crs *crs, BoundingBox degrees)
{
    if (crs_is_crs84(crs))
        return degrees;
    if (!(box_diagonal(degrees) * MAX_METRES_PER_DEGREE < MAX_BOX_METRES))
        return ENDLESS_BOX;
    const Vector middle = {(degrees.x0 + degrees.x1) / 2, (degrees.y0 + degrees.y1) / 2, 0};
    degrees = degrees_widened(degrees, DATUM_MARGIN_METRES + round_trip_error(registry, crs, middle));
    return carry(registry, crs, crs_from_degrees, degrees, box_diagonal(degrees) * MAX_METRES_PER_DEGREE);
}
