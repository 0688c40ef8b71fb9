/* GeoSPARQL's functions that compute with figures: relations, measures, and those that make new geometries.
 */
#include "sparql/functions/geo_operands.h"

static Figure *figure_argument(const Call *call, size_t index)
{
    return geo_figure(call->workspace, &call->arguments[index]);
}

static bool number_argument(double *number, const Call *call, size_t index)
{
    if (operand_as_double(number, &call->arguments[index]) && isfinite(*number))
        return true;
    const Term term = operand_term(call->workspace, &call->arguments[index]);
    const Text name = text_after_last(text_of(call->function->name), "/");
    report_warning(call->workspace->context, call->workspace->place,
                   "geof:%.*s needs a finite number, and not \"%.*s\"", TEXT_SHOWN(name),
                   TEXT_SHOWN(term.text));
    return false;
}

/* A new geometry has the serialisation of the first argument. */
static bool give(Operand *result, const Call *call, Figure *figure)
{
    return geo_give_figure(result, call->workspace, figure, call->arguments[0].type);
}

static bool evaluate_relation(Operand *result, const Call *call)
{
    Figure *a = figure_argument(call, 0);
    Figure *b = figure_argument(call, 1);
    *result = operand_boolean(false);
    return a && b && figures_have_relation(&result->truth, a, b, (SpatialRelation)call->function->variant);
}

static bool evaluate_relate(Operand *result, const Call *call)
{
    const Text pattern = operand_term(call->workspace, &call->arguments[2]).text;
    if (call->arguments[2].type != OPERAND_STRING || !pattern_is_valid(pattern)) {
        report_warning(call->workspace->context, call->workspace->place,
                       "geof:relate needs a string with nine of T, F, *, 0, 1 and 2, and not \"%.*s\"",
                       TEXT_SHOWN(pattern));
        return false;
    }
    Figure *a = figure_argument(call, 0);
    Figure *b = figure_argument(call, 1);
    *result = operand_boolean(false);
    return a && b && figures_match_pattern(&result->truth, a, b, pattern.data);
}

static bool evaluate_distance(Operand *result, const Call *call)
{
    Figure *a = figure_argument(call, 0);
    Figure *b = figure_argument(call, 1);
    GeoUnit unit;
    double distance = 0;
    if (!geo_length_unit(&unit, call, 2) || !a || !b || !figures_distance(&distance, a, b, unit.gauge))
        return false;
    *result = operand_double(distance / unit.size);
    return true;
}

static bool evaluate_length(Operand *result, const Call *call)
{
    Figure *figure = figure_argument(call, 0);
    GeoUnit unit;
    double length = 0;
    if (!geo_length_unit(&unit, call, 1) || !figure || !figure_length(&length, figure, unit.gauge))
        return false;
    *result = operand_double(length / unit.size);
    return true;
}

static bool evaluate_area(Operand *result, const Call *call)
{
    Figure *figure = figure_argument(call, 0);
    GeoUnit unit;
    double area = 0;
    if (!geo_area_unit(&unit, call, 1) || !figure || !figure_area(&area, figure, unit.gauge))
        return false;
    *result = operand_double(area / unit.size);
    return true;
}

static bool evaluate_buffer(Operand *result, const Call *call)
{
    Figure *figure = figure_argument(call, 0);
    GeoUnit unit;
    double radius = 0;
    return geo_length_unit(&unit, call, 2) && number_argument(&radius, call, 1) && figure &&
           give(result, call, figure_buffer(figure, radius * unit.size, unit.gauge));
}

static bool evaluate_overlay(Operand *result, const Call *call)
{
    Figure *a = figure_argument(call, 0);
    Figure *b = figure_argument(call, 1);
    return a && b && give(result, call, figures_overlay(a, b, (Overlay)call->function->variant));
}

static bool evaluate_derivation(Operand *result, const Call *call)
{
    const Figure *figure = figure_argument(call, 0);
    return figure && give(result, call, figure_derive(figure, (Derivation)call->function->variant));
}

static bool evaluate_concave_hull(Operand *result, const Call *call)
{
    if (call->count == 1)
        return evaluate_derivation(result, call);
    const Figure *figure = figure_argument(call, 0);
    double ratio = 0;
    return number_argument(&ratio, call, 1) && figure &&
           give(result, call, figure_concave_hull(figure, fmax(ratio, 0)));
}

#define CONTACT (TRAIT_COSTLY | TRAIT_CONTACT)
#define INSIDE (TRAIT_COSTLY | TRAIT_INSIDE)

const Function geo_functions[] = {
    {GEOF("sfEquals"), 2, 2, evaluate_relation, SF_EQUALS, CONTACT},
    {GEOF("sfDisjoint"), 2, 2, evaluate_relation, SF_DISJOINT, TRAIT_COSTLY},
    {GEOF("sfIntersects"), 2, 2, evaluate_relation, SF_INTERSECTS, CONTACT},
    {GEOF("sfTouches"), 2, 2, evaluate_relation, SF_TOUCHES, CONTACT},
    {GEOF("sfCrosses"), 2, 2, evaluate_relation, SF_CROSSES, CONTACT},
    {GEOF("sfWithin"), 2, 2, evaluate_relation, SF_WITHIN, CONTACT},
    {GEOF("sfContains"), 2, 2, evaluate_relation, SF_CONTAINS, CONTACT},
    {GEOF("sfOverlaps"), 2, 2, evaluate_relation, SF_OVERLAPS, CONTACT},
    {GEOF("ehEquals"), 2, 2, evaluate_relation, SF_EQUALS, CONTACT},
    {GEOF("ehDisjoint"), 2, 2, evaluate_relation, SF_DISJOINT, TRAIT_COSTLY},
    {GEOF("ehMeet"), 2, 2, evaluate_relation, SF_TOUCHES, CONTACT},
    {GEOF("ehOverlap"), 2, 2, evaluate_relation, EH_OVERLAP, CONTACT},
    {GEOF("ehCovers"), 2, 2, evaluate_relation, EH_COVERS, CONTACT},
    {GEOF("ehCoveredBy"), 2, 2, evaluate_relation, EH_COVERED_BY, CONTACT},
    {GEOF("ehInside"), 2, 2, evaluate_relation, EH_INSIDE, CONTACT},
    {GEOF("ehContains"), 2, 2, evaluate_relation, EH_CONTAINS, CONTACT},
    {GEOF("rcc8eq"), 2, 2, evaluate_relation, RCC8_EQ, CONTACT},
    {GEOF("rcc8dc"), 2, 2, evaluate_relation, RCC8_DC, TRAIT_COSTLY},
    {GEOF("rcc8ec"), 2, 2, evaluate_relation, RCC8_EC, CONTACT},
    {GEOF("rcc8po"), 2, 2, evaluate_relation, RCC8_PO, CONTACT},
    {GEOF("rcc8tppi"), 2, 2, evaluate_relation, RCC8_TPPI, CONTACT},
    {GEOF("rcc8tpp"), 2, 2, evaluate_relation, RCC8_TPP, CONTACT},
    {GEOF("rcc8ntpp"), 2, 2, evaluate_relation, RCC8_NTPP, CONTACT},
    {GEOF("rcc8ntppi"), 2, 2, evaluate_relation, RCC8_NTPPI, CONTACT},
    {GEOF("relate"), 3, 3, evaluate_relate, 0, TRAIT_COSTLY | TRAIT_RELATE},

    {GEOF("distance"), 2, 3, evaluate_distance, 0, TRAIT_COSTLY | TRAIT_DISTANCE},
    {GEOF("metricDistance"), 2, 2, evaluate_distance, 0, TRAIT_COSTLY | TRAIT_DISTANCE},
    /* The standard makes an area's length its perimeter, and a line's perimeter its length. */
    {GEOF("length"), 1, 2, evaluate_length, 0, TRAIT_COSTLY},
    {GEOF("metricLength"), 1, 1, evaluate_length, 0, TRAIT_COSTLY},
    {GEOF("perimeter"), 1, 2, evaluate_length, 0, TRAIT_COSTLY},
    {GEOF("metricPerimeter"), 1, 1, evaluate_length, 0, TRAIT_COSTLY},
    {GEOF("area"), 1, 2, evaluate_area, 0, TRAIT_COSTLY},
    {GEOF("metricArea"), 1, 1, evaluate_area, 0, TRAIT_COSTLY},

    {GEOF("buffer"), 2, 3, evaluate_buffer, 0, TRAIT_COSTLY | TRAIT_BUFFER},
    {GEOF("metricBuffer"), 2, 2, evaluate_buffer, 0, TRAIT_COSTLY | TRAIT_BUFFER},
    {GEOF("intersection"), 2, 2, evaluate_overlay, OVERLAY_INTERSECTION, INSIDE},
    {GEOF("union"), 2, 2, evaluate_overlay, OVERLAY_UNION, TRAIT_COSTLY},
    {GEOF("difference"), 2, 2, evaluate_overlay, OVERLAY_DIFFERENCE, INSIDE},
    {GEOF("symDifference"), 2, 2, evaluate_overlay, OVERLAY_SYMMETRIC_DIFFERENCE, TRAIT_COSTLY},
    {GEOF("boundary"), 1, 1, evaluate_derivation, DERIVE_BOUNDARY, INSIDE},
    {GEOF("envelope"), 1, 1, evaluate_derivation, DERIVE_ENVELOPE, INSIDE},
    {GEOF("centroid"), 1, 1, evaluate_derivation, DERIVE_CENTROID, INSIDE},
    {GEOF("convexHull"), 1, 1, evaluate_derivation, DERIVE_CONVEX_HULL, INSIDE},
    {GEOF("concaveHull"), 1, 2, evaluate_concave_hull, DERIVE_CONCAVE_HULL, INSIDE},
    {GEOF("boundingCircle"), 1, 1, evaluate_derivation, DERIVE_BOUNDING_CIRCLE, TRAIT_COSTLY},
    {0},
};
