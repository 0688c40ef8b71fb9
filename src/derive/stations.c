/* Derives points and lines for objects that are located by stations, that is, by distances along a section of
 * the network. */
#include "derive/course.h"

#include <math.h>

/* Stations and lengths are rounded to metres, so a station may lie this far beyond its section. */
#define STATION_SLACK 1.0

/* A section's line, in a plane and in the direction of its stations. */
typedef struct Section {
    Text path;
    Course course;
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

static bool find_section(Section *section, Derivation *derivation, Text path)
{
    ObjectFacts facts;
    CrsGeometry shape;
    *section = (Section){.path = path};
    if (path.length == 0 || !facts_find(&facts, derivation->store, derivation->arena, path))
        return derivation_fail(derivation,
                               "its section is not in the data (--shared-ids joins several files)");
    if (!derivation_find_line(&shape, derivation, &facts))
        return derivation_fail(derivation, "its section %.*s has no unbroken line", TEXT_SHOWN(path));
    const Positions *line = &shape.geometry->positions;
    TangentPlane plane;
    if (!plane_around(&plane, derivation, &line->items[0]))
        return false;
    if (is_drawn_backwards(derivation, &facts, &plane, line))
        geometry_reverse(shape.geometry);
    if (!course_make(&section->course, derivation, &shape, path))
        return false;
    const double stated = fact_of(&facts, FACT_LENGTH).number;
    section->length = stated > 0 ? stated : course_length(&section->course);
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
    *distance = fmin(1, fmax(0, station / section->length)) * course_length(&section->course);
    return true;
}

static Geometry *cut(Derivation *derivation, const Station *from, const Station *to)
{
    Section section;
    double start = 0, end = 0;
    if (!find_section(&section, derivation, from->section) ||
        !measure(&start, derivation, &section, from->station) ||
        !measure(&end, derivation, &section, to->station))
        return NULL;
    return course_cut(&section.course, derivation, (CoursePlace){start, from->offset, from->height},
                      (CoursePlace){end, to->offset, to->height});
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
    if (derivation_find_line(&shape, derivation, &facts)) {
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
    if (points == 0)
        return derivation_join_lines(derivation, parts);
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
