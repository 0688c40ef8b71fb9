/* Gets the DE-9IM matrix from GEOS, and reads the relations off it. */
#include "geometry/relation.h"

#include "base/memory.h"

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

bool matrix_of(RelationMatrix *matrix, GEOSContextHandle_t handle, const GEOSGeometry *a,
               const GEOSGeometry *b, double tolerance)
{
    const bool snaps =
        tolerance > 0 &&
        (double)GEOSGetNumCoordinates_r(handle, a) * GEOSGetNumCoordinates_r(handle, b) <= MAX_SNAPPED_PAIRS;
    GEOSGeometry *snapped_b = snaps ? snapped(handle, b, a, tolerance) : NULL;
    GEOSGeometry *snapped_a = snapped_b ? snapped(handle, a, snapped_b, tolerance) : NULL;
    char *cells = snapped_a ? GEOSRelate_r(handle, snapped_a, snapped_b) : GEOSRelate_r(handle, a, b);
    *matrix = (RelationMatrix){
        .dimensions = {GEOSGeom_getDimensions_r(handle, a), GEOSGeom_getDimensions_r(handle, b)}};
    const bool is_found = cells != NULL;
    if (is_found)
        memcpy(matrix->cells, cells, MATRIX_CELLS);
    GEOSFree_r(handle, cells);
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
