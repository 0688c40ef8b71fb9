/* Draws an alignment on the map as a line string, in 2D or with the heights of a profile. */
#include "geometry/alignment/steps.h"

#include <math.h>

/* In metres. Where a horizontal and a vertical segment end closer together, they share a vertex. */
#define MIN_STRETCH 1e-3

typedef struct Pen {
    const Alignment *alignment;
    const Profile *profile; /* NULL in 2D */
    const Lineariser *lineariser;
    double tolerance; /* in the file's unit */
    Geometry *line;
    Vector start; /* of the segment at hand, in the file's coordinates */
    Vector way;   /* from there to the last vertex; it is summed apart, so that no digits are lost */
    const char *problem;
} Pen;

/* The distances between which there is a line. */
typedef struct Extent {
    double from;
    double to;
} Extent;

static void add_vertex(Pen *pen, double distance)
{
    const ProfileSegment *vertical = profile_find(pen->profile, distance, INFINITY);
    AlignmentMap map = pen->alignment->map;
    map.origin = alignment_map_apply(&map, pen->start);
    pen->way.z = vertical ? profile_segment_height(vertical, distance) : 0;
    const Vector mapped = alignment_map_apply(&map, pen->way);
    if (!isfinite(mapped.x + mapped.y + (vertical ? mapped.z : 0))) {
        pen->problem = "its placement lacks a number, or its coordinates are too large";
        return;
    }
    Arena *arena = pen->lineariser->arena;
    ARRAY_PUSH(arena, pen->line->positions,
               position_make(arena, mapped, vertical != NULL, curve_decimals(pen->lineariser)));
}

/* Goes on from the last vertex, along a stretch in which neither segment changes. */
static void draw_stretch(Pen *pen, const AlignmentSegment *segment, Extent stretch, double profile_bend)
{
    const double length = stretch.to - stretch.from, start = stretch.from - segment->distance;
    const size_t chords = alignment_take_chords(
        pen->lineariser->budget, length, alignment_segment_bend(segment), profile_bend, pen->tolerance);
    if (chords == 0)
        pen->problem = "it needs too many points for the tolerance";
    for (size_t i = 0; i < chords && !pen->problem; i++) {
        const double from = length * (double)i / (double)chords;
        const double to = length * (double)(i + 1) / (double)chords;
        const Vector way = alignment_segment_way(segment, start + from, start + to);
        pen->way = vector_sum(pen->way, way);
        add_vertex(pen, stretch.from + to);
    }
}

static void draw_segment(Pen *pen, const AlignmentSegment *segment, Extent part)
{
    const Vector way = alignment_segment_way(segment, 0, part.from - segment->distance);
    const Vector last = vector_sum(pen->start, pen->way), first = vector_sum(segment->start, way);
    /* Where two segments meet, the start of the second replaces the end of the first. */
    if (pen->line->positions.count && hypot(last.x - first.x, last.y - first.y) <= pen->tolerance)
        pen->line->positions.count--;
    pen->start = (Vector){segment->start.x, segment->start.y, 0};
    pen->way = way;
    add_vertex(pen, part.from);
    const double least = MIN_STRETCH / pen->alignment->metres;
    Extent stretch = {part.from, part.from};
    while (stretch.to < part.to && !pen->problem) {
        stretch = (Extent){stretch.to, part.to};
        const ProfileSegment *vertical = profile_find(pen->profile, stretch.from + least, INFINITY);
        const bool has_next = vertical && vertical + 1 < pen->profile->items + pen->profile->count;
        if (has_next && vertical[1].distance > stretch.from && vertical[1].distance < part.to - least)
            stretch.to = vertical[1].distance;
        draw_stretch(pen, segment, stretch, vertical ? profile_segment_bend(vertical) : 0);
    }
}

static Geometry *draw(AlignmentFault *fault, const Alignment *alignment, const Profile *profile,
                      const Lineariser *lineariser, Extent extent)
{
    const AlignmentMap *map = &alignment->map;
    const double scale = fmax(hypot(map->x_axis.x, map->x_axis.y), hypot(map->y_axis.x, map->y_axis.y));
    Pen pen = {.alignment = alignment,
               .profile = profile,
               .lineariser = lineariser,
               .tolerance = curve_tolerance(lineariser) / scale,
               .line = geometry_new(lineariser->arena, GEOMETRY_LINE_STRING)};
    for (size_t i = 0; i < alignment->segments.count && !pen.problem; i++) {
        const AlignmentSegment *segment = &alignment->segments.items[i];
        const Extent part = {fmax(extent.from, segment->distance),
                             fmin(extent.to, segment->distance + segment->length)};
        if (part.from < part.to)
            draw_segment(&pen, segment, part);
    }
    if (!pen.problem && pen.line->positions.count < 2)
        pen.problem = "it has no length";
    if (!pen.problem)
        return pen.line;
    *fault = (AlignmentFault){pen.problem, 0, true};
    return NULL;
}

static Extent whole_extent(const Alignment *alignment)
{
    return (Extent){alignment->start_distance, alignment_end_distance(alignment)};
}

static Extent profile_extent(const Profile *profile)
{
    const ProfileSegment *last = &profile->items[profile->count - 1];
    return (Extent){profile->items[0].distance, last->distance + last->length};
}

/* A profile that misses an end of the alignment only by rounding covers it. */
static Extent covered_extent(const Alignment *alignment, const Profile *profile)
{
    const Extent whole = whole_extent(alignment), own = profile_extent(profile);
    const double slack = alignment_slack(alignment);
    return (Extent){own.from > whole.from + slack ? own.from : whole.from,
                    own.to < whole.to - slack ? own.to : whole.to};
}

static const char *describe_extents(Arena *arena, const Alignment *alignment, const Profile *profile)
{
    const Extent whole = whole_extent(alignment), own = profile_extent(profile);
    const double metres = alignment->metres;
    return arena_printf(arena, "its profile runs from %.2f to %.2f m, and its axis from %.2f to %.2f m",
                        own.from * metres, own.to * metres, whole.from * metres, whole.to * metres);
}

Geometry *alignment_line(AlignmentFault *fault, const Alignment *alignment, const Lineariser *lineariser)
{
    *fault = alignment_check(lineariser->arena, alignment);
    return fault->is_fatal ? NULL : draw(fault, alignment, NULL, lineariser, whole_extent(alignment));
}

Geometry *alignment_line_3d(AlignmentFault *fault, const Alignment *alignment, const Profile *profile,
                            const Lineariser *lineariser)
{
    *fault = alignment_check_profile(lineariser->arena, alignment, profile);
    if (fault->is_fatal)
        return NULL;
    const Extent covered = covered_extent(alignment, profile);
    if (covered.from < covered.to)
        return draw(fault, alignment, profile, lineariser, covered);
    *fault = (AlignmentFault){describe_extents(lineariser->arena, alignment, profile), profile->items[0].line,
                              true};
    return NULL;
}

const char *alignment_partial_cover(Arena *arena, const Alignment *alignment, const Profile *profile)
{
    if (profile->count == 0)
        return NULL;
    const Extent whole = whole_extent(alignment), covered = covered_extent(alignment, profile);
    if (covered.from == whole.from && covered.to == whole.to)
        return NULL;
    return arena_printf(arena, "the 3D geometry is only a part of the alignment: %s",
                        describe_extents(arena, alignment, profile));
}

const char *alignment_suffix_3d(Arena *arena, size_t index)
{
    return index ? arena_printf(arena, "~geometry3d-%zu", index + 1) : "~geometry3d";
}
