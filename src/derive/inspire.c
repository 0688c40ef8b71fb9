/* Draws an object that INSPIRE places on a network. Positions are distances along the element's line, seen
 * from above, and an offset is positive to the right. */
#include "derive/inspire.h"

#include "derive/course.h"

#include <math.h>

/* A position may lie beyond its line by so many metres, and by this share of the line's length. It may be
 * rounded, or measured with heights or in another CRS. */
#define POSITION_SLACK 1.0
#define LENGTH_SLACK 0.005

static bool find_element(ObjectFacts *element, Derivation *derivation, Text target)
{
    const Text path = facts_path_of(derivation->store, target);
    if (facts_find(element, derivation->store, derivation->arena, path))
        return true;
    derivation_fail(
        derivation,
        "the network element \"%.*s\" is not in the data, or has no place (--shared-ids joins several files)",
        TEXT_SHOWN(target));
    return false;
}

/* Sets of sequences could repeat a long line any number of times. */
static bool add_part(Geometries *parts, Derivation *derivation, Geometry *part)
{
    size_t counts[2] = {0, 0};
    geometry_count_positions(counts, part);
    const size_t positions = counts[POSITIONS_WITH_Z] + counts[POSITIONS_WITHOUT_Z];
    if (positions > derivation->budget)
        return derivation_fail(derivation, "it would have more than %d points", MAX_CURVE_POINTS);
    derivation->budget -= positions;
    ARRAY_PUSH(derivation->arena, *parts, part);
    return true;
}

static bool add_directed_link(Geometries *pieces, Derivation *derivation, const ObjectFact *fact)
{
    ObjectFacts link;
    CrsGeometry shape;
    if (!find_element(&link, derivation, fact->text))
        return false;
    if (isnan(fact->number))
        return derivation_fail(derivation, "the direction of the link %.*s is neither + nor -",
                               TEXT_SHOWN(link.path));
    if (!derivation_find_line(&shape, derivation, &link))
        return derivation_fail(derivation, "the link %.*s has no unbroken line", TEXT_SHOWN(link.path));
    if (fact->number < 0)
        geometry_reverse(shape.geometry);
    return add_part(pieces, derivation, shape.geometry);
}

/* The lines are joined only where one ends at the start of the next. Turning one round to make it fit would
 * move every position along the sequence. */
static Geometry *join_in_order(Derivation *derivation, const Geometries *pieces)
{
    Geometry *lines = geometry_new(derivation->arena, GEOMETRY_MULTI_LINE_STRING);
    Geometry *line = NULL;
    for (size_t i = 0; i < pieces->count; i++) {
        const Positions *next = &pieces->items[i]->positions;
        TangentPlane plane;
        if (!plane_around(&plane, derivation, &next->items[0]))
            return NULL;
        const Vector end = line ? plane_from_crs(&plane, &line->positions.items[line->positions.count - 1])
                                : (Vector){INFINITY, 0, 0};
        const double gap = hypot(end.x, end.y);
        if (!line || gap > JOINT_GAP) {
            line = pieces->items[i];
            ARRAY_PUSH(derivation->arena, lines->parts, line);
            continue;
        }
        for (size_t j = gap > 0 ? 0 : 1; j < next->count; j++)
            ARRAY_PUSH(derivation->arena, line->positions, next->items[j]);
    }
    return lines->parts.count == 1 ? line : lines;
}

static bool add_sequence(Geometries *parts, Derivation *derivation, const ObjectFacts *sequence)
{
    Geometries pieces = {0};
    for (size_t i = 0; i < sequence->list.count; i++)
        if (sequence->list.items[i].kind == FACT_DIRECTED_LINK &&
            !add_directed_link(&pieces, derivation, &sequence->list.items[i]))
            return false;
    Geometry *line = join_in_order(derivation, &pieces);
    if (!line)
        return false;
    if (line->type != GEOMETRY_LINE_STRING)
        derivation_doubt(derivation, "the links of %.*s do not meet in their order and directions",
                         TEXT_SHOWN(sequence->path));
    ARRAY_PUSH(derivation->arena, *parts, line);
    return true;
}

static bool add_own_geometries(Geometries *parts, Derivation *derivation, const ObjectFacts *element)
{
    const size_t before = parts->count;
    for (size_t i = 0; i < element->list.count; i++) {
        const ObjectFact *fact = &element->list.items[i];
        CrsGeometry shape;
        if (fact->kind != FACT_GEOMETRY ||
            !facts_find_geometry(&shape, derivation->store, derivation->arena, fact->text) ||
            !geometry_first_position(shape.geometry))
            continue;
        if (!derivation_adopt(derivation, &shape) || !add_part(parts, derivation, shape.geometry))
            return false;
    }
    return parts->count > before ||
           derivation_fail(derivation, "the network element %.*s has no geometry", TEXT_SHOWN(element->path));
}

/* Adds all of a node, link, area, sequence or set. A set holds no sets, so this cannot go round in a circle.
 */
static bool add_element(Geometries *parts, Derivation *derivation, const ObjectFacts *element, bool in_set)
{
    if (fact_of(element, FACT_GEOMETRY).kind != FACT_NONE)
        return add_own_geometries(parts, derivation, element);
    if (fact_of(element, FACT_DIRECTED_LINK).kind != FACT_NONE)
        return add_sequence(parts, derivation, element);
    if (in_set || fact_of(element, FACT_SET_MEMBER).kind == FACT_NONE)
        return derivation_fail(derivation, "%.*s is neither a link nor a sequence of links",
                               TEXT_SHOWN(element->path));
    for (size_t i = 0; i < element->list.count; i++) {
        ObjectFacts member;
        if (element->list.items[i].kind == FACT_SET_MEMBER &&
            !(find_element(&member, derivation, element->list.items[i].text) &&
              add_element(parts, derivation, &member, true)))
            return false;
    }
    return true;
}

/* Turns a position into a distance along the course. They differ in degrees and in Web Mercator, where a
 * plane around one end would be wrong by 10 m after 10 km. */
static bool measure(double *distance, Derivation *derivation, const Course *course, double position,
                    Text name)
{
    double length = 0;
    if (isnan(position))
        return derivation_fail(derivation,
                               "a position along %.*s is missing, or is no length with a known unit",
                               TEXT_SHOWN(name));
    *distance = 0;
    for (size_t i = 1; i < course->count; i++) {
        const double flat = course->distances[i] - course->distances[i - 1];
        const double step =
            plane_metres_between(&course->plane, derivation, course->points[i - 1], course->points[i]);
        if (position > length)
            *distance = course->distances[i - 1] + flat * fmin(1, (position - length) / step);
        length += step;
    }
    if (position < -POSITION_SLACK || position > length * (1 + LENGTH_SLACK) + POSITION_SLACK)
        return derivation_fail(derivation, "the position %.0f m is not on %.*s, which is %.0f m long",
                               position, TEXT_SHOWN(name), length);
    return true;
}

/* `reference` is followed by the facts about its positions, up to `end`. */
static bool add_piece(Geometries *parts, Derivation *derivation, const ObjectFacts *element,
                      const ObjectFact *reference, const ObjectFact *end)
{
    double from = NAN, to = NAN, offset = 0;
    for (const ObjectFact *fact = reference + 1;
         fact < end && fact->kind >= FACT_FROM_POSITION && fact->kind <= FACT_SIDE_OFFSET; fact++) {
        if (fact->kind == FACT_FROM_POSITION)
            from = fact->number;
        else if (fact->kind == FACT_TO_POSITION)
            to = fact->number;
        else
            offset = fact->number;
    }
    if (!isfinite(offset))
        return derivation_fail(derivation, "its offset is no length with a known unit");
    Geometries lines = {0};
    if (!add_element(&lines, derivation, element, false))
        return false;
    Geometry *line = lines.count == 1 ? lines.items[0] : NULL;
    if (line && line->type == GEOMETRY_MULTI_LINE_STRING && line->parts.count == 1)
        line = line->parts.items[0];
    if (!line || line->type != GEOMETRY_LINE_STRING)
        return derivation_fail(derivation, "%.*s is no unbroken line, so nothing can be measured along it",
                               TEXT_SHOWN(element->path));
    Course course;
    CoursePlace start = {.offset = offset}, stop = start;
    if (!course_make(&course, derivation, &(CrsGeometry){line, geometry_has_z(line), derivation->result.crs},
                     element->path) ||
        !measure(&start.distance, derivation, &course, from, element->path) ||
        !measure(&stop.distance, derivation, &course, to, element->path))
        return false;
    ARRAY_PUSH(derivation->arena, *parts, course_cut(&course, derivation, start, stop));
    return true;
}

/* One part stays as it is, parts of one type make its multi type, and others a collection. */
static Geometry *combine(Arena *arena, const Geometries *parts)
{
    if (parts->count == 1)
        return parts->items[0];
    Geometry *all = geometry_new(arena, GEOMETRY_COLLECTION);
    for (size_t i = 0; i < parts->count; i++) {
        Geometry *part = parts->items[i];
        if (part->type < GEOMETRY_MULTI_POINT)
            ARRAY_PUSH(arena, all->parts, part);
        for (size_t j = 0; j < part->parts.count && part->type >= GEOMETRY_MULTI_POINT; j++)
            ARRAY_PUSH(arena, all->parts, part->parts.items[j]);
    }
    const GeometryType type = all->parts.count ? all->parts.items[0]->type : GEOMETRY_COLLECTION;
    if (type >= GEOMETRY_MULTI_POINT)
        return all;
    for (size_t i = 0; i < all->parts.count; i++)
        if (all->parts.items[i]->type != type)
            return all;
    all->type = (GeometryType)(type + GEOMETRY_MULTI_POINT);
    return all;
}

bool derive_from_network(Derivation *derivation, const ObjectFacts *object)
{
    Geometries parts = {0};
    const ObjectFact *end = object->list.items + object->list.count;
    for (const ObjectFact *fact = object->list.items; fact < end; fact++) {
        ObjectFacts element;
        if (fact->kind != FACT_WHOLE_ELEMENT && fact->kind != FACT_ELEMENT_PIECE)
            continue;
        if (!find_element(&element, derivation, fact->text))
            return false;
        const bool added = fact->kind == FACT_ELEMENT_PIECE
                               ? add_piece(&parts, derivation, &element, fact, end)
                               : add_element(&parts, derivation, &element, false);
        if (!added)
            return false;
    }
    /* With no reference, it is a sequence or a set itself. */
    if (parts.count == 0 && !add_element(&parts, derivation, object, false))
        return false;
    derivation->result.geometry = combine(derivation->arena, &parts);
    derivation->result.has_z = geometry_has_z(derivation->result.geometry);
    return true;
}
