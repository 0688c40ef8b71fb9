/* Reads the parameters of GML's curved segments, such as radii and tangents, and replaces each segment by a
 * line string. */
#include "base/memory.h"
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
static const UnitFactor metres[] = {{" m metre meter Meter metres meters 9001 ", 1},
                                    {" km KM kilometre kilometer Kilometer 9036 ", 1000},
                                    {" dm ", 0.1},
                                    {" cm 1033 ", 0.01},
                                    {" mm 1025 ", 0.001},
                                    {" ft FT [ft_i] 9002 ", 0.3048},
                                    {" NM [nmi_i] 9030 ", 1852},
                                    {NULL, 0}};

/* The factor that converts the unit to degrees or metres, by the table; 0 for an unknown unit. */
static double unit_factor(Arena *arena, Text unit, const UnitFactor *factors)
{
    const Text name = text_after_last(text_trim(unit), ":/#");
    const char *word = arena_printf(arena, " %.*s ", TEXT_SHOWN(name));
    while (factors->units && !strstr(factors->units, word))
        factors++;
    return factors->factor;
}

double gml_unit_metres(Arena *arena, Text unit)
{
    return unit_factor(arena, unit, metres);
}

double gml_unit_degrees(Arena *arena, Text unit)
{
    return unit_factor(arena, unit, degrees);
}

static double factor_of(Arena *arena, const Element *measure, const UnitFactor *factors)
{
    return unit_factor(arena, element_attribute(measure, TAG_UNIT), factors);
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
    return shape_give_up(builder, measure, "the unit \"%.*s\" of its %s is unknown", TEXT_SHOWN(unit),
                         measure->name->local);
}

bool shape_read_metres(double *value, ShapeBuilder *builder, const Element *length, GmlScope scope)
{
    const Crs *crs = shape_lineariser(builder, scope).crs;
    if (!number_parse(value, text_trim(element_text(length))))
        return shape_fail(builder, length, "its %s is not a number", length->name->local);
    if (!read_measure(value, builder, length, metres, crs && crs->geographic))
        return false;
    if (crs && factor_of(builder->arena, length, metres) == 0)
        *value *= crs->metres;
    return true;
}

/* S-100 gives a bearing and a sweep, both clockwise. GML's own angles turn from the first axis to the second.
 */
static bool read_angles(double *start, double *end, ShapeBuilder *builder, const Element *arc, const Crs *crs)
{
    const Element *sweep = element_child(arc, "angularDistance");
    if (!read_measure(start, builder, element_child(arc, "startAngle"), degrees, false) ||
        !read_measure(end, builder, sweep ? sweep : element_child(arc, "endAngle"), degrees, false))
        return false;
    if (!sweep)
        return true;
    *end += *start;
    if (!crs || !crs->northing_first) {
        *start = 90 - *start;
        *end = 90 - *end;
    }
    return true;
}

static bool add_center_arc(Positions *line, ShapeBuilder *builder, const Lineariser *lineariser,
                           const Element *element, const Position *center)
{
    const Element *measure = element_child(element, "radius");
    double radius = 0, start = 0, end = 360;
    if (!read_measure(&radius, builder, measure, metres, lineariser->crs && lineariser->crs->geographic) ||
        radius <= 0)
        return false;
    /* A circle is drawn from the first axis, wherever it is said to start. */
    if (element->name->tag == TAG_CENTER_CIRCLE &&
        (element_child(element, "startAngle") || element_child(element, "endAngle")))
        builder->says_more = true;
    if (element->name->tag == TAG_CENTER_ARC && !read_angles(&start, &end, builder, element, lineariser->crs))
        return false;
    return curve_center_arc(line, lineariser, center, radius, factor_of(builder->arena, measure, metres) > 0,
                            start * M_PI / 180, end * M_PI / 180);
}

/* The number of its components, or 0 if it is no vector. */
static size_t read_vector(Vector *vector, const Element *element)
{
    double *axes[] = {&vector->x, &vector->y, &vector->z};
    Text text = text_trim(element_text(element));
    size_t count = 0;
    *vector = (Vector){0, 0, 0};
    for (; count < COUNT_OF(axes) && text.length; count++) {
        const size_t length = number_read(axes[count], text);
        if (length == 0)
            return 0;
        text = text_trim(text_from(text, length));
    }
    return text.length ? 0 : count;
}

static bool add_spline(Positions *line, const Lineariser *lineariser, const Element *element,
                       const Positions *points)
{
    const Element *at_start = element_child(element, "vectorAtStart"),
                  *at_end = element_child(element, "vectorAtEnd");
    Vector start, end;
    if ((at_start && read_vector(&start, at_start) < 2) || (at_end && read_vector(&end, at_end) < 2))
        return false;
    return curve_spline(line, lineariser, points->items, points->count, at_start ? &start : NULL,
                        at_end ? &end : NULL);
}

/* The middle of an arc lies `bulge` times `normal` from that of its chord. A normal of one number is a length
 * to the left of the chord. */
static bool find_middle(Position *middle, const Lineariser *lineariser, const Position ends[2],
                        const Element *bulge, const Element *normal)
{
    const Vector a = position_value(&ends[0]), b = position_value(&ends[1]);
    const double chord = hypot(b.x - a.x, b.y - a.y);
    Vector away;
    double factor;
    const size_t components = read_vector(&away, normal);
    if (components == 0 || !number_parse(&factor, text_trim(element_text(bulge))))
        return false;
    if (components == 1)
        away = (Vector){(a.y - b.y) / chord * away.x, (b.x - a.x) / chord * away.x, 0};
    const Vector point = {(a.x + b.x) / 2 + factor * away.x, (a.y + b.y) / 2 + factor * away.y,
                          (a.z + b.z) / 2 + factor * away.z};
    if (!isfinite(point.x + point.y + point.z))
        return false;
    *middle = position_make(lineariser->arena, point, ends[0].length[2] && ends[1].length[2],
                            curve_decimals(lineariser));
    return true;
}

static bool add_bulge_arcs(Positions *line, const Lineariser *lineariser, const Element *element,
                           const Positions *ends)
{
    ARRAY(const Element *) bulges = {0}, normals = {0};
    FOR_CHILDREN(child, element) {
        if (string_is(child->name->local, "bulge"))
            ARRAY_PUSH(lineariser->arena, bulges, child);
        else if (string_is(child->name->local, "normal"))
            ARRAY_PUSH(lineariser->arena, normals, child);
    }
    if (bulges.count + 1 != ends->count || normals.count != bulges.count)
        return false;
    Positions points = {0};
    ARRAY_PUSH(lineariser->arena, points, ends->items[0]);
    for (size_t i = 0; i < bulges.count; i++) {
        Position middle;
        if (!find_middle(&middle, lineariser, &ends->items[i], bulges.items[i], normals.items[i]))
            return false;
        ARRAY_PUSH(lineariser->arena, points, middle);
        ARRAY_PUSH(lineariser->arena, points, ends->items[i + 1]);
    }
    return curve_arcs(line, lineariser, points.items, points.count);
}

bool shape_is_parameter(const Element *segment, const Element *child)
{
    static const char *const of_center_arc[] = {"radius", "startAngle", "endAngle", NULL};
    static const char *const of_spline[] = {"vectorAtStart", "vectorAtEnd", NULL};
    const Text name = text_of(child->name->local);
    switch (segment->name->tag) {
    case TAG_CENTER_ARC:
    case TAG_CENTER_CIRCLE:
        return text_is_one_of(name, of_center_arc) && element_child(segment, name.data) == child;
    case TAG_SPLINE:
        return text_is_one_of(name, of_spline) && element_child(segment, name.data) == child;
    case TAG_BULGE_ARC:
        return text_is(name, "bulge") || text_is(name, "normal");
    default:
        return false;
    }
}

static void check_arc_count(ShapeBuilder *builder, const Element *element, size_t points)
{
    const Text stated = element_attribute(element, TAG_ARC_COUNT);
    size_t arcs = 1;
    if (element->name->tag == TAG_ARC)
        arcs = points / 2;
    else if (element->name->tag == TAG_BULGE_ARC)
        arcs = points - 1;
    uint32_t number = 0;
    if (stated.data && (!number_parse_unsigned(&number, stated) || number != arcs))
        shape_fail(builder, element, "a %s has %zu arc(s), and its numArc is \"%.*s\"", element->name->local,
                   arcs, TEXT_SHOWN(stated));
}

static bool linearise(Positions *line, ShapeBuilder *builder, const Lineariser *lineariser,
                      const Element *element, const Positions *points)
{
    const size_t count = points->count;
    switch (element->name->tag) {
    case TAG_ARC:
        return count >= 3 && count % 2 && curve_arcs(line, lineariser, points->items, count);
    case TAG_CIRCLE:
        return count == 3 && curve_circle(line, lineariser, points->items);
    case TAG_GEODESIC:
        return count >= 2 && curve_geodesics(line, lineariser, points->items, count);
    case TAG_SPLINE:
        return count >= 2 && add_spline(line, lineariser, element, points);
    case TAG_BULGE_ARC:
        return count >= 2 && add_bulge_arcs(line, lineariser, element, points);
    default:
        return count == 1 && add_center_arc(line, builder, lineariser, element, points->items);
    }
}

Geometry *shape_of_segment(ShapeBuilder *builder, const Element *element, GmlScope scope,
                           const Positions *points)
{
    Geometry *geometry = geometry_new(builder->arena, GEOMETRY_LINE_STRING);
    const Lineariser lineariser = shape_lineariser(builder, scope);
    if (linearise(&geometry->positions, builder, &lineariser, element, points)) {
        check_arc_count(builder, element, points->count);
        if (element->name->tag == TAG_CENTER_ARC)
            joints_note_arc(builder, geometry, points->items);
        return geometry;
    }
    if (builder->unsupported)
        return NULL;
    shape_fail(builder, element,
               "the %zu position(s) and parameters of a %s give no curve, or one of more than %d points",
               points->count, element->name->local, MAX_CURVE_POINTS);
    return NULL;
}
