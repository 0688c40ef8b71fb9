/* Gets the DE-9IM matrix from GEOS, and reads the relations off it. */
#include "geometry/relation.h"

#include "base/memory.h"
#include "geometry/overlay.h"

/* Snapping compares every vertex with every other, so it is skipped above this many pairs. */
#define MAX_SNAPPED_PAIRS 1e7

/* Where interiors and boundaries meet. */
static const size_t contact_cells[] = {0, 1, 3, 4};

static GEOSGeometry *snapped(GEOSContextHandle_t handle, const GEOSGeometry *geometry, const GEOSGeometry *to,
                             double tolerance)
{
    GEOSGeometry *result = GEOSSnap_r(handle, geometry, to, tolerance);
    if (result && GEOSisValid_r(handle, result) == 1)
        return result;
    GEOSGeom_destroy_r(handle, result);
    return NULL;
}

typedef enum Region {
    INTERIOR,
    BOUNDARY,
    EXTERIOR,
    REGION_COUNT
} Region;

/* A geometry and its boundary, by Region. The geometry stands for its interior. */
typedef const GEOSGeometry *Regions[EXTERIOR];

/* Takes `geometry` over, which may be NULL. */
static GEOSGeometry *apply(GEOSContextHandle_t handle, Overlay overlay, GEOSGeometry *geometry,
                           const GEOSGeometry *other)
{
    GEOSGeometry *result = geometry ? overlay_of(handle, overlay, geometry, other) : NULL;
    GEOSGeom_destroy_r(handle, geometry);
    return result;
}

/* The dimension of what two regions share, as in a matrix; or NUL if GEOS fails. `in_a` is no exterior. */
static char cell_of(GEOSContextHandle_t handle, const Regions a, Region in_a, const Regions b, Region in_b)
{
    GEOSGeometry *shared = GEOSGeom_clone_r(handle, a[in_a]);
    if (in_a == INTERIOR)
        shared = apply(handle, OVERLAY_DIFFERENCE, shared, a[BOUNDARY]);
    if (in_b == INTERIOR)
        shared = apply(handle, OVERLAY_DIFFERENCE, shared, b[BOUNDARY]);
    shared = in_b == EXTERIOR ? apply(handle, OVERLAY_DIFFERENCE, shared, b[INTERIOR])
                              : apply(handle, OVERLAY_INTERSECTION, shared, b[in_b]);
    if (!shared)
        return '\0';
    const int dimension = GEOSisEmpty_r(handle, shared) ? -1 : GEOSGeom_getDimensions_r(handle, shared);
    GEOSGeom_destroy_r(handle, shared);
    return "F012"[dimension + 1];
}

/* GEOS 3.11 refuses to relate some collections, and edges that nearly coincide. Its set operations are
 * slower, but robust. */
static bool relate_by_overlays(RelationMatrix *matrix, GEOSContextHandle_t handle, const GEOSGeometry *a,
                               const GEOSGeometry *b)
{
    GEOSGeometry *boundaries[] = {overlay_boundary(handle, a), overlay_boundary(handle, b)};
    const Regions of_a = {a, boundaries[0]}, of_b = {b, boundaries[1]};
    for (Region own = INTERIOR; own < EXTERIOR && boundaries[0] && boundaries[1]; own++) {
        for (Region other = INTERIOR; other < REGION_COUNT; other++)
            matrix->cells[own * REGION_COUNT + other] = cell_of(handle, of_a, own, of_b, other);
        matrix->cells[EXTERIOR * REGION_COUNT + own] = cell_of(handle, of_b, own, of_a, EXTERIOR);
    }
    matrix->cells[MATRIX_CELLS - 1] = '2';
    GEOSGeom_destroy_r(handle, boundaries[0]);
    GEOSGeom_destroy_r(handle, boundaries[1]);
    return strlen(matrix->cells) == MATRIX_CELLS;
}

static bool relate(RelationMatrix *matrix, GEOSContextHandle_t handle, const GEOSGeometry *a,
                   const GEOSGeometry *b)
{
    *matrix = (RelationMatrix){
        .dimensions = {GEOSGeom_getDimensions_r(handle, a), GEOSGeom_getDimensions_r(handle, b)}};
    char *cells = GEOSRelate_r(handle, a, b);
    if (!cells)
        return relate_by_overlays(matrix, handle, a, b);
    memcpy(matrix->cells, cells, MATRIX_CELLS);
    GEOSFree_r(handle, cells);
    return true;
}

bool matrix_of(RelationMatrix *matrix, Context *context, GEOSContextHandle_t handle, const GEOSGeometry *a,
               const GEOSGeometry *b, double tolerance)
{
    const double pairs = (double)GEOSGetNumCoordinates_r(handle, a) * GEOSGetNumCoordinates_r(handle, b);
    if (tolerance > 0 && pairs > MAX_SNAPPED_PAIRS)
        report_warning(
            context, NOWHERE,
            "two geometries in different CRSs have too many vertices for the tolerance of 1 cm, so they "
            "are compared exactly; convert both to one CRS");
    GEOSGeometry *snapped_b =
        tolerance > 0 && pairs <= MAX_SNAPPED_PAIRS ? snapped(handle, b, a, tolerance) : NULL;
    GEOSGeometry *snapped_a = snapped_b ? snapped(handle, a, snapped_b, tolerance) : NULL;
    const bool is_found =
        snapped_a ? relate(matrix, handle, snapped_a, snapped_b) : relate(matrix, handle, a, b);
    GEOSGeom_destroy_r(handle, snapped_a);
    GEOSGeom_destroy_r(handle, snapped_b);
    return is_found;
}

bool pattern_is_valid(Text pattern)
{
    for (size_t i = 0; i < pattern.length; i++)
        if (!pattern.data[i] || !strchr("TtFf*012", pattern.data[i]))
            return false;
    return pattern.length == MATRIX_CELLS;
}

static bool cell_matches(char cell, char wanted)
{
    switch (wanted) {
    case '*':
        return true;
    case 'T':
    case 't':
        return cell != 'F';
    case 'f':
        return cell == 'F';
    default:
        return cell == wanted;
    }
}

bool matrix_matches(const RelationMatrix *matrix, const char *pattern)
{
    for (size_t i = 0; i < MATRIX_CELLS; i++)
        if (!cell_matches(matrix->cells[i], pattern[i]))
            return false;
    return true;
}

bool pattern_needs_contact(const char *pattern)
{
    for (size_t i = 0; i < COUNT_OF(contact_cells); i++)
        if (!cell_matches('F', pattern[contact_cells[i]]))
            return true;
    return false;
}

/* Two lines cross if they meet only in points. With different dimensions, the lower one must also run outside
 * the other. */
static bool crosses(const RelationMatrix *matrix)
{
    const int *dimensions = matrix->dimensions;
    if (dimensions[0] == dimensions[1])
        return dimensions[0] == 1 && matrix_matches(matrix, "0********");
    return matrix_matches(matrix, dimensions[0] < dimensions[1] ? "T*T******" : "T*****T**");
}

static bool overlaps(const RelationMatrix *matrix)
{
    const int *dimensions = matrix->dimensions;
    return dimensions[0] == dimensions[1] &&
           matrix_matches(matrix, dimensions[0] == 1 ? "1*T***T**" : "T*T***T**");
}

bool matrix_has_relation(const RelationMatrix *matrix, SpatialRelation relation)
{
    /* GeoSPARQL's table has TFFFTFFFT for "equals", which no point could match, since it has no boundary. The
     * pattern here is that of Simple Features, to which the table refers. */
    static const char *const patterns[] = {
        [SF_EQUALS] = "T*F**FFF*",   [SF_DISJOINT] = "FF*FF****",   [SF_WITHIN] = "T*F**F***",
        [SF_CONTAINS] = "T*****FF*", [EH_OVERLAP] = "T*T***T**",    [EH_COVERS] = "T*TFT*FF*",
        [EH_INSIDE] = "TFF*FFT**",   [EH_COVERED_BY] = "TFF*TFT**", [EH_CONTAINS] = "T*TFF*FF*",
        [RCC8_EQ] = "TFFFTFFFT",     [RCC8_DC] = "FFTFFTTTT",       [RCC8_EC] = "FFTFTTTTT",
        [RCC8_PO] = "TTTTTTTTT",     [RCC8_TPPI] = "TTTFTTFFT",     [RCC8_TPP] = "TFFTTFTTT",
        [RCC8_NTPP] = "TFFTFFTTT",   [RCC8_NTPPI] = "TTTFFTFFT",
    };
    if (relation >= RCC8_EQ && (matrix->dimensions[0] != 2 || matrix->dimensions[1] != 2))
        return false;
    switch (relation) {
    case SF_INTERSECTS:
        return !matrix_matches(matrix, patterns[SF_DISJOINT]);
    case SF_TOUCHES:
        return matrix_matches(matrix, "F********") && !matrix_matches(matrix, patterns[SF_DISJOINT]);
    case SF_CROSSES:
        return crosses(matrix);
    case SF_OVERLAPS:
        return overlaps(matrix);
    default:
        return matrix_matches(matrix, patterns[relation]);
    }
}
