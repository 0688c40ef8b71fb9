/* Derives a 3D line of an Achse from each of its Gradiente objects. A Gradiente lists the points where its
 * grades meet. From OKSTRA 1.015 each point holds its rounding. Before that, a chain of objects leads to it
 * from the point that follows. */
#include "derive/axis.h"
#include "derive/course.h"

#include <math.h>

/* The code of Ausrundungstyp for the only kind that later versions have. */
#define ROUNDING_PARABOLA "13"

enum {
    CHAIN_STEPS = 3 /* from an LS_Koor: Punktfolge, Tangente_Gerade, Tangentenfolge */
};

typedef ARRAY(ProfilePoint) ProfilePoints;

typedef struct Gradient {
    const LaidAxis *axis;
    const Alignment *whole;
    ObjectFacts facts;
    Profile profile;
} Gradient;

static AlignmentFault fault_of_missing(Derivation *derivation, Text path)
{
    return (AlignmentFault){
        arena_printf(derivation->arena, "its part %.*s is not in the data", TEXT_SHOWN(path)), 0, true};
}

/* Reads the Ausrundung of a Grad_Koor or a Tangentenfolge, if it has one. */
static AlignmentFault read_rounding(ProfilePoints *points, Derivation *derivation, const ObjectFacts *holder)
{
    const Text path = fact_of(holder, FACT_ROUNDING).text;
    ObjectFacts rounding;
    if (!path.data || points->count == 0)
        return (AlignmentFault){0};
    if (!facts_find(&rounding, derivation->store, derivation->arena, path))
        return fault_of_missing(derivation, path);
    const Text type = axis_type_code(derivation, &rounding);
    if (type.length && !text_is(type, ROUNDING_PARABOLA))
        return alignment_unknown_profile_type(derivation->arena, points->count, type, 0);
    points->items[points->count - 1].radius = fact_of(&rounding, FACT_START_RADIUS).number;
    return (AlignmentFault){0};
}

/* Rounds the last of the points, if the LS_Koor that follows it leads to a Tangentenfolge. */
static AlignmentFault follow_chain(ProfilePoints *points, Derivation *derivation, ObjectFacts link)
{
    for (size_t step = 0; step < CHAIN_STEPS; step++) {
        const Text path = fact_of(&link, FACT_CHAIN_LINK).text;
        if (!path.data)
            return (AlignmentFault){0};
        if (!facts_find(&link, derivation->store, derivation->arena, path))
            return fault_of_missing(derivation, path);
    }
    return read_rounding(points, derivation, &link);
}

static AlignmentFault add_point(ProfilePoints *points, Derivation *derivation, Text path)
{
    ObjectFacts facts;
    if (!facts_find(&facts, derivation->store, derivation->arena, path))
        return fault_of_missing(derivation, path);
    const AlignmentFault fault = follow_chain(points, derivation, facts);
    if (fault.cause)
        return fault;
    ARRAY_PUSH(derivation->arena, *points,
               (ProfilePoint){fact_of(&facts, FACT_STATION).number, fact_of(&facts, FACT_HEIGHT).number,
                              .shape = PROFILE_PARABOLA});
    return read_rounding(points, derivation, &facts);
}

static AlignmentFault read_profile(Gradient *gradient, AlignmentSubject subject)
{
    Derivation *derivation = gradient->axis->derivation;
    const Paths paths = axis_members(derivation, &gradient->facts, FACT_VERTEX, FACT_NONE);
    ProfilePoints points = {0};
    for (size_t i = 0; i < paths.count; i++) {
        const AlignmentFault fault = add_point(&points, derivation, paths.items[i]);
        if (fault.cause)
            return fault;
    }
    alignment_warn_3d(derivation->store->log.context, subject,
                      profile_check_ends(points.items, points.count));
    gradient->profile = profile_from_points(derivation->arena, points.items, points.count);
    return alignment_check_profile(derivation->arena, gradient->whole, &gradient->profile);
}

static bool covers_some_of(const Profile *profile, const Alignment *alignment)
{
    const ProfileSegment *last = &profile->items[profile->count - 1];
    const double from = fmax(profile->items[0].distance, alignment->start_distance);
    const double to = fmin(last->distance + last->length, alignment_end_distance(alignment));
    const double length = alignment_end_distance(alignment) - alignment->start_distance;
    return to - from >= fmin(length, alignment_slack(alignment));
}

/* An element may miss its main point a little. The line ends on it, as the 2D one does. */
static void end_on_main_point(Geometry *line, const LaidElement *element, const Profile *profile)
{
    const Alignment *alignment = &element->alignment;
    Position *last = &line->positions.items[line->positions.count - 1];
    if (!profile_find(profile, alignment_end_distance(alignment), alignment_slack(alignment)))
        return;
    for (size_t i = 0; i < 2; i++) {
        last->text[i] = element->end.text[i];
        last->length[i] = element->end.length[i];
    }
}

/* NULL, with a fault, if there is no line. */
static Geometry *draw(AlignmentFault *fault, const Gradient *gradient)
{
    Derivation *derivation = gradient->axis->derivation;
    const Lineariser lineariser = derivation_lineariser(derivation);
    Geometries pieces = {0};
    for (size_t i = 0; i < derivation->elements.count && !context_failed(derivation->store->log.context);
         i++) {
        const LaidElement *element = derivation->elements.items[i];
        if (!covers_some_of(&gradient->profile, &element->alignment))
            continue;
        Geometry *line = alignment_line_3d(fault, &element->alignment, &gradient->profile, &lineariser);
        if (!line)
            return NULL;
        end_on_main_point(line, element, &gradient->profile);
        ARRAY_PUSH(derivation->arena, pieces, line);
    }
    if (pieces.count)
        return derivation_join_lines(derivation, &pieces);
    *fault = (AlignmentFault){"the stations of the Gradiente are not on the axis", 0, true};
    return NULL;
}

static void note_limits(const Gradient *gradient, AlignmentSubject subject)
{
    Arena *arena = gradient->axis->derivation->arena;
    AlignmentNotes *notes = gradient->axis->notes;
    const double offset = fabs(fact_of(&gradient->facts, FACT_OFFSET).number);
    alignment_note(notes, NOTE_PARTIAL_PROFILE, subject,
                   alignment_partial_cover(arena, gradient->whole, &gradient->profile));
    if (offset > 0)
        alignment_note(
            notes, NOTE_PROFILE_BESIDE_AXIS, subject,
            arena_printf(arena, "its heights are drawn on the axis, though it lies %g m beside it", offset));
}

/* False if it gives no line. */
static bool derive_gradient(Gradient *gradient, Text path, size_t index)
{
    const LaidAxis *axis = gradient->axis;
    Derivation *derivation = axis->derivation;
    Context *context = derivation->store->log.context;
    const bool found = facts_find(&gradient->facts, derivation->store, derivation->arena, path);
    const ObjectFacts *source = found ? &gradient->facts : axis->facts;
    const AlignmentSubject subject = {
        arena_printf(derivation->arena, "%.*s with %.*s", TEXT_SHOWN(axis->facts->path), TEXT_SHOWN(path)),
        {source->file->name, source->line}};
    AlignmentFault fault = found ? read_profile(gradient, subject) : fault_of_missing(derivation, path);
    const Geometry *line = fault.is_fatal ? NULL : draw(&fault, gradient);
    alignment_warn_3d(context, subject, fault);
    if (!line)
        return false;
    note_limits(gradient, subject);
    axis_deliver(
        axis, axis->facts, alignment_suffix_3d(derivation->arena, index),
        (GeometryNode){.geometry = line, .derivation = ALIGNMENT_DERIVATION_3D, .is_secondary = true});
    return true;
}

/* A straight line over all stations of the axis, which serves to compare a profile with them. */
static Alignment whole_extent(Derivation *derivation)
{
    double from = INFINITY, to = -INFINITY;
    for (size_t i = 0; i < derivation->elements.count; i++) {
        const Alignment *alignment = &derivation->elements.items[i]->alignment;
        from = fmin(from, alignment->start_distance);
        to = fmax(to, alignment_end_distance(alignment));
    }
    Alignment whole = alignment_new(1);
    whole.start_distance = from;
    alignment_append(derivation->arena, &whole, (AlignmentSegment){.length = to - from});
    return whole;
}

Profile derive_gradients(const LaidAxis *axis)
{
    Derivation *derivation = axis->derivation;
    const Paths paths = axis_members(derivation, axis->facts, FACT_GRADIENT, FACT_LONG_SECTION);
    const Alignment whole = whole_extent(derivation);
    Profile heights = {0};
    for (size_t i = 0; i < paths.count && !context_failed(derivation->store->log.context); i++) {
        Gradient gradient = {.axis = axis, .whole = &whole};
        if (derive_gradient(&gradient, paths.items[i], i) && paths.count == 1)
            heights = gradient.profile;
    }
    return heights;
}
