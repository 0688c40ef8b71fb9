/* Measures along a line in a plane of metres, and cuts points and parallel pieces from it. */
#include "derive/course.h"

#include "geometry/chain.h"

#include <math.h>

/* 1 + the cosine of the angle by which the line turns. Below this (over 120 degrees) a corner is sharp. */
#define SHARP_OPENING 0.5

static double distance_between(Vector a, Vector b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

Geometry *derivation_join_lines(Derivation *derivation, const Geometries *lines)
{
    const Crs *crs = derivation->result.crs;
    return chain_join(derivation->arena, lines, JOINT_GAP / (crs ? crs->metres : 1));
}

bool derivation_find_line(CrsGeometry *shape, Derivation *derivation, const ObjectFacts *facts)
{
    Geometries pieces = {0};
    bool has_z = true;
    for (size_t i = 0; i < facts->list.count; i++) {
        const ObjectFact *fact = &facts->list.items[i];
        if (fact->kind != FACT_GEOMETRY ||
            !facts_find_geometry(shape, derivation->store, derivation->arena, fact->text) ||
            !derivation_adopt(derivation, shape))
            continue;
        Geometry *geometry = shape->geometry;
        has_z &= shape->has_z;
        if (geometry->type == GEOMETRY_LINE_STRING && geometry->positions.count)
            ARRAY_PUSH(derivation->arena, pieces, geometry);
        for (size_t j = 0; j < geometry->parts.count && geometry->type == GEOMETRY_MULTI_LINE_STRING; j++)
            ARRAY_PUSH(derivation->arena, pieces, geometry->parts.items[j]);
    }
    if (pieces.count == 0)
        return false;
    *shape = (CrsGeometry){derivation_join_lines(derivation, &pieces), has_z, derivation->result.crs};
    return shape->geometry->type == GEOMETRY_LINE_STRING;
}

bool course_make(Course *course, Derivation *derivation, const CrsGeometry *shape, Text name)
{
    const Positions *line = &shape->geometry->positions;
    *course = (Course){.has_z = shape->has_z};
    if (!plane_around(&course->plane, derivation, &line->items[0]))
        return false;
    course->points = arena_alloc(derivation->arena, line->count * sizeof(Vector));
    course->distances = arena_alloc(derivation->arena, line->count * sizeof(double));
    double total = 0;
    for (size_t i = 0; i < line->count; i++) {
        const Vector point = plane_from_crs(&course->plane, &line->items[i]);
        const double step = course->count ? distance_between(point, course->points[course->count - 1]) : 0;
        if (course->count && step == 0)
            continue;
        course->points[course->count] = point;
        total += step;
        course->distances[course->count++] = total;
    }
    if (course->count >= 2 && isfinite(total))
        return true;
    derivation_fail(derivation, "the line of %.*s has no length", TEXT_SHOWN(name));
    return false;
}

double course_length(const Course *course)
{
    return course->distances[course->count - 1];
}

/* The index of the point that starts the piece of line at that distance. */
static size_t piece_at(const Course *course, double distance)
{
    size_t index = 0;
    while (index + 2 < course->count && course->distances[index + 1] <= distance)
        index++;
    return index;
}

static Vector right_of(const Course *course, size_t piece)
{
    const Vector a = course->points[piece], b = course->points[piece + 1];
    const double length = distance_between(a, b);
    return (Vector){(b.y - a.y) / length, (a.x - b.x) / length, 0};
}

static void add_point(Geometry *geometry, Derivation *derivation, const Course *course, Vector point,
                      Vector right, const CoursePlace *at)
{
    const Vector moved = {point.x + right.x * at->offset, point.y + right.y * at->offset,
                          point.z + at->height};
    ARRAY_PUSH(derivation->arena, geometry->positions,
               plane_to_crs(&course->plane, derivation, moved, course->has_z));
}

static void add_on_piece(Geometry *geometry, Derivation *derivation, const Course *course, size_t piece,
                         const CoursePlace *at)
{
    const Vector a = course->points[piece], b = course->points[piece + 1];
    const double part = (at->distance - course->distances[piece]) / distance_between(a, b);
    const Vector point = {a.x + (b.x - a.x) * part, a.y + (b.y - a.y) * part, a.z + (b.z - a.z) * part};
    add_point(geometry, derivation, course, point, right_of(course, piece), at);
}

/* Adds the point where the offset lines of two pieces meet. At a sharp corner that would lie far out, so the
 * corner is cut off with two points. */
static void add_corner(Geometry *line, Derivation *derivation, const Course *course, size_t index,
                       const CoursePlace *at)
{
    const Vector before = right_of(course, index - 1), after = right_of(course, index);
    const double opening = 1 + before.x * after.x + before.y * after.y;
    if (opening < SHARP_OPENING && at->offset != 0) {
        add_point(line, derivation, course, course->points[index], before, at);
        add_point(line, derivation, course, course->points[index], after, at);
    } else {
        const double scale = 1 / fmax(opening, SHARP_OPENING);
        add_point(line, derivation, course, course->points[index],
                  (Vector){(before.x + after.x) * scale, (before.y + after.y) * scale, 0}, at);
    }
}

Geometry *course_cut(const Course *course, Derivation *derivation, CoursePlace from, CoursePlace to)
{
    if (from.distance > to.distance) {
        Geometry *line = course_cut(course, derivation, to, from);
        geometry_reverse(line);
        return line;
    }
    const bool is_point = from.distance == to.distance && from.offset == to.offset;
    Geometry *geometry = geometry_new(derivation->arena, is_point ? GEOMETRY_POINT : GEOMETRY_LINE_STRING);
    size_t piece = piece_at(course, from.distance);
    add_on_piece(geometry, derivation, course, piece, &from);
    while (piece + 2 < course->count && course->distances[piece + 1] < to.distance) {
        piece++;
        const double part = (course->distances[piece] - from.distance) / (to.distance - from.distance);
        const CoursePlace between = {.offset = from.offset + (to.offset - from.offset) * part,
                                     .height = from.height + (to.height - from.height) * part};
        add_corner(geometry, derivation, course, piece, &between);
    }
    if (!is_point)
        add_on_piece(geometry, derivation, course, piece, &to);
    return geometry;
}
