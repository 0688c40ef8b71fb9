/* Turns stations into distances along the line of a section, and cuts a span from it. */
#include "derive/course.h"
#include "derive/spans.h"

#include <math.h>

/* Stations and lengths are rounded to metres, so a station may lie this far beyond its section. */
#define STATION_SLACK 1.0
/* A line may be a sketch of its road. But if one is this many times as long as the other, one is wrong. */
#define MAX_STRETCHING 2.0

typedef struct Section {
    Text path;
    Course course; /* in the direction of the stations */
    double length; /* in metres, as stated if it is; the stations run from 0 to this */
} Section;

/* The point of a Nullpunkt or Verbindungspunkt. A Nullpunkt with none is near enough to its junction's. */
static bool find_end(CrsGeometry *shape, Derivation *derivation, Text target, Period period)
{
    FactStore *store = derivation->store;
    const Paths paths = derivation_targets(derivation, target);
    for (size_t i = 0; i < paths.count; i++) {
        ObjectFacts point;
        if (!facts_find(&point, store, derivation->arena, paths.items[i]) ||
            (paths.count > 1 && !periods_overlap(period, facts_period(&point))))
            continue;
        if (facts_find_shape_of(shape, store, derivation->arena, point.path, GEOMETRY_POINT) ||
            facts_find_shape_of(shape, store, derivation->arena, fact_of(&point, FACT_JUNCTION).text,
                                GEOMETRY_POINT))
            return derivation_adopt(derivation, shape);
    }
    return false;
}

/* A line may be drawn in either direction, so its ends are compared with those of the section. */
static bool is_drawn_backwards(Derivation *derivation, const ObjectFacts *facts, const Course *course)
{
    const Vector first = course->points[0], last = course->points[course->count - 1];
    double forwards = 0;
    for (FactKind end = FACT_START; end <= FACT_END; end++) {
        CrsGeometry shape;
        if (!find_end(&shape, derivation, fact_of(facts, end).text, facts_period(facts)))
            continue;
        const Vector point = plane_from_crs(&course->plane, &shape.geometry->positions.items[0]);
        const double nearer_to_first =
            hypot(point.x - last.x, point.y - last.y) - hypot(point.x - first.x, point.y - first.y);
        forwards += end == FACT_START ? nearer_to_first : -nearer_to_first;
    }
    return forwards < -STATION_SLACK;
}

static double length_of(Derivation *derivation, const ObjectFacts *facts, double drawn)
{
    const ObjectFact stated = fact_of(facts, FACT_LENGTH);
    if (stated.kind != FACT_NONE && !(stated.number >= 0))
        derivation_doubt(derivation, "the Laenge of %.*s is no length, so that of its line is used",
                         TEXT_SHOWN(facts->path));
    if (!(stated.number > 0))
        return drawn;
    if (fmax(stated.number, drawn) > MAX_STRETCHING * fmin(stated.number, drawn) + STATION_SLACK)
        derivation_doubt(derivation, "%.*s is %.0f m long, but its line %.0f m", TEXT_SHOWN(facts->path),
                         stated.number, drawn);
    return stated.number;
}

static bool make_section(Section *section, Derivation *derivation, const ObjectFacts *facts)
{
    CrsGeometry shape;
    section->path = facts->path;
    if (!derivation_find_line(&shape, derivation, facts)) {
        derivation_fail(derivation, "its section %.*s has no unbroken line", TEXT_SHOWN(facts->path));
        return false;
    }
    if (!course_make(&section->course, derivation, &shape, facts->path))
        return false;
    section->length = length_of(derivation, facts, course_length(&section->course));
    if (!is_drawn_backwards(derivation, facts, &section->course))
        return true;
    geometry_reverse(shape.geometry);
    return course_make(&section->course, derivation, &shape, facts->path);
}

/* A line is never exactly as long as the road, so stations are stretched to fit it. */
static bool measure(CoursePlace *place, Derivation *derivation, const Section *section, Station at)
{
    if (isnan(at.station))
        return derivation_fail(derivation, "a station is missing, or is no length");
    if (!isfinite(at.offset + at.height))
        return derivation_fail(derivation, "a distance from the axis or the surface is no length");
    if (at.station < -STATION_SLACK || at.station > section->length + STATION_SLACK)
        return derivation_fail(derivation, "the station %.0f m is not on %.*s, which is %.0f m long",
                               at.station, TEXT_SHOWN(section->path), section->length);
    const double share = fmin(1, fmax(0, at.station / section->length));
    *place = (CoursePlace){share * course_length(&section->course), at.offset, at.height};
    return true;
}

Geometry *section_cut(Derivation *derivation, const Span *span)
{
    Section section;
    CoursePlace from = {0}, to = {0};
    if (!make_section(&section, derivation, span->carrier) ||
        !measure(&from, derivation, &section, span->from) || !measure(&to, derivation, &section, span->to))
        return NULL;
    return course_cut(&section.course, derivation, from, to);
}
