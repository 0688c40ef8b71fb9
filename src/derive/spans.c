/* Makes one geometry of an object's spans. It keeps those of the object's last state, moves them sideways by
 * the distances that the object states, and joins them. */
#include "derive/spans.h"

#include "derive/course.h"

#include <math.h>

/* An object has not moved if its ends are at most this many metres from where they were. */
#define SAME_PLACE_METRES 1.0
/* Writers give a day from this one on, such as 9999-12-31, to what has no end. */
#define FIRST_ENDLESS_DAY 20990101U

/* NAN if the object has no such fact. Of a strip that gives its left and its right edge, this is the middle.
 */
static double mean_of(Derivation *derivation, const ObjectFacts *object, FactKind kind)
{
    double sum = 0;
    size_t count = 0;
    for (size_t i = 0; i < object->list.count; i++) {
        if (object->list.items[i].kind == kind) {
            sum += object->list.items[i].number;
            count++;
        }
    }
    if (isnan(sum))
        derivation_doubt(derivation, "its distance from the axis is no length, and is not applied");
    return count ? sum / (double)count : NAN;
}

static double first_number(double preferred, double other)
{
    return isnan(preferred) ? other : preferred;
}

static double span_length(const Span *span)
{
    return span->own || span->is_point ? 0 : fabs(span->to.station - span->from.station);
}

/* Distances are taken to be positive to the right. A writer that gives them no sign shows by a `Lage` on the
 * left. These codes mean the same side in the tables Lage, Lage_Durchlass and Lage_Leitung. */
static void check_side(Derivation *derivation, const ObjectFacts *object, double start, double end)
{
    static const char *const left[] = {"01", "02", "03", "95", NULL};
    static const char *const right[] = {"06", "07", "96", NULL};
    const Text side = fact_of(object, FACT_SIDE).text;
    if (start > 0 && end > 0 && text_is_one_of(side, left))
        derivation_doubt(derivation,
                         "its Lage is on the left, but its positive distance puts it on the right");
    if (start < 0 && end < 0 && text_is_one_of(side, right))
        derivation_doubt(derivation,
                         "its Lage is on the right, but its negative distance puts it on the left");
}

/* Inventory shares its stretches, which run along the axis, and says itself how far from the axis it lies. */
static void apply_distances(Derivation *derivation, const ObjectFacts *object, Spans *spans)
{
    /* The offset of an object that has a station of its own is already part of its span. */
    const bool has_station = fact_of(object, FACT_STATION).kind != FACT_NONE;
    const double overall = has_station ? NAN : mean_of(derivation, object, FACT_OFFSET);
    const double of_point = mean_of(derivation, object, FACT_POINT_DISTANCE);
    const double stated_end = first_number(mean_of(derivation, object, FACT_END_DISTANCE), overall);
    const double start = first_number(mean_of(derivation, object, FACT_START_DISTANCE), stated_end);
    const double end = first_number(stated_end, start);
    check_side(derivation, object, start, end);
    double total = 0, passed = 0;
    for (size_t i = 0; i < spans->count; i++)
        total += span_length(&spans->items[i]);
    for (size_t i = 0; i < spans->count; i++) {
        Span *span = &spans->items[i];
        if (span->is_point && !isnan(of_point)) {
            span->from.offset = span->to.offset = of_point;
        } else if (isnan(start)) {
            continue;
        } else if (span->own) {
            derivation_doubt(derivation, "its distance from the axis is not applied to the geometry of %.*s",
                             TEXT_SHOWN(span->carrier->path));
        } else if (span->is_point || !(total > 0)) {
            /* It crosses the road at one station, as a culvert does. */
            span->from.offset = start;
            span->to.offset = end;
        } else {
            span->from.offset = start + (end - start) * passed / total;
            passed += span_length(span);
            span->to.offset = start + (end - start) * passed / total;
        }
    }
}

static Geometry *draw(Derivation *derivation, const Span *span)
{
    return span->own ? span->own : section_cut(derivation, span);
}

static bool is_near(Derivation *derivation, const Position *a, const Position *b)
{
    TangentPlane plane;
    plane_around(&plane, derivation, a);
    const Vector step = plane_from_crs(&plane, b);
    return hypot(step.x, step.y) <= SAME_PLACE_METRES;
}

static bool is_among(Derivation *derivation, const Geometry *geometry, const Geometries *others)
{
    const Positions *own = &geometry->positions;
    for (size_t i = 0; i < others->count; i++) {
        const Positions *other = &others->items[i]->positions;
        if (is_near(derivation, &own->items[0], &other->items[0]) &&
            is_near(derivation, &own->items[own->count - 1], &other->items[other->count - 1]))
            return true;
    }
    return false;
}

static bool has_no_dates(const ObjectFacts *object)
{
    const Period period = facts_period(object);
    return period.from == ALL_TIME.from && period.until == ALL_TIME.until;
}

/* A place or a stretch without dates takes its time from the objects that lie on it, which get any warning.
 */
static bool borrows_time(const ObjectFacts *object)
{
    static const char *const stretches[] = {"Teilabschnitt", "Teilelement", "Strecke", "Netzbereich", NULL};
    return has_no_dates(object) &&
           (is_road_point(object->type) || text_is_one_of(text_of(object->type->name), stretches));
}

/* An object may outlive a version of its section. That is worth a warning only if it has moved with it. */
static void check_earlier(Derivation *derivation, const Spans *earlier, const Geometries *drawn)
{
    Context *context = derivation->store->log.context;
    for (size_t i = 0; i < earlier->count && !derivation->doubt && !context_failed(context); i++) {
        const Geometry *geometry = draw(derivation, &earlier->items[i]);
        derivation->doubt = NULL; /* What is doubtful about an earlier line does not concern the result. */
        if (!geometry || !is_among(derivation, geometry, drawn))
            derivation_doubt(derivation, "it shows only the last place, and the object lay elsewhere on %.*s",
                             TEXT_SHOWN(earlier->items[i].carrier->path));
    }
}

static bool outlives(const ObjectFacts *object, uint32_t day)
{
    return day < FIRST_ENDLESS_DAY && facts_period(object).until > day;
}

/* An object that outlives the section of its last place may since have moved, or be gone. */
static void check_ended(Derivation *derivation, const ObjectFacts *object, const Spans *last)
{
    for (size_t i = 0; i < last->count; i++) {
        const ObjectFacts *section = last->items[i].carrier;
        if (!outlives(object, facts_period(section).until))
            continue;
        if (has_no_dates(object))
            derivation->ended_section = section->path;
        else
            derivation_doubt(derivation, "it is still valid when %.*s, on which it lies, has ended",
                             TEXT_SHOWN(section->path));
    }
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

bool spans_draw(Derivation *derivation, const ObjectFacts *object, const Spans *spans)
{
    Period latest = spans->items[0].period;
    for (size_t i = 1; i < spans->count; i++)
        if (spans->items[i].period.from > latest.from)
            latest = spans->items[i].period;
    Spans last = {0}, earlier = {0};
    for (size_t i = 0; i < spans->count; i++) {
        const Period period = spans->items[i].period;
        Spans *list = period.from == latest.from || periods_overlap(period, latest) ? &last : &earlier;
        ARRAY_PUSH(derivation->arena, *list, spans->items[i]);
    }
    apply_distances(derivation, object, &last);
    apply_distances(derivation, object, &earlier);
    Geometries parts = {0};
    for (size_t i = 0; i < last.count; i++) {
        Geometry *geometry = draw(derivation, &last.items[i]);
        if (!geometry || context_failed(derivation->store->log.context))
            return false;
        ARRAY_PUSH(derivation->arena, parts, geometry);
    }
    if (!borrows_time(object)) {
        check_earlier(derivation, &earlier, &parts);
        check_ended(derivation, object, &last);
    }
    size_t counts[2] = {0, 0};
    derivation->result.geometry = join(derivation, &parts);
    geometry_count_positions(counts, derivation->result.geometry);
    derivation->result.has_z = counts[POSITIONS_WITHOUT_Z] == 0;
    return true;
}
