/* Derives the line of an Achse from its elements: straights, arcs, clothoids and Bloss curves. Each element
 * is fitted between its two main points. Its Richtung is not used, because programs disagree on whether that
 * is a bearing or an angle from east, and whether it is that of the tangent or of the chord. */
#include "derive/axis.h"

#include "base/memory.h"
#include "derive/course.h"

#include <math.h>

/* The codes of Elementtyp. */
#define ELEMENT_STRAIGHT "1"
#define ELEMENT_ARC "2"
#define ELEMENT_CLOTHOID "12"

typedef struct Axis {
    Derivation *derivation;
    Geometries pieces;
    double direction; /* at the end of the element before; NAN at first */
    double station;   /* there */
    Alignment gauge;  /* has no segments, but the rounding of the main points in metres */
    double misfit;    /* the most by which an element misses its end point */
    Text misfit_element;
} Axis;

/* OKSTRA's radius is positive to the right, and 0 on a straight. */
static double curvature(double radius)
{
    return isnan(radius) || radius == 0 ? 0 : -1 / radius;
}

static bool describe(AlignmentSegment *segment, Derivation *derivation, const ObjectFacts *element)
{
    const Text type = axis_type_code(derivation, element);
    *segment = (AlignmentSegment){.length = fact_of(element, FACT_LENGTH).number};
    if (!text_is(type, ELEMENT_STRAIGHT)) {
        segment->start_curvature = curvature(fact_of(element, FACT_START_RADIUS).number);
        segment->end_curvature = curvature(fact_of(element, FACT_END_RADIUS).number);
    }
    /* An arc may state only one of its two radii. */
    if (text_is(type, ELEMENT_ARC) && (segment->start_curvature == 0 || segment->end_curvature == 0))
        segment->start_curvature = segment->end_curvature = segment->start_curvature + segment->end_curvature;
    static const char *const known_types[] = {ELEMENT_STRAIGHT, ELEMENT_ARC, ELEMENT_CLOTHOID, NULL};
    /* Whatever its type is called, an element that states the same radius twice is a line or an arc. */
    const bool is_even =
        fact_of(element, FACT_START_RADIUS).number == fact_of(element, FACT_END_RADIUS).number;
    if (type.length == 0 || text_is_one_of(type, known_types) || is_even)
        return true;
    segment->transition = TRANSITION_BLOSS;
    if (map_get(&derivation->store->bloss_codes, type))
        return true;
    return derivation_fail(derivation,
                           "the element %.*s has the type %.*s, and is no line, arc, clothoid or Bloss curve",
                           TEXT_SHOWN(element->path), TEXT_SHOWN(type));
}

static bool find_point(Position *position, Derivation *derivation, const ObjectFacts *element, FactKind kind)
{
    CrsGeometry shape;
    if (!facts_find_shape_of(&shape, derivation->store, derivation->arena, fact_of(element, kind).text,
                             GEOMETRY_POINT))
        return derivation_fail(derivation, "a main point of the element %.*s is missing, or has no geometry",
                               TEXT_SHOWN(element->path));
    if (!derivation_adopt(derivation, &shape))
        return false;
    *position = shape.geometry->positions.items[0];
    position->length[2] = 0;
    return true;
}

/* Moves the inner points of the curve into place. The curve was computed from the origin eastwards and ends
 * at `reached`. It is rotated by `turn`, and what still separates its end from `wanted` is spread evenly
 * along it. */
static void lay(Axis *axis, const TangentPlane *plane, Positions *curve, Vector reached, Vector wanted,
                double turn)
{
    const double cosine = cos(turn), sine = sin(turn);
    const Vector misfit = {wanted.x - (reached.x * cosine - reached.y * sine),
                           wanted.y - (reached.x * sine + reached.y * cosine), 0};
    for (size_t i = 1; i + 1 < curve->count; i++) {
        const Vector point = position_value(&curve->items[i]);
        const double part = (double)i / (double)(curve->count - 1);
        const Vector laid = {point.x * cosine - point.y * sine + misfit.x * part,
                             point.x * sine + point.y * cosine + misfit.y * part, 0};
        curve->items[i] = plane_to_crs(plane, axis->derivation, laid, false);
    }
}

/* An element that states no station follows the one before. */
static void keep(Axis *axis, const ObjectFacts *facts, const TangentPlane *plane, AlignmentSegment segment,
                 Position end)
{
    Arena *arena = axis->derivation->arena;
    const double station = fact_of(facts, FACT_STATION).number;
    LaidElement *element = ARENA_NEW(arena, LaidElement);
    *element = (LaidElement){alignment_new(1), end};
    element->alignment.map = plane_map(plane);
    /* OKSTRA's heights are in metres, and those of all alignments are written in the unit of the CRS. */
    element->alignment.map.z_scale = 1 / alignment_crs_metres(axis->derivation->result.crs);
    element->alignment.start_distance = isnan(station) ? axis->station : station;
    alignment_append(arena, &element->alignment, segment);
    ARRAY_PUSH(arena, axis->derivation->elements, element);
    axis->station = alignment_end_distance(&element->alignment);
    axis->direction = alignment_segment_direction(&segment, segment.length);
}

static void note_rounding(Axis *axis, const TangentPlane *plane, const Position *point)
{
    const double metres = fmax(plane->east_metres, plane->north_metres);
    for (size_t i = 0; i < 2; i++)
        alignment_note_rounding(&axis->gauge.rounding.length, position_text(point, i), metres);
}

/* A plane in degrees distorts a long chord, so the true distance between the main points may fit instead. */
static void note_misfit(Axis *axis, const ObjectFacts *element, const TangentPlane *plane, Vector reached,
                        Vector wanted)
{
    const double chord = hypot(reached.x, reached.y);
    const double distance = plane_metres_between(plane, axis->derivation, (Vector){0, 0, 0}, wanted);
    const double misfit = fmin(fabs(chord - hypot(wanted.x, wanted.y)), fabs(chord - distance));
    if (misfit > axis->misfit) {
        axis->misfit = misfit;
        axis->misfit_element = element->path;
    }
}

/* The limits are those of alignment_check. False if the misfit is too wide for a line. */
static bool judge_misfit(const Axis *axis)
{
    if (axis->misfit <= alignment_slack(&axis->gauge))
        return true;
    const bool is_fatal = axis->misfit > ALIGNMENT_MAX_MISFIT;
    const char *cause = arena_printf(axis->derivation->arena,
                                     "the length and radii of the element %.*s miss its end point by %.*f cm",
                                     TEXT_SHOWN(axis->misfit_element), is_fatal ? 0 : 1, axis->misfit * 100);
    if (is_fatal)
        return derivation_fail(axis->derivation, "%s", cause);
    derivation_doubt(axis->derivation, "%s", cause);
    return true;
}

static bool add_element(Axis *axis, const ObjectFacts *element)
{
    Derivation *derivation = axis->derivation;
    AlignmentSegment segment;
    Position start = {0}, end = {0};
    TangentPlane plane;
    if (!describe(&segment, derivation, element) || !find_point(&start, derivation, element, FACT_START) ||
        !find_point(&end, derivation, element, FACT_END) || !plane_around(&plane, derivation, &start))
        return false;
    const Vector wanted = plane_from_crs(&plane, &end);
    const double chord = hypot(wanted.x, wanted.y);
    if (isnan(segment.length) && segment.start_curvature == 0 && segment.end_curvature == 0)
        segment.length = chord;
    Geometry *line = geometry_new(derivation->arena, GEOMETRY_LINE_STRING);
    const Lineariser in_metres = {derivation->arena, NULL, NULL, derivation->tolerance, &derivation->budget};
    Vector reached;
    if (!alignment_add(&line->positions, &reached, &in_metres, &segment))
        return derivation_fail(derivation, "the element %.*s has no usable length, or needs over %d points",
                               TEXT_SHOWN(element->path), MAX_CURVE_POINTS);
    note_rounding(axis, &plane, &start);
    note_rounding(axis, &plane, &end);
    note_misfit(axis, element, &plane, reached, wanted);
    if (line->positions.count < 2)
        return true;
    /* The chord gives the rotation. A full circle has none, so it continues the previous direction. */
    const bool closed = chord < ALIGNMENT_MAX_MISFIT && segment.length > 1;
    const double turn = closed ? axis->direction : atan2(wanted.y, wanted.x) - atan2(reached.y, reached.x);
    if (isnan(turn))
        return derivation_fail(derivation, "its first element is a full circle, which could lie on any side");
    lay(axis, &plane, &line->positions, reached, wanted, turn);
    line->positions.items[0] = start;
    line->positions.items[line->positions.count - 1] = end;
    segment.direction = turn;
    keep(axis, element, &plane, segment, end);
    ARRAY_PUSH(derivation->arena, axis->pieces, line);
    return true;
}

/* The metres between the nearest ends of two lines. */
static double gap_between(Derivation *derivation, const Positions *a, const Positions *b)
{
    const Position *const ends[] = {&a->items[0], &a->items[a->count - 1]};
    double gap = INFINITY;
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        TangentPlane plane;
        plane_around(&plane, derivation, ends[i]);
        const Vector first = plane_from_crs(&plane, &b->items[0]);
        const Vector last = plane_from_crs(&plane, &b->items[b->count - 1]);
        gap = fmin(gap, fmin(hypot(first.x, first.y), hypot(last.x, last.y)));
    }
    return gap;
}

/* Grows a group from the first line, by taking the nearest of the others again and again, because the data
 * may list the elements in any order. The longest step that this needs is the axis's gap. */
static double widest_gap(Derivation *derivation, const Geometries *lines)
{
    double *gaps =
        arena_alloc(derivation->arena, lines->count * sizeof *gaps); /* to the group; NAN within it */
    for (size_t i = 0; i < lines->count; i++)
        gaps[i] = INFINITY;
    double widest = 0;
    size_t newest = 0;
    for (size_t taken = 1; taken < lines->count && !context_failed(derivation->store->log.context); taken++) {
        const Positions *line = &lines->items[newest]->positions;
        gaps[newest] = NAN;
        for (size_t i = 0; i < lines->count; i++) {
            if (isnan(gaps[i]))
                continue;
            gaps[i] = fmin(gaps[i], gap_between(derivation, line, &lines->items[i]->positions));
            if (isnan(gaps[newest]) || gaps[i] < gaps[newest])
                newest = i;
        }
        widest = fmax(widest, gaps[newest]);
    }
    return widest;
}

bool derive_axis(Derivation *derivation, const ObjectFacts *facts)
{
    Axis axis = {derivation, .direction = NAN, .gauge = alignment_new(1)};
    for (size_t i = 0; i < facts->list.count; i++) {
        const ObjectFact *fact = &facts->list.items[i];
        ObjectFacts element;
        if (fact->kind != FACT_ELEMENT)
            continue;
        if (!facts_find(&element, derivation->store, derivation->arena, fact->text))
            return derivation_fail(derivation, "the element %.*s is not in the data", TEXT_SHOWN(fact->text));
        if (!add_element(&axis, &element))
            return false;
    }
    if (!judge_misfit(&axis))
        return false;
    if (axis.pieces.count == 0)
        return derivation_fail(derivation, "its elements have no length");
    derivation->result.geometry = derivation_join_lines(derivation, &axis.pieces);
    const Geometries *lines = &derivation->result.geometry->parts;
    const double gap = lines->count ? widest_gap(derivation, lines) : 0;
    if (gap > alignment_slack(&axis.gauge))
        derivation_doubt(derivation, "its elements do not meet, but leave a gap of %.2f m", gap);
    return true;
}
