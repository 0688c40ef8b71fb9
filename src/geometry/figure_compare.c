/* Relates two figures, and measures their distance. Boxes and prepared geometries answer most questions, so
 * that GEOS seldom has to work out the whole matrix. */
#include "geometry/earth.h"
#include "geometry/figure.h"

/* The wireframes of lines that meet may miss each other by up to this much: in a plane through rounding, and
 * on the earth because a chord is not quite the line. */
static const double near_misses[SURFACE_COUNT] = {[SURFACE_PLANE] = 1e-6, [SURFACE_EARTH] = 1};

/* Two figures in one plane. Neither is empty. */
typedef struct FigurePair {
    GEOSContextHandle_t handle;
    Figure *a;
    Figure *b;
    double tolerance; /* in the plane's unit; 0 unless they came from different CRSs */
} FigurePair;

/* Two CRSs may share a plane, as EPSG:4258 and CRS84 do. Coordinates are still rounded on their way from the
 * one to the other. */
static double tolerance_between(const Figure *a, const Figure *b)
{
    const bool shares_plane = a->plane == b->plane;
    if (shares_plane && (!a->crs->iri || string_is(a->crs->iri, b->crs->iri)))
        return 0;
    return SNAP_METRES / (shares_plane && !a->plane->geographic ? a->plane->metres : MAX_METRES_PER_DEGREE);
}

static bool pair_up(FigurePair *pair, Figure *a, Figure *b)
{
    *pair = (FigurePair){figure_handle(a), a, b, tolerance_between(a, b)};
    if (!figures_share_plane(&pair->a, &pair->b))
        return false;
    pair->a->comparisons++;
    pair->b->comparisons++;
    return true;
}

static bool is_collection(const Figure *figure)
{
    return GEOSGeomTypeId_r(figure_handle(figure), figure->shape) == GEOS_GEOMETRYCOLLECTION;
}

static bool gains_by_preparing(const Figure *figure)
{
    return figure->vertex_count > 1 && !is_collection(figure);
}

/* Preparing pays most for the figure that is larger, or comes up more often. */
static Figure *leader_of(const FigurePair *pair)
{
    Figure *a = pair->a, *b = pair->b;
    if (gains_by_preparing(a) != gains_by_preparing(b))
        return gains_by_preparing(a) ? a : b;
    return a->vertex_count * a->comparisons >= b->vertex_count * b->comparisons ? a : b;
}

static const Figure *partner_of(const FigurePair *pair, const Figure *figure)
{
    return figure == pair->a ? pair->b : pair->a;
}

/* GEOS's prepared geometries overlook the lower dimensions of a collection, so it is taken part by part. */
static char prepared_intersects(GEOSContextHandle_t handle, const GEOSPreparedGeometry *prepared,
                                const GEOSGeometry *other)
{
    if (GEOSGeomTypeId_r(handle, other) != GEOS_GEOMETRYCOLLECTION)
        return GEOSPreparedIntersects_r(handle, prepared, other);
    char answer = 0;
    for (int i = 0; i < GEOSGetNumGeometries_r(handle, other) && answer == 0; i++)
        answer = prepared_intersects(handle, prepared, GEOSGetGeometryN_r(handle, other, i));
    return answer;
}

static bool intersect_exactly(bool *intersects, const FigurePair *pair)
{
    *intersects = false;
    if (!boxes_meet(pair->a->box, pair->b->box))
        return true;
    Figure *leader = leader_of(pair);
    const char answer =
        prepared_intersects(pair->handle, figure_prepared(leader), partner_of(pair, leader)->shape);
    *intersects = answer == 1;
    if (answer != GEOS_PREDICATE_FAILED)
        return true;
    RelationMatrix matrix;
    if (!matrix_of(&matrix, pair->a->geometer->context, pair->handle, pair->a->shape, pair->b->shape, 0))
        return figure_fail(leader);
    *intersects = matrix_has_relation(&matrix, SF_INTERSECTS);
    return true;
}

static double gap_of(const FigurePair *pair, Surface surface)
{
    return wireframe_distance(figure_wireframe(pair->a, surface), figure_wireframe(pair->b, surface));
}

static bool find_contact(bool *has_contact, const FigurePair *pair)
{
    if (!intersect_exactly(has_contact, pair))
        return false;
    if (!*has_contact && pair->tolerance > 0 &&
        boxes_meet(box_widened(pair->a->box, pair->tolerance), pair->b->box))
        *has_contact = gap_of(pair, SURFACE_PLANE) <= pair->tolerance;
    return true;
}

/* Whether the outer one is an area that has all of the inner one in its interior. */
static bool surrounds(const FigurePair *pair, Figure *outer, const Figure *inner)
{
    return outer->dimension == 2 && box_holds(outer->box, inner->box) && !is_collection(outer) &&
           !is_collection(inner) &&
           GEOSPreparedContainsProperly_r(pair->handle, figure_prepared(outer), inner->shape) == 1;
}

/* False if a glance at the boxes shows that the relation cannot hold. */
static bool boxes_allow(const FigurePair *pair, SpatialRelation relation)
{
    const BoundingBox a = pair->a->box, b = pair->b->box;
    if (relation == SF_WITHIN || relation == SF_EQUALS)
        return box_holds(box_widened(b, pair->tolerance), a);
    return relation != SF_CONTAINS || box_holds(box_widened(a, pair->tolerance), b);
}

bool figures_have_relation(bool *holds, Figure *a, Figure *b, SpatialRelation relation)
{
    /* The matrices written here are those of two areas. They differ from the true ones only in cells that
     * none of the named relations looks at, or in the dimension that a cell has. */
    RelationMatrix matrix = {"FF2FF1212", {a->dimension, b->dimension}};
    if (figure_is_empty(a) || figure_is_empty(b)) {
        *holds =
            relation == SF_EQUALS ? a->dimension == b->dimension : matrix_has_relation(&matrix, relation);
        return true;
    }
    FigurePair pair;
    bool has_contact = false;
    *holds = false;
    if (!pair_up(&pair, a, b))
        return false;
    if (!boxes_allow(&pair, relation))
        return true;
    if (!find_contact(&has_contact, &pair))
        return false;
    if (relation == SF_INTERSECTS || relation == SF_DISJOINT) {
        *holds = relation == SF_INTERSECTS ? has_contact : !has_contact;
        return true;
    }
    if (has_contact && surrounds(&pair, pair.a, pair.b))
        memcpy(matrix.cells, "212FF1FF2", sizeof matrix.cells);
    else if (has_contact && surrounds(&pair, pair.b, pair.a))
        memcpy(matrix.cells, "2FF1FF212", sizeof matrix.cells);
    else if (has_contact && !matrix_of(&matrix, a->geometer->context, pair.handle, pair.a->shape,
                                       pair.b->shape, pair.tolerance))
        return figure_fail(a);
    *holds = matrix_has_relation(&matrix, relation);
    return true;
}

bool figures_match_pattern(bool *holds, Figure *a, Figure *b, const char *pattern)
{
    FigurePair pair = {figure_handle(a), a, b, 0};
    bool has_contact = false;
    *holds = false;
    if (!figure_is_empty(a) && !figure_is_empty(b) &&
        !(pair_up(&pair, a, b) && find_contact(&has_contact, &pair)))
        return false;
    if (!has_contact && pattern_needs_contact(pattern))
        return true;
    RelationMatrix matrix;
    if (!matrix_of(&matrix, a->geometer->context, pair.handle, pair.a->shape, pair.b->shape,
                   has_contact ? pair.tolerance : 0))
        return figure_fail(a);
    *holds = matrix_matches(&matrix, pattern);
    return true;
}

/* GEOS decides whether they meet, so that a distance of 0 agrees with sfIntersects. */
static bool measure(double *distance, const FigurePair *pair, Surface surface)
{
    bool intersects = false;
    const bool has_area = pair->a->dimension == 2 || pair->b->dimension == 2;
    if (has_area && !intersect_exactly(&intersects, pair))
        return false;
    *distance = intersects ? 0 : gap_of(pair, surface);
    if (has_area || *distance == 0 || *distance > near_misses[surface])
        return true;
    if (!intersect_exactly(&intersects, pair))
        return false;
    if (intersects)
        *distance = 0;
    return true;
}

bool figures_distance(double *distance, Figure *a, Figure *b, Gauge gauge)
{
    FigurePair pair;
    if (figure_is_empty(a) || figure_is_empty(b) || !pair_up(&pair, a, b))
        return false;
    if (gauge == GAUGE_METRES && figure_has_true_grid(pair.a, box_union(pair.a->box, pair.b->box))) {
        if (!measure(distance, &pair, SURFACE_PLANE))
            return false;
        *distance *= pair.a->plane->metres;
        return true;
    }
    pair.a = figure_in_degrees(pair.a);
    pair.b = figure_in_degrees(pair.b);
    return pair.a && pair.b &&
           measure(distance, &pair, gauge == GAUGE_METRES ? SURFACE_EARTH : SURFACE_PLANE);
}
