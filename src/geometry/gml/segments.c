/* Reads the parameters of GML's curved segments, such as radii and tangents, and replaces each segment by a
 * line string. */
#include "base/number.h"
#include "geometry/gml/shape.h"

#include <math.h>

Lineariser shape_lineariser(ShapeBuilder *builder, GmlScope scope)
{
    return (Lineariser){builder->arena, builder->registry, builder->crs ? builder->crs : scope.crs,
                        builder->tolerance, &builder->budget};
}

typedef struct UnitFactor {
    const char *units; /* each with a space before and after */
    double factor;
} UnitFactor;

static const UnitFactor degrees[] = {{" deg degree degrees Grad grad ° 9102 9122 ", 1},
                                     {" rad radian 9101 ", 180 / M_PI},
                                     {" gon Gon 9105 ", 0.9},
                                     {NULL, 0}};
static const UnitFactor metres[] = {{" m metre meter Meter 9001 ", 1},
                                    {" km 9036 ", 1000},
                                    {" dm ", 0.1},
                                    {" cm 1033 ", 0.01},
                                    {" mm 1025 ", 0.001},
                                    {" ft [ft_i] 9002 ", 0.3048},
                                    {" NM [nmi_i] 9030 ", 1852},
                                    {NULL, 0}};

/* The factor that converts the measure to degrees or metres, by the table; 0 for an unknown unit. */
static double factor_of(Arena *arena, const Element *measure, const UnitFactor *factors)
{
    const Text unit = text_after_last(text_trim(element_attribute(measure, TAG_UNIT)), ":/#");
    const char *word = arena_printf(arena, " %.*s ", TEXT_SHOWN(unit));
    while (factors->units && !strstr(factors->units, word))
        factors++;
    return factors->factor;
}

/* A measure with no unit, or in the CRS's own degrees, stays as it is. */
static bool read_measure(double *value, ShapeBuilder *builder, const Element *measure,
                         const UnitFactor *factors, bool geographic)
{
    if (!measure || !number_parse(value, text_trim(element_text(measure))))
        return false;
    const Text unit = text_trim(element_attribute(measure, TAG_UNIT));
    const double factor = factor_of(builder->arena, measure, factors);
    if (factor > 0)
        *value *= factor;
    if (factor > 0 || unit.length == 0 || (geographic && factor_of(builder->arena, measure, degrees) == 1))
        return true;
    shape_fail(builder, measure, "the unit \"%.*s\" of its %s is unknown", TEXT_SHOWN(unit),
               measure->name->local);
    builder->unsupported = true;
    return false;
}

static bool add_center_arc(Positions *line, ShapeBuilder *builder, const Lineariser *lineariser,
                           const Element *element, const Position *center)
{
    const Element *measure = element_child(element, "radius");
    double radius = 0, start = 0, end = 360;
    if (!read_measure(&radius, builder, measure, metres, lineariser->crs && lineariser->crs->geographic) ||
        radius <= 0)
        return false;
    if (element->name->tag == TAG_CENTER_ARC &&
        (!read_measure(&start, builder, element_child(element, "startAngle"), degrees, false) ||
         !read_measure(&end, builder, element_child(element, "endAngle"), degrees, false)))
        return false;
    return curve_center_arc(line, lineariser, center, radius, factor_of(builder->arena, measure, metres) > 0,
                            start * M_PI / 180, end * M_PI / 180);
}

static const Vector *read_vector(Vector *vector, const Element *element)
{
    double *axes[] = {&vector->x, &vector->y, &vector->z};
    Text text = element ? text_trim(element_text(element)) : NO_TEXT;
    *vector = (Vector){0, 0, 0};
    for (size_t i = 0; i < 3 && text.length; i++) {
        const size_t length = number_length(text);
        if (!number_parse(axes[i], (Text){text.data, length}))
            return NULL;
        text = text_trim(text_from(text, length));
    }
    return element ? vector : NULL;
}

static bool linearise(Positions *line, ShapeBuilder *builder, const Lineariser *lineariser,
                      const Element *element, const Positions *points)
{
    const size_t count = points->count;
    Vector start, end;
    switch (element->name->tag) {
    case TAG_ARC:
        return count >= 3 && count % 2 && curve_arcs(line, lineariser, points->items, count);
    case TAG_CIRCLE:
        return count == 3 && curve_circle(line, lineariser, points->items);
    case TAG_GEODESIC:
        return count >= 2 && curve_geodesics(line, lineariser, points->items, count);
    case TAG_SPLINE:
        return count >= 2 && curve_spline(line, lineariser, points->items, count,
                                          read_vector(&start, element_child(element, "vectorAtStart")),
                                          read_vector(&end, element_child(element, "vectorAtEnd")));
    default:
        return count == 1 && add_center_arc(line, builder, lineariser, element, points->items);
    }
}

Geometry *shape_of_segment(ShapeBuilder *builder, const Element *element, GmlScope scope,
                           const Positions *points)
{
    Geometry *geometry = geometry_new(builder->arena, GEOMETRY_LINE_STRING);
    const Lineariser lineariser = shape_lineariser(builder, scope);
    if (linearise(&geometry->positions, builder, &lineariser, element, points))
        return geometry;
    if (builder->unsupported)
        return NULL;
    shape_fail(builder, element,
               "the %zu position(s) and parameters of a %s give no curve, or one of more than %d points",
               points->count, element->name->local, MAX_CURVE_POINTS);
    return NULL;
}
