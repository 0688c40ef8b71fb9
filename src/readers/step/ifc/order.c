/* Puts the segments of a layout in order. IFC says that a nesting is ordered, but some programs list its
 * members as they come. */
#include "readers/step/ifc/ifc.h"

#include <stdlib.h>

enum {
    MAX_ORDERED_SEGMENTS = 2000 /* each is compared with each */
};

/* The index of the segment that starts where this one ends, or the number of segments. */
static size_t successor(const Alignment *alignment, size_t index)
{
    const Vector end = alignment_end(&alignment->segments.items[index]);
    const double slack = alignment_slack(alignment);
    for (size_t i = 0; i < alignment->segments.count; i++) {
        const Vector start = alignment->segments.items[i].start;
        if (i != index && hypot(start.x - end.x, start.y - end.y) <= slack)
            return i;
    }
    return alignment->segments.count;
}

bool ifc_order_horizontal(IfcCourse *course)
{
    const Alignment *listed = &course->alignment;
    const size_t count = listed->segments.count;
    if (count > MAX_ORDERED_SEGMENTS)
        return false;
    size_t *successors = arena_alloc(course->arena, count * sizeof *successors);
    bool *follows = arena_zeroed(course->arena, (count + 1) * sizeof *follows);
    for (size_t i = 0; i < count; i++) {
        successors[i] = successor(listed, i);
        follows[successors[i]] = true;
    }
    size_t next = 0;
    while (next < count && follows[next])
        next++;
    Alignment ordered = *listed;
    memset(&ordered.segments, 0, sizeof ordered.segments);
    for (; next < count && ordered.segments.count < count; next = successors[next])
        alignment_append(course->arena, &ordered, listed->segments.items[next]);
    if (next < count || ordered.segments.count < count || alignment_check(course->arena, &ordered).cause)
        return false;
    course->alignment = ordered;
    course->fault = (AlignmentFault){"its segments are listed in another order than they meet in", 0, false};
    return true;
}

static int compare_distances(const void *left, const void *right)
{
    const ProfileSegment *a = left, *b = right;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return 0;
}

bool ifc_order_vertical(IfcProfile *profile, const IfcCourse *course)
{
    Profile ordered = {0};
    for (size_t i = 0; i < profile->segments.count; i++) {
        const ProfileSegment *segment = &profile->segments.items[i];
        if (isnan(segment->distance + segment->length))
            return false;
        if (segment->length != 0)
            ARRAY_PUSH(course->arena, ordered, *segment);
    }
    if (ordered.count < 2)
        return false;
    qsort(ordered.items, ordered.count, sizeof *ordered.items, compare_distances);
    if (alignment_check_profile(course->arena, &course->alignment, &ordered).cause)
        return false;
    *profile = (IfcProfile){
        ordered, {"its vertical segments are not listed in the order of their distances", 0, false}};
    return true;
}
