/* Draws courses with chords in place of arcs. The chords of a ring may cross although its arcs do not, or do
 * so only as far as is tolerated. Next to a shared vertex they are then moved apart, and elsewhere made
 * shorter. */
#include "geometry/topology/course.h"

enum {
    MAX_REFINEMENTS = 3,
    REFINEMENT = 16, /* of the tolerance, which makes four chords of one */
    MAX_PASSES = 3   /* of moving chords apart, each of which may bring others together */
};

/* An arc's middle point has no height, so it gets one in proportion to its way along the arc. The angle at
 * each end of the triangle is half the angle that the opposite part of the arc spans. */
static void interpolate_height(Position points[3], const Lineariser *lineariser)
{
    const PlanePoint start = point_of(&points[0]), middle = point_of(&points[1]), end = point_of(&points[2]);
    const double before = fabs(point_angle(point_minus(start, end), point_minus(middle, end)));
    const double after = fabs(point_angle(point_minus(middle, start), point_minus(end, start)));
    const double low = position_value(&points[0]).z, high = position_value(&points[2]).z;
    const double z = low + (high - low) * (before + after > 0 ? before / (before + after) : 0.5);
    const Position height =
        position_make(lineariser->arena, (Vector){0, 0, z}, true, curve_decimals(lineariser));
    points[1].text[2] = height.text[2];
    points[1].length[2] = height.length[2];
}

/* Adds the segment that ends at the vertex, with both of its ends. */
static bool draw_segment(Positions *line, const Course *course, size_t vertex, const Lineariser *lineariser)
{
    const CurvedSegment *curve = course_curve(course, vertex);
    const Position *end = &course->points.items[vertex];
    if (!curve || !curve->is_arc) {
        ARRAY_PUSH(lineariser->arena, *line, end[-1]);
        ARRAY_PUSH(lineariser->arena, *line, *end);
        return true;
    }
    Position points[] = {end[-1], curve->middle, *end};
    if (points[0].length[2] && points[2].length[2])
        interpolate_height(points, lineariser);
    return curve_arcs(line, lineariser, points, 3);
}

bool course_draw(Positions *line, const Course *course, const Lineariser *lineariser)
{
    if (course->curves.count == 0) {
        *line = course->points;
        return true;
    }
    *line = (Positions){0};
    for (size_t i = 1; i < course->points.count; i++) {
        /* The segment adds its start again. */
        if (line->count)
            line->count--;
        if (!draw_segment(line, course, i, lineariser))
            return false;
    }
    return true;
}

/* The chords of one edge, or the two ends of a segment that has no length and so is no edge. */
typedef struct Strand {
    Positions points;
    size_t ring;
} Strand;

typedef enum DrawingState {
    DRAWING_CLEAN,
    DRAWING_MOVED,      /* chords were moved, and must be looked at again */
    DRAWING_TOO_COARSE, /* chords cross, and shorter ones may not */
    DRAWING_HOPELESS    /* the arcs themselves cross */
} DrawingState;

typedef struct RingDrawer {
    RingDrawing *drawing;
    Lineariser lineariser;
    Linework edges;
    ARRAY(Strand) strands;
    ARRAY(size_t) strand_of_edge;
    Linework chords; /* of the arc at hand, once they are needed */
    size_t arc;
    DrawingState state;
} RingDrawer;

static void add_strand(RingDrawer *drawer, Positions points, size_t ring, bool is_edge)
{
    Arena *arena = drawer->lineariser.arena;
    if (is_edge)
        ARRAY_PUSH(arena, drawer->strand_of_edge, drawer->strands.count);
    ARRAY_PUSH(arena, drawer->strands, (Strand){points, ring});
}

/* A circle is two edges, which meet at its middle point. */
static void add_halves(RingDrawer *drawer, Positions points, size_t ring, const Position *middle)
{
    size_t split = 1;
    while (points.items[split].text[0] != middle->text[0])
        split++;
    const size_t rest = points.count - split;
    add_strand(drawer, (Positions){points.items, split + 1, split + 1}, ring, true);
    add_strand(drawer, (Positions){points.items + split, rest, rest}, ring, true);
}

static bool draw_strands(RingDrawer *drawer, const Course *rings, size_t count)
{
    linework_clear(&drawer->edges);
    drawer->strands.count = drawer->strand_of_edge.count = 0;
    for (size_t ring = 0; ring < count; ring++) {
        const Course *course = &rings[ring];
        linework_begin_ring(&drawer->edges);
        PlanePoint start = point_of(course->points.items);
        for (size_t i = 1; i < course->points.count; i++) {
            const CurvedSegment *curve = course_curve(course, i);
            Positions points = {&course->points.items[i - 1], 2, 2};
            if (curve)
                points = (Positions){0};
            if (curve && !draw_segment(&points, course, i, &drawer->lineariser))
                return false;
            const size_t before = drawer->edges.count;
            const PlanePoint end = point_of(&course->points.items[i]);
            linework_add_segment(&drawer->edges, start, curve, end);
            start = end;
            if (curve && drawer->edges.count == before + 2)
                add_halves(drawer, points, ring, &curve->middle);
            else
                add_strand(drawer, points, ring, drawer->edges.count > before);
        }
    }
    linework_finish(&drawer->edges);
    return true;
}

static DrawnEdge drawn_edge(RingDrawer *drawer, size_t number)
{
    return (DrawnEdge){&drawer->edges.edges[number],
                       &drawer->strands.items[drawer->strand_of_edge.items[number]].points};
}

/* Seen from its start, an edge and its chords lie between its tangent and its end. */
static bool lead_apart(const Edge *a, const Edge *b, PlanePoint vertex)
{
    const Edge first = edge_from(a, vertex), second = edge_from(b, vertex);
    const double between =
        point_angle(point_minus(edge_middle(&first), vertex), point_minus(edge_middle(&second), vertex));
    return fabs(between) > atan(fabs(a->bulge)) + atan(fabs(b->bulge));
}

typedef struct ChordSearch {
    const Linework *chords;
    Edge chord;
    EdgeContact contact;
} ChordSearch;

static void meet_chord(void *user, uint32_t number)
{
    ChordSearch *search = user;
    if (search->contact.relation == EDGES_APART)
        search->contact = edge_contact(&search->chord, &search->chords->edges[number], (Leeway){0, 0});
}

/* How the chords of the arc at hand meet these. */
static EdgeContact chord_contact(RingDrawer *drawer, const Positions *points)
{
    if (drawer->chords.count == 0) {
        linework_clear(&drawer->chords);
        linework_add_ring(&drawer->chords, drawn_edge(drawer, drawer->arc).points);
        linework_finish(&drawer->chords);
    }
    ChordSearch search = {.chords = &drawer->chords, .chord.end = point_of(&points->items[0])};
    for (size_t i = 1; i < points->count && search.contact.relation == EDGES_APART; i++) {
        search.chord.start = search.chord.end;
        search.chord.end = point_of(&points->items[i]);
        const BoundingBox box = edge_box(&search.chord);
        if (!points_equal(search.chord.start, search.chord.end) && boxes_meet(box, drawer->chords.box))
            linework_search(&drawer->chords, box, meet_chord, &search);
    }
    return search.contact;
}

static void note_state(RingDrawer *drawer, DrawingState state, PlanePoint place)
{
    if (state > drawer->state) {
        drawer->state = state;
        drawer->drawing->crossing = place;
    }
}

static void meet_edge(void *user, uint32_t number)
{
    RingDrawer *drawer = user;
    const DrawnEdge arc = drawn_edge(drawer, drawer->arc), other = drawn_edge(drawer, number);
    const PlanePoint start = arc.edge->start, end = arc.edge->end;
    const bool at_start = edge_has_vertex(other.edge, start), at_end = edge_has_vertex(other.edge, end);
    if ((other.edge->bulge != 0 && number <= drawer->arc) || context_failed(drawer->drawing->context) ||
        (at_start && lead_apart(arc.edge, other.edge, start)) ||
        (at_end && lead_apart(arc.edge, other.edge, end)))
        return;
    const EdgeContact drawn = chord_contact(drawer, other.points);
    if (drawn.relation == EDGES_APART)
        return;
    const EdgeContact contact = edge_contact(arc.edge, other.edge, drawer->drawing->leeway);
    if (flaw_of_contact(contact).kind) {
        note_state(drawer, DRAWING_HOPELESS, contact.place);
    } else if (at_start || at_end) {
        chords_separate(arc, other, at_start ? start : end, contact, &drawer->lineariser);
        linework_clear(&drawer->chords);
        note_state(drawer, DRAWING_MOVED, drawn.place);
    } else {
        note_state(drawer, DRAWING_TOO_COARSE, drawn.place);
    }
}

static void mend_strands(RingDrawer *drawer)
{
    drawer->state = DRAWING_MOVED;
    for (size_t pass = 0; pass < MAX_PASSES && drawer->state == DRAWING_MOVED; pass++) {
        drawer->state = DRAWING_CLEAN;
        for (drawer->arc = 0; drawer->arc < drawer->edges.count; drawer->arc++) {
            const Edge *edge = &drawer->edges.edges[drawer->arc];
            linework_clear(&drawer->chords);
            if (edge->bulge != 0)
                linework_search(&drawer->edges, edge_box(edge), meet_edge, drawer);
        }
    }
}

static void join_strands(Positions *lines, const RingDrawer *drawer, size_t count)
{
    memset(lines, 0, count * sizeof *lines);
    for (size_t i = 0; i < drawer->strands.count; i++) {
        const Strand *strand = &drawer->strands.items[i];
        Positions *line = &lines[strand->ring];
        for (size_t j = line->count ? 1 : 0; j < strand->points.count; j++)
            ARRAY_PUSH(drawer->lineariser.arena, *line, strand->points.items[j]);
    }
}

static bool draw_curved_rings(Positions *lines, RingDrawing *drawing, const Course *rings, size_t count)
{
    RingDrawer drawer = {.drawing = drawing, .lineariser = *drawing->lineariser};
    size_t round = 0;
    for (; round <= MAX_REFINEMENTS && draw_strands(&drawer, rings, count); round++) {
        mend_strands(&drawer);
        const bool is_final = drawer.state == DRAWING_CLEAN || drawer.state == DRAWING_HOPELESS;
        /* Shorter chords that still cross are no gain. */
        if (round == 0 || drawer.state == DRAWING_CLEAN)
            join_strands(lines, &drawer, count);
        if (is_final)
            break;
        drawer.lineariser.tolerance /= REFINEMENT;
    }
    drawing->still_crosses = drawer.state != DRAWING_CLEAN;
    linework_free(&drawer.edges);
    linework_free(&drawer.chords);
    return lines[0].count > 0;
}

bool courses_draw_rings(Positions *lines, RingDrawing *drawing, const Course *rings, size_t count)
{
    bool is_curved = false;
    for (size_t i = 0; i < count; i++) {
        lines[i] = rings[i].points;
        is_curved = is_curved || rings[i].curves.count > 0;
    }
    if (!is_curved)
        return true;
    lines[0] = (Positions){0};
    return draw_curved_rings(lines, drawing, rings, count);
}
