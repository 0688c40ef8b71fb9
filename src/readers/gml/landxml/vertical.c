/* Reads the vertical profiles of an alignment. LandXML's stations are internal ones, which run on through a
 * station equation. Some programs write the equated ones instead, so those are recognised too. */
#include "readers/gml/landxml/document.h"

#include <math.h>

typedef ARRAY(ProfilePoint) ProfilePoints;

/* A stretch between two station equations. */
typedef struct StationRange {
    double internal; /* the station at its start */
    double equated;
    double length;
} StationRange;

typedef ARRAY(StationRange) StationRanges;

/* 0 if the attribute is missing, and NAN if it is no number. */
static double optional_number(const Element *element, const char *name)
{
    return landxml_attribute(element, name).length ? landxml_number(element, name) : 0;
}

/* False for an element that is no point of a profile. */
static bool read_rounding(ProfilePoint *point, const Element *element)
{
    if (landxml_is(element, "UnsymParaCurve")) {
        point->length_before = optional_number(element, "lengthIn");
        point->length_after = optional_number(element, "lengthOut");
        return true;
    }
    if (landxml_is(element, "CircCurve")) {
        point->shape = PROFILE_ARC;
        point->radius = optional_number(element, "radius");
    } else if (!landxml_is(element, "ParaCurve")) {
        return landxml_is(element, "PVI");
    }
    point->length_before = point->length_after = fabs(optional_number(element, "length")) / 2;
    return true;
}

/* Empty unless each equation can be placed, and lets the stations increase. */
static StationRanges read_ranges(const AlignmentDraft *draft)
{
    StationRanges ranges = {0};
    StationRange range = {draft->axis.start_distance, draft->axis.start_distance, 0};
    FOR_CHILDREN(equation, draft->element) {
        if (!landxml_is(equation, "StaEquation"))
            continue;
        double internal = landxml_number(equation, "staInternal");
        if (isnan(internal))
            internal = range.internal + (landxml_number(equation, "staBack") - range.equated);
        range.length = internal - range.internal;
        if (!(range.length >= 0) || text_is(landxml_attribute(equation, "staIncrement"), "decreasing"))
            return (StationRanges){0};
        ARRAY_PUSH(draft->arena, ranges, range);
        range = (StationRange){internal, landxml_number(equation, "staAhead"), 0};
    }
    range.length = alignment_end_distance(&draft->axis) - range.internal;
    ARRAY_PUSH(draft->arena, ranges, range);
    return ranges;
}

/* A profile shows that its stations are equated by ending where the axis does in those, and not in the
 * internal ones. */
static bool is_equated(const AlignmentDraft *draft, const StationRanges *ranges, const ProfilePoints *points)
{
    if (ranges->count < 2 || points->count == 0)
        return false;
    const StationRange *range = &ranges->items[ranges->count - 1];
    const double end = points->items[points->count - 1].distance, slack = alignment_slack(&draft->axis);
    return fabs(end - (range->equated + range->length)) <= slack &&
           fabs(end - (range->internal + range->length)) > slack;
}

/* A station that occurs twice, after an equation that steps back, is taken at its first place beyond the
 * point before. */
static void make_internal(ProfilePoints *points, const StationRanges *ranges, double slack)
{
    const StationRange *range = ranges->items, *last = &ranges->items[ranges->count - 1];
    double before = -INFINITY;
    for (size_t i = 0; i < points->count; i++) {
        const double station = points->items[i].distance;
        while (range < last && (i + 1 == points->count || station > range->equated + range->length + slack ||
                                station - range->equated + range->internal < before))
            range++;
        before = points->items[i].distance = station - range->equated + range->internal;
    }
}

AlignmentFault landxml_read_profile(Profile *profile, const AlignmentDraft *draft, const Element *design,
                                    AlignmentSubject subject)
{
    LandXml *document = draft->document;
    if (isnan(document->frame.height_unit))
        return (AlignmentFault){"the file's elevationUnit is not understood", design->line, true};
    ProfilePoints points = {0};
    FOR_CHILDREN(element, design) {
        if (landxml_is(element, "Feature") || element->name->tag == TAG_TEXT)
            continue;
        Text numbers = element_text(element);
        ProfilePoint point = {.distance = landxml_take_number(&numbers), .line = element->line};
        point.height = landxml_take_number(&numbers) * document->frame.height_unit;
        if (!read_rounding(&point, element))
            return alignment_unknown_profile_type(draft->arena, points.count + 1,
                                                  text_of(element->name->local), element->line);
        if (isnan(point.distance + point.height))
            return (AlignmentFault){
                arena_printf(draft->arena, "a <%s> lacks its station or its height", element->name->local),
                element->line, true};
        ARRAY_PUSH(draft->arena, points, point);
    }
    const StationRanges ranges = read_ranges(draft);
    if (is_equated(draft, &ranges, &points)) {
        make_internal(&points, &ranges, alignment_slack(&draft->axis));
        alignment_note(&document->notes, NOTE_PROFILE_STATIONS, subject,
                       "its stations are read with the station equations applied, because only then does it "
                       "end with the axis");
    }
    alignment_warn_3d(document->reader->set->context, subject,
                      profile_check_ends(points.items, points.count));
    *profile = profile_from_points(draft->arena, points.items, points.count);
    return (AlignmentFault){0};
}

Profile landxml_profile_of_vertices(const AlignmentDraft *draft)
{
    if (!draft->has_raised_points || draft->has_curves)
        return (Profile){0};
    for (size_t i = 0; i < draft->vertices.count; i++) {
        ProfilePoint *vertex = &draft->vertices.items[i];
        vertex->height *= draft->document->frame.height_unit;
        if (isnan(vertex->height))
            return (Profile){0};
    }
    return profile_from_points(draft->arena, draft->vertices.items, draft->vertices.count);
}
