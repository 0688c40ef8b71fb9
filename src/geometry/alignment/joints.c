/* Checks that the segments of an alignment and of its profile meet, as closely as the file's rounding lets
 * them. */
#include "geometry/alignment.h"

#include <ctype.h>
#include <math.h>

/* Numbers with fewer digits than these steps need are round by design, and are taken as exact. */
#define MAX_LENGTH_STEP_METRES 0.05
#define MAX_ANGLE_STEP 2e-4
#define MAX_GRADE_STEP 2e-4
/* Two points are each off by up to half a step in both coordinates, and a length by half a step. */
#define LENGTH_STEPS_PER_JOINT (M_SQRT2 + 0.5)

enum {
    MAX_EXPONENT = 400
};

/* The widest of the gaps that are not allowed. */
typedef struct WidestGap {
    size_t number; /* of the segment before it, from 1; 0 if all segments meet */
    uint32_t line;
    double metres;
    size_t count; /* of all joints with a gap */
} WidestGap;

static int exponent_of(Text number, size_t mark)
{
    int exponent = 0;
    for (size_t i = mark + 1; i < number.length && exponent < MAX_EXPONENT; i++)
        if (isdigit((unsigned char)number.data[i]))
            exponent = exponent * 10 + (number.data[i] - '0');
    return mark + 1 < number.length && number.data[mark + 1] == '-' ? -exponent : exponent;
}

void alignment_note_rounding(double *step, Text number, double unit)
{
    size_t point = 0;
    while (point < number.length && number.data[point] != '.')
        point++;
    size_t end = point + 1;
    while (end < number.length && isdigit((unsigned char)number.data[end]))
        end++;
    if (end == point + 1)
        return;
    const double own = unit * pow(10, exponent_of(number, end) - (double)(end - point - 1));
    if (*step == 0 || own < *step)
        *step = own;
}

static double step_or_exact(double step, double largest)
{
    return step <= largest ? step : 0;
}

/* In metres. */
static double length_rounding(const Alignment *alignment)
{
    return LENGTH_STEPS_PER_JOINT *
           step_or_exact(alignment->rounding.length * alignment->metres, MAX_LENGTH_STEP_METRES);
}

double alignment_slack(const Alignment *alignment)
{
    return fmax(ALIGNMENT_MAX_GAP, length_rounding(alignment)) / alignment->metres;
}

/* `swing` is how far the rounding of a direction or grade can move the segment's end. Both are in the file's
 * unit. */
static void note_gap(WidestGap *widest, const Alignment *alignment, size_t number, uint32_t line, double gap,
                     double swing)
{
    const double metres = gap * alignment->metres;
    if (metres <= fmax(ALIGNMENT_MAX_GAP, length_rounding(alignment) + swing * alignment->metres))
        return;
    widest->count++;
    if (!(metres <= widest->metres))
        *widest = (WidestGap){number, line, metres, widest->count};
}

static AlignmentFault fault_of_gap(Arena *arena, const WidestGap *widest, const char *kind)
{
    if (widest->count == 0)
        return (AlignmentFault){0};
    const bool is_fatal = !(widest->metres <= ALIGNMENT_MAX_MISFIT);
    const char *others =
        widest->count > 1 ? arena_printf(arena, ", which is the widest of %zu gaps", widest->count) : "";
    return (AlignmentFault){arena_printf(arena, "its %s %zu ends %.*f m from the start of the next%s", kind,
                                         widest->number, is_fatal ? 2 : 3, widest->metres, others),
                            widest->line, is_fatal};
}

static AlignmentFault fault_of_numbers(Arena *arena, const char *kind, size_t number, uint32_t line)
{
    return (AlignmentFault){
        arena_printf(arena, "its %s %zu lacks a number, or has an impossible length or radius", kind, number),
        line, true};
}

AlignmentFault alignment_unknown_type(Arena *arena, size_t number, Text type, uint32_t line)
{
    return (AlignmentFault){
        arena_printf(arena, "its segment %zu has the type %.*s, and is no line, arc, clothoid or Bloss curve",
                     number, TEXT_SHOWN(type)),
        line, true};
}

AlignmentFault alignment_unknown_profile_type(Arena *arena, size_t number, Text type, uint32_t line)
{
    return (AlignmentFault){
        arena_printf(arena, "its vertical segment %zu has the type %.*s, and is no grade, parabola or arc",
                     number, TEXT_SHOWN(type)),
        line, true};
}

AlignmentFault alignment_check(Arena *arena, const Alignment *alignment)
{
    const double angle_step = step_or_exact(alignment->rounding.angle, MAX_ANGLE_STEP);
    WidestGap widest = {0};
    for (size_t i = 0; i < alignment->segments.count; i++) {
        const AlignmentSegment *segment = &alignment->segments.items[i];
        if (!alignment_segment_is_usable(segment))
            return fault_of_numbers(arena, "segment", i + 1, segment->line);
        if (i + 1 == alignment->segments.count)
            break;
        const Vector end = alignment_end(segment), next = segment[1].start;
        note_gap(&widest, alignment, i + 1, segment->line, hypot(end.x - next.x, end.y - next.y),
                 segment->length * angle_step / 2);
    }
    if (!(alignment_end_distance(alignment) > alignment->start_distance))
        return (AlignmentFault){"it has no length", 0, true};
    return fault_of_gap(arena, &widest, "segment");
}

/* Rounded radii make neighbouring curves overlap a little. That does no harm while their heights agree. */
static double vertical_gap(const ProfileSegment *segment, const ProfileSegment *next)
{
    const double end = segment->distance + segment->length;
    const double end_height = profile_segment_height(segment, end);
    if (next->distance >= end || next->distance < segment->distance || next->distance + next->length < end)
        return hypot(next->distance - end, next->height - end_height);
    return fmax(fabs(profile_segment_height(segment, next->distance) - next->height),
                fabs(profile_segment_height(next, end) - end_height));
}

AlignmentFault alignment_check_profile(Arena *arena, const Alignment *alignment, const Profile *profile)
{
    const double grade_step = step_or_exact(alignment->rounding.grade, MAX_GRADE_STEP);
    WidestGap widest = {0};
    for (size_t i = 0; i < profile->count; i++) {
        const ProfileSegment *segment = &profile->items[i];
        if (segment->length < 0 || !isfinite(segment->distance + segment->length + segment->height +
                                             segment->start_grade + segment->end_grade))
            return fault_of_numbers(arena, "vertical segment", i + 1, segment->line);
        if (i + 1 < profile->count)
            note_gap(&widest, alignment, i + 1, segment->line, vertical_gap(segment, segment + 1),
                     segment->length * grade_step / 2);
    }
    if (profile->count == 0)
        return (AlignmentFault){"its profile has no length", 0, true};
    return fault_of_gap(arena, &widest, "vertical segment");
}
