/* Derives points and lines for objects that are located by stations, that is, by distances along a section of
 * the network. */
#include "derive/derivation.h"
#include "geometry/chain.h"

#include <math.h>

/* Stations and lengths are rounded to metres, so a station may lie this far beyond its section. */
#define STATION_SLACK 1.0
/* Two pieces of a stretch are joined if their ends are at most this many metres apart. */
#define JOINT_GAP 0.01
/* 1 + the cosine of the angle by which the line turns. Below this (over 120 degrees) a corner is sharp. */
#define SHARP_OPENING 0.5

/* A section's line, in a plane and in the direction of its stations. */
typedef struct Section {
    Text path;
    TangentPlane plane;
    bool has_z;
    Vector *points;
    double *distances; /* along the line */
    size_t count;
    double length; /* in metres, as stated if it is; the stations run from 0 to this */
} Section;

typedef struct Station {
    Text section;
    double station;
    double offset; /* to the right */
    double height;
} Station;

static double distance_between(Vector a, Vector b)
{
    return hypot(a.x - b.x, a.y - b.y);
}

/* A line may be drawn in either direction, so its ends are compared with the section's Nullpunkte. */
static bool is_drawn_backwards(Derivation *derivation, const ObjectFacts *facts, const TangentPlane *plane,
                               const Positions *line)
{
    const Vector first = plane_from_crs(plane, &line->items[0]);
    const Vector last = plane_from_crs(plane, &line->items[line->count - 1]);
    double forwards = 0;
    for (FactKind end = FACT_START; end <= FACT_END; end++) {
        CrsGeometry shape;
        if (!facts_find_shape_of(&shape, derivation->store, derivation->arena, fact_of(facts, end).text,
                                 GEOMETRY_POINT) ||
            !derivation_adopt(derivation, &shape))
            continue;
        const Vector point = plane_from_crs(plane, &shape.geometry->positions.items[0]);
        const double nearer_to_first = distance_between(point, last) - distance_between(point, first);
        forwards += end == FACT_START ? nearer_to_first : -nearer_to_first;
    }
    return forwards < -STATION_SLACK;
}

static bool find_line(CrsGeometry *shape, Derivation *derivation, const ObjectFacts *facts)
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
    const Crs *crs = derivation->result.crs;
    *shape = (CrsGeometry){chain_join(derivation->arena, &pieces, JOINT_GAP / (crs ? crs->metres : 1)), has_z,
                           crs};
    return shape->geometry->type == GEOMETRY_LINE_STRING;
}

static bool find_section(Section *section, Derivation *derivation, Text path)
{
    ObjectFacts facts;
    CrsGeometry shape;
    *section = (Section){.path = path};
    if (path.length == 0 || !facts_find(&facts, derivation->store, derivation->arena, path))
        return derivation_fail(derivation,
                               "its section is not in the data (--shared-ids joins several files)");
    if (!find_line(&shape, derivation, &facts))
        return derivation_fail(derivation, "its section %.*s has no unbroken line", TEXT_SHOWN(path));
    const Positions *line = &shape.geometry->positions;
    if (!plane_around(&section->plane, derivation, &line->items[0]))
        return false;
    if (is_drawn_backwards(derivation, &facts, &section->plane, line))
        geometry_reverse(shape.geometry);
    section->has_z = shape.has_z;
    section->points = arena_alloc(derivation->arena, line->count * sizeof(Vector));
    section->distances = arena_alloc(derivation->arena, line->count * sizeof(double));
    double total = 0;
    for (size_t i = 0; i < line->count; i++) {
        const Vector point = plane_from_crs(&section->plane, &line->items[i]);
        const double step = section->count ? distance_between(point, section->points[section->count - 1]) : 0;
        if (section->count && step == 0)
            continue;
        section->points[section->count] = point;
        total += step;
        section->distances[section->count++] = total;
    }
    const double stated = fact_of(&facts, FACT_LENGTH).number;
    section->length = stated > 0 ? stated : total;
    if (section->count < 2 || !isfinite(total))
        return derivation_fail(derivation, "its section %.*s has no length", TEXT_SHOWN(path));
    return true;
}

/* A line is never exactly as long as the road, so stations are stretched to fit it. */
static bool measure(double *distance, Derivation *derivation, const Section *section, double station)
{
    if (isnan(station))
        return derivation_fail(derivation, "a station is missing, or is no length");
    if (station < -STATION_SLACK || station > section->length + STATION_SLACK)
        return derivation_fail(derivation, "the station %.0f m is not on %.*s, which is %.0f m long", station,
                               TEXT_SHOWN(section->path), section->length);
    *distance = fmin(1, fmax(0, station / section->length)) * section->distances[section->count - 1];
    return true;
}

/* The index of the point that starts the piece of line at that distance. */
static size_t piece_at(const Section *section, double distance)
{
    size_t index = 0;
    while (index + 2 < section->count && section->distances[index + 1] <= distance)
        index++;
    return index;
}

static Vector right_of(const Section *section, size_t piece)
{
    const Vector a = section->points[piece], b = section->points[piece + 1];
    const double length = distance_between(a, b);
    return (Vector){(b.y - a.y) / length, (a.x - b.x) / length, 0};
}

static void add_point(Geometry *geometry, Derivation *derivation, const Section *section, Vector point,
                      Vector right, const Station *at)
{
    const Vector moved = {point.x + right.x * at->offset, point.y + right.y * at->offset,
                          point.z + at->height};
    ARRAY_PUSH(derivation->arena, geometry->positions,
               plane_to_crs(&section->plane, derivation, moved, section->has_z));
}

static void add_on_piece(Geometry *geometry, Derivation *derivation, const Section *section, size_t piece,
                         double distance, const Station *at)
{
    const Vector a = section->points[piece], b = section->points[piece + 1];
    const double part = (distance - section->distances[piece]) / distance_between(a, b);
    const Vector point = {a.x + (b.x - a.x) * part, a.y + (b.y - a.y) * part, a.z + (b.z - a.z) * part};
    add_point(geometry, derivation, section, point, right_of(section, piece), at);
}

/* Adds the point where the offset lines of two pieces meet. At a sharp corner that would lie far out, so the
 * corner is cut off with two points. */
static void add_corner(Geometry *line, Derivation *derivation, const Section *section, size_t index,
                       const Station *at)
{
    const Vector before = right_of(section, index - 1), after = right_of(section, index);
    const double opening = 1 + before.x * after.x + before.y * after.y;
    if (opening < SHARP_OPENING && at->offset != 0) {
        add_point(line, derivation, section, section->points[index], before, at);
        add_point(line, derivation, section, section->points[index], after, at);
    } else {
        const double scale = 1 / fmax(opening, SHARP_OPENING);
        add_point(line, derivation, section, section->points[index],
                  (Vector){(before.x + after.x) * scale, (before.y + after.y) * scale, 0}, at);
    }
}

static Geometry *cut(Derivation *derivation, const Station *from, const Station *to)
{
    Section section;
    double start = 0, end = 0;
    if (!find_section(&section, derivation, from->section) || section.count < 2 ||
        !measure(&start, derivation, &section, from->station) ||
        !measure(&end, derivation, &section, to->station))
        return NULL;
    if (start > end) {
        Geometry *line = cut(derivation, to, from);
        if (line)
            geometry_reverse(line);
        return line;
    }
    Geometry *geometry =
        geometry_new(derivation->arena, start == end ? GEOMETRY_POINT : GEOMETRY_LINE_STRING);
    size_t piece = piece_at(&section, start);
    add_on_piece(geometry, derivation, &section, piece, start, from);
    while (piece + 2 < section.count && section.distances[piece + 1] < end) {
        piece++;
        const double part = (section.distances[piece] - start) / (end - start);
        const Station between = {.offset = from->offset + (to->offset - from->offset) * part,
                                 .height = from->height + (to->height - from->height) * part};
        add_corner(geometry, derivation, &section, piece, &between);
    }
    if (start < end)
        add_on_piece(geometry, derivation, &section, piece, end, to);
    return geometry;
}

/* The place whose facts follow `index`. A stretch may name the section for both of its ends. */
static Station station_at(const ObjectFacts *facts, size_t index)
{
    Station at = {fact_of(facts, FACT_SECTION).text, NAN, 0, 0};
    for (size_t i = index + 1; i < facts->list.count; i++) {
        const ObjectFact *fact = &facts->list.items[i];
        if (fact->kind == FACT_STATION)
            at.station = fact->number;
        else if (fact->kind == FACT_OFFSET)
            at.offset = fact->number;
        else if (fact->kind == FACT_HEIGHT)
            at.height = fact->number;
        else if (fact->kind == FACT_SECTION)
            at.section = fact->text;
        else
            break;
    }
    return at;
}

static bool add_between(Geometries *parts, Derivation *derivation, Station *from, Station *to)
{
    if (!derivation_resolve_symbol(derivation, &from->section) ||
        !derivation_resolve_symbol(derivation, &to->section))
        return false;
    if (!text_equal(from->section, to->section))
        return derivation_fail(derivation, "a stretch begins and ends on different sections");
    if (!isfinite(from->offset + from->height + to->offset + to->height))
        return derivation_fail(derivation, "a distance from the axis or the surface is no length");
    Geometry *geometry = cut(derivation, from, to);
    if (geometry)
        ARRAY_PUSH(derivation->arena, *parts, geometry);
    return geometry != NULL;
}

static bool collect(Geometries *parts, Derivation *derivation, const ObjectFacts *facts);

static bool add_stretch(Geometries *parts, Derivation *derivation, Text path)
{
    ObjectFacts facts;
    CrsGeometry shape;
    if (!derivation_resolve_symbol(derivation, &path) || !derivation_may_visit(derivation, path))
        return !derivation->problem;
    if (!facts_find(&facts, derivation->store, derivation->arena, path))
        return derivation_fail(derivation, "its part %.*s is not in the data, or has no place",
                               TEXT_SHOWN(path));
    /* An area of the network may hold whole sections. */
    if (find_line(&shape, derivation, &facts)) {
        ARRAY_PUSH(derivation->arena, *parts, shape.geometry);
        return true;
    }
    const size_t before = parts->count;
    derivation->depth++;
    const bool collected = collect(parts, derivation, &facts);
    derivation->depth--;
    if (!collected)
        return false;
    if (parts->count == before && fact_of(&facts, FACT_STRETCH).kind == FACT_NONE)
        return derivation_fail(derivation, "its part %.*s has no place", TEXT_SHOWN(path));
    return true;
}

static bool collect(Geometries *parts, Derivation *derivation, const ObjectFacts *facts)
{
    Station from = {.station = NAN}, to = {.station = NAN};
    bool has_ends = false;
    for (size_t i = 0; i < facts->list.count; i++) {
        const ObjectFact *fact = &facts->list.items[i];
        if (fact->kind == FACT_PLACE) {
            Station at = station_at(facts, i);
            if (!add_between(parts, derivation, &at, &at))
                return false;
        } else if (fact->kind == FACT_PLACE_FROM) {
            from = station_at(facts, i);
            has_ends = true;
        } else if (fact->kind == FACT_PLACE_TO) {
            to = station_at(facts, i);
            has_ends = true;
        } else if (fact->kind == FACT_STRETCH && !add_stretch(parts, derivation, fact->text)) {
            return false;
        }
    }
    return !has_ends || add_between(parts, derivation, &from, &to);
}

static Geometry *join(Derivation *derivation, const Geometries *parts)
{
    size_t points = 0;
    for (size_t i = 0; i < parts->count; i++)
        if (parts->items[i]->type == GEOMETRY_POINT)
            points++;
    if (parts->count == 1)
        return parts->items[0];
    const Crs *crs = derivation->result.crs;
    if (points == 0)
        return chain_join(derivation->arena, parts, JOINT_GAP / (crs ? crs->metres : 1));
    Geometry *all =
        geometry_new(derivation->arena, points == parts->count ? GEOMETRY_MULTI_POINT : GEOMETRY_COLLECTION);
    all->parts = *parts;
    return all;
}

bool derive_from_stations(Derivation *derivation, const ObjectFacts *object)
{
    Geometries parts = {0};
    derivation_may_visit(derivation, object->path);
    if (!collect(&parts, derivation, object) || parts.count == 0)
        return false;
    size_t counts[2] = {0, 0};
    derivation->result.geometry = join(derivation, &parts);
    geometry_count_positions(counts, derivation->result.geometry);
    derivation->result.has_z = counts[POSITIONS_WITHOUT_Z] == 0;
    return true;
}
