/* Follows the positions of an OKSTRA object down to stations, that is, to distances along sections of the
 * network. A reference may lead to several versions of a section or stretch. Only those count that are valid
 * in the object's time. */
#include "derive/spans.h"

#include <inttypes.h>

#define SHARED_IDS_HINT " (--shared-ids joins several files)"

typedef ARRAY(const ObjectFacts *) Versions;

typedef struct Locator {
    Derivation *derivation;
    Spans spans;
    Text untimely_part; /* one that was left out because of its own dates */
    Text untimely_section;
} Locator;

/* One end of a span, and the facts that name its section. */
typedef struct SpanEnd {
    Station at;
    const ObjectFacts *holder;
} SpanEnd;

/* The kinds of fact that give a place. */
typedef struct PlaceKinds {
    FactKind station;
    FactKind offset;
    FactKind height;
    FactKind point; /* an object that has the place */
} PlaceKinds;

static const PlaceKinds own_place = {FACT_STATION, FACT_OFFSET, FACT_HEIGHT, FACT_PLACE};
static const PlaceKinds first_place = {FACT_FROM_STATION, FACT_FROM_OFFSET, FACT_FROM_HEIGHT,
                                       FACT_PLACE_FROM};
static const PlaceKinds last_place = {FACT_TO_STATION, FACT_TO_OFFSET, FACT_TO_HEIGHT, FACT_PLACE_TO};

static bool has(const ObjectFacts *facts, FactKind kind)
{
    return fact_of(facts, kind).kind != FACT_NONE;
}

/* A date that cannot be read leaves that end of the time open, which may lead to the wrong version. */
static void check_dates(Derivation *derivation, const ObjectFacts *facts)
{
    for (FactKind kind = FACT_VALID_FROM; kind <= FACT_VALID_UNTIL; kind++)
        if (has(facts, kind) && isnan(fact_of(facts, kind).number))
            derivation_doubt(derivation, "the %s of %.*s is no date, and is not looked at",
                             kind == FACT_VALID_FROM ? "gueltig_von" : "gueltig_bis",
                             TEXT_SHOWN(facts->path));
}

/* NULL if it is not in the data. */
static const ObjectFacts *find(Derivation *derivation, Text path)
{
    ObjectFacts *facts = ARENA_NEW(derivation->arena, ObjectFacts);
    if (!facts_find(facts, derivation->store, derivation->arena, path))
        return NULL;
    check_dates(derivation, facts);
    return facts;
}

static bool contains(const Versions *versions, Text path)
{
    for (size_t i = 0; i < versions->count; i++)
        if (text_equal(versions->items[i]->path, path))
            return true;
    return false;
}

/* Adds what a path or a symbolic name stands for. False if nothing in the data does. */
static bool add_versions(Versions *versions, Derivation *derivation, Text target)
{
    const Paths paths = derivation_targets(derivation, target);
    bool found = false;
    for (size_t i = 0; i < paths.count && !context_failed(derivation->store->log.context); i++) {
        const ObjectFacts *facts = find(derivation, paths.items[i]);
        if (facts && !contains(versions, facts->path))
            ARRAY_PUSH(derivation->arena, *versions, facts);
        found |= facts != NULL;
    }
    return found;
}

static bool fail_for_section(Derivation *derivation, Text target)
{
    const Text name = symbol_in(target);
    if (name.data)
        return derivation_fail(derivation, "no section in the data is called %.*s" SHARED_IDS_HINT,
                               TEXT_SHOWN(name));
    return derivation_fail(derivation, "its section is not in the data" SHARED_IDS_HINT);
}

/* Keeps the versions that are valid at some time in the period. False if that does not decide between the
 * latest one and another. `target` is one of the references that led to them. */
static bool keep_timely(Versions *versions, Derivation *derivation, Period period, Text target)
{
    Versions timely = {0};
    const ObjectFacts *latest = NULL;
    for (size_t i = 0; i < versions->count; i++) {
        const ObjectFacts *version = versions->items[i];
        if (!periods_overlap(period, facts_period(version)))
            continue;
        ARRAY_PUSH(derivation->arena, timely, version);
        if (!latest || facts_period(version).from > facts_period(latest).from)
            latest = version;
    }
    *versions = timely;
    for (size_t i = 0; i < timely.count; i++) {
        const ObjectFacts *other = timely.items[i];
        if (other == latest || !periods_overlap(facts_period(other), facts_period(latest)))
            continue;
        if (symbol_in(target).data)
            return derivation_fail(derivation, "several sections are called %.*s in its time",
                                   TEXT_SHOWN(symbol_in(target)));
        return derivation_fail(derivation, "its sections %.*s and %.*s are both valid in its time",
                               TEXT_SHOWN(latest->path), TEXT_SHOWN(other->path));
    }
    return true;
}

/* The sections that the facts name. `missing` becomes a reference that leads to none, if there is one. */
static Versions sections_of(Text *missing, Derivation *derivation, const ObjectFacts *facts)
{
    Versions versions = {0};
    for (size_t i = 0; i < facts->list.count; i++) {
        const ObjectFact *fact = &facts->list.items[i];
        if (fact->kind == FACT_SECTION && !add_versions(&versions, derivation, fact->text))
            *missing = fact->text;
    }
    return versions;
}

/* Adds a span for each version of the section on which both ends lie. */
static bool add_between(Locator *locator, const SpanEnd *from, const SpanEnd *to, Period period)
{
    Derivation *derivation = locator->derivation;
    if (!has(from->holder, FACT_SECTION) || !has(to->holder, FACT_SECTION))
        return derivation_fail(derivation, "a station names no section");
    Text missing = NO_TEXT;
    const Versions starts = sections_of(&missing, derivation, from->holder);
    const Versions ends = to->holder == from->holder ? starts : sections_of(&missing, derivation, to->holder);
    if (starts.count == 0 || ends.count == 0)
        return fail_for_section(derivation, missing);
    Versions versions = {0};
    for (size_t i = 0; i < starts.count; i++)
        if (contains(&ends, starts.items[i]->path))
            ARRAY_PUSH(derivation->arena, versions, starts.items[i]);
    if (versions.count == 0)
        return derivation_fail(derivation, "a stretch begins and ends on different sections");
    const Text first = versions.items[0]->path;
    if (!keep_timely(&versions, derivation, period, fact_of(from->holder, FACT_SECTION).text))
        return false;
    if (versions.count == 0)
        locator->untimely_section = first;
    bool lasts = false;
    for (size_t i = 0; i < versions.count; i++) {
        const Period common = periods_intersect(period, facts_period(versions.items[i]));
        lasts |= common.until == period.until;
        ARRAY_PUSH(derivation->arena, locator->spans,
                   (Span){common, versions.items[i], from->at, to->at, .is_point = from == to});
    }
    if (missing.data && !lasts)
        derivation_doubt(derivation, "its section %.*s has ended, and another version is not in the data",
                         TEXT_SHOWN(first));
    return true;
}

static double number_or_zero(const ObjectFacts *facts, FactKind kind)
{
    return has(facts, kind) ? fact_of(facts, kind).number : 0;
}

/* The object that the facts of this kind lead to in the period. NULL, with a problem, unless there is one. */
static const ObjectFacts *find_point(Derivation *derivation, const ObjectFacts *facts, FactKind kind,
                                     Period period)
{
    const ObjectFacts *found = NULL;
    size_t count = 0;
    for (size_t i = 0; i < facts->list.count; i++) {
        const ObjectFacts *point =
            facts->list.items[i].kind == kind ? find(derivation, facts->list.items[i].text) : NULL;
        if (point && periods_overlap(period, facts_period(point))) {
            found = point;
            count++;
        }
    }
    if (count == 1)
        return found;
    derivation_fail(derivation, "%.*s has %s for one end of a stretch", TEXT_SHOWN(facts->path),
                    count ? "several places" : "no place");
    return NULL;
}

/* A place is a station in the facts themselves, or in a Strassenpunkt, or in that of a point object. */
static bool read_end(SpanEnd *end, Derivation *derivation, const ObjectFacts *facts, const PlaceKinds *kinds,
                     Period period)
{
    const ObjectFacts *holder = facts;
    if (has(facts, kinds->point) && !has(facts, kinds->station)) {
        holder = find_point(derivation, facts, kinds->point, period);
        kinds = &own_place;
        if (holder && has(holder, FACT_PLACE))
            holder = find_point(derivation, holder, FACT_PLACE, period);
        if (!holder)
            return false;
    }
    end->at = (Station){fact_of(holder, kinds->station).number, number_or_zero(holder, kinds->offset),
                        number_or_zero(holder, kinds->height)};
    /* A stretch may name the section for both of its ends. */
    end->holder = has(holder, FACT_SECTION) ? holder : facts;
    return true;
}

static bool has_place(const ObjectFacts *facts, const PlaceKinds *kinds)
{
    return has(facts, kinds->station) || has(facts, kinds->point);
}

/* Adds the points and lines that a part has of its own, as a section in an area of the network does. */
static void add_own_shapes(Locator *locator, const ObjectFacts *part, Period period)
{
    Derivation *derivation = locator->derivation;
    for (size_t i = 0; i < part->list.count; i++) {
        CrsGeometry shape;
        if (part->list.items[i].kind != FACT_GEOMETRY ||
            !facts_find_geometry(&shape, derivation->store, derivation->arena, part->list.items[i].text) ||
            !derivation_adopt(derivation, &shape))
            continue;
        const GeometryType type = shape.geometry->type;
        const bool is_multi = type == GEOMETRY_MULTI_POINT || type == GEOMETRY_MULTI_LINE_STRING;
        Geometry *const *pieces = is_multi ? shape.geometry->parts.items : &shape.geometry;
        for (size_t j = 0; j < (is_multi ? shape.geometry->parts.count : 1); j++)
            if (pieces[j]->positions.count)
                ARRAY_PUSH(derivation->arena, locator->spans, (Span){period, part, .own = pieces[j]});
    }
}

/* Two versions of a stretch may share a part, which then counts in the time of each. */
static bool may_visit(Derivation *derivation, Text path, Period period)
{
    const char *key = arena_printf(derivation->arena, "%" PRIu32 " %" PRIu32 " %.*s", period.from,
                                   period.until, (int)path.length, path.data);
    return derivation_may_visit(derivation, text_of(key));
}

static bool collect(Locator *locator, const ObjectFacts *facts, Period period);

static bool add_version_of_part(Locator *locator, const ObjectFacts *part, Period period)
{
    Derivation *derivation = locator->derivation;
    if (!may_visit(derivation, part->path, period))
        return !derivation->problem;
    const size_t before = locator->spans.count;
    add_own_shapes(locator, part, period);
    if (derivation->problem || locator->spans.count > before)
        return !derivation->problem;
    if (!facts_give_position(part))
        return derivation_fail(derivation, "its part %.*s has no place", TEXT_SHOWN(part->path));
    derivation->depth++;
    const bool collected = collect(locator, part, period);
    derivation->depth--;
    return collected;
}

static bool add_part(Locator *locator, Text target, Period period)
{
    Derivation *derivation = locator->derivation;
    Versions versions = {0};
    if (!add_versions(&versions, derivation, target)) {
        if (symbol_in(target).data)
            return fail_for_section(derivation, target);
        return derivation_fail(derivation, "its part %.*s is not in the data" SHARED_IDS_HINT,
                               TEXT_SHOWN(target));
    }
    if (!keep_timely(&versions, derivation, period, target))
        return false;
    if (versions.count == 0)
        locator->untimely_part = symbol_in(target).data ? symbol_in(target) : target;
    for (size_t i = 0; i < versions.count; i++)
        if (!add_version_of_part(locator, versions.items[i],
                                 periods_intersect(period, facts_period(versions.items[i]))))
            return false;
    return true;
}

static bool add_parts(Locator *locator, const ObjectFacts *facts, FactKind kind, Period period)
{
    for (size_t i = 0; i < facts->list.count; i++)
        if (facts->list.items[i].kind == kind && !add_part(locator, facts->list.items[i].text, period))
            return false;
    return true;
}

static bool collect(Locator *locator, const ObjectFacts *facts, Period period)
{
    Derivation *derivation = locator->derivation;
    SpanEnd from, to;
    if (!facts_give_stations(facts)) {
        if (has(facts, FACT_NODE))
            return add_parts(locator, facts, FACT_NODE, period);
        return derivation_fail(derivation, "its place is given by OpenLR or TMC, which need another map");
    }
    if (facts_are_a_place(facts) && !(read_end(&from, derivation, facts, &own_place, period) &&
                                      add_between(locator, &from, &from, period)))
        return false;
    if (!add_parts(locator, facts, FACT_PLACE, period) || !add_parts(locator, facts, FACT_STRETCH, period))
        return false;
    if (!has_place(facts, &first_place) && !has_place(facts, &last_place))
        return true;
    if (!has_place(facts, &first_place) || !has_place(facts, &last_place))
        return derivation_fail(derivation, "the stretch %.*s has only one end", TEXT_SHOWN(facts->path));
    return read_end(&from, derivation, facts, &first_place, period) &&
           read_end(&to, derivation, facts, &last_place, period) && add_between(locator, &from, &to, period);
}

/* A reference under a name such as "hat_Geometrie" may turn out to lead to an object. */
static bool has_own_geometry(Derivation *derivation, const ObjectFacts *object)
{
    CrsGeometry shape;
    for (size_t i = 0; i < object->list.count; i++)
        if (object->list.items[i].kind == FACT_GEOMETRY &&
            facts_find_geometry(&shape, derivation->store, derivation->arena, object->list.items[i].text))
            return true;
    return false;
}

bool derive_from_stations(Derivation *derivation, const ObjectFacts *object)
{
    Locator locator = {derivation, .spans = {0}};
    if (!facts_give_position(object) || has_own_geometry(derivation, object))
        return false;
    check_dates(derivation, object);
    may_visit(derivation, object->path, facts_period(object));
    if (!collect(&locator, object, facts_period(object)))
        return false;
    const Text untimely = locator.untimely_section.data ? locator.untimely_section : locator.untimely_part;
    if (locator.spans.count == 0 && untimely.data)
        return derivation_fail(derivation, "it lies on %.*s, which is not valid in its time",
                               TEXT_SHOWN(untimely));
    if (locator.spans.count == 0)
        return derivation_fail(derivation, "its parts lead only to each other");
    if (locator.untimely_section.data)
        derivation_doubt(derivation, "it lacks what lies on %.*s, which is not valid in its time",
                         TEXT_SHOWN(untimely));
    return spans_draw(derivation, object, &locator.spans);
}
