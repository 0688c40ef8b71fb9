/* Places the Querprofil objects of an Achse. Each gets the point at its station. Its points and lines lie in
 * the vertical plane across the axis there, by their distances to the right and their heights. */
#include "derive/axis.h"

#include <math.h>

typedef struct CrossSection {
    const LaidAxis *axis;
    const Alignment *alignment; /* the element that it is on */
    AlignmentPose pose;
} CrossSection;

static void warn(const LaidAxis *axis, const ObjectFacts *facts, const char *cause)
{
    report_warning(axis->derivation->store->log.context, (Place){facts->file->name, facts->line},
                   DERIVATION_FAILURE_FORMAT, TEXT_SHOWN(facts->path), cause);
}

/* An object may be shared, and gets its geometry where it is met first. */
static void deliver(const CrossSection *section, const ObjectFacts *owner, const Geometry *geometry)
{
    if (map_add(&section->axis->derivation->store->placed, owner->path))
        axis_deliver(section->axis, owner, "~geometry",
                     (GeometryNode){.geometry = geometry, .derivation = ALIGNMENT_DERIVATION_PLACED});
}

static Geometry *point_at(const CrossSection *section, Vector position)
{
    const Lineariser lineariser = derivation_lineariser(section->axis->derivation);
    return alignment_point(section->alignment, &lineariser, position);
}

/* NULL if it is not in the data, or lacks a number. */
static const Geometry *place_point(const CrossSection *section, Text path)
{
    Derivation *derivation = section->axis->derivation;
    ObjectFacts facts;
    if (!facts_find(&facts, derivation->store, derivation->arena, path))
        return NULL;
    Vector position = alignment_offset(&section->pose, (Vector){0, -fact_of(&facts, FACT_OFFSET).number, 0});
    position.z = fact_of(&facts, FACT_HEIGHT).number;
    const Geometry *point = isnan(position.z) ? NULL : point_at(section, position);
    if (point)
        deliver(section, &facts, point);
    else
        warn(section->axis, &facts, "it lacks its distance from the axis, or its height");
    return point;
}

/* Returns the line through them, or NULL if one of them has no place. */
static const Geometry *place_points(const CrossSection *section, const ObjectFacts *holder)
{
    Arena *arena = section->axis->derivation->arena;
    Geometry *line = geometry_new(arena, GEOMETRY_LINE_STRING);
    bool is_complete = true;
    for (size_t i = 0; i < holder->list.count; i++) {
        if (holder->list.items[i].kind != FACT_VERTEX)
            continue;
        const Geometry *point = place_point(section, holder->list.items[i].text);
        if (point)
            ARRAY_PUSH(arena, line->positions, point->positions.items[0]);
        else
            is_complete = false;
    }
    return is_complete ? line : NULL;
}

static void place_lines(const CrossSection *section, const ObjectFacts *facts)
{
    Derivation *derivation = section->axis->derivation;
    const Paths paths = axis_members(derivation, facts, FACT_SECTION_LINE, FACT_NONE);
    for (size_t i = 0; i < paths.count && !context_failed(derivation->store->log.context); i++) {
        ObjectFacts owner;
        if (!facts_find(&owner, derivation->store, derivation->arena, paths.items[i]))
            continue;
        const Geometry *line = place_points(section, &owner);
        if (!line)
            warn(section->axis, &owner, "one of its points is not in the data, or has no place");
        else if (line->positions.count > 1)
            deliver(section, &owner, line);
    }
}

/* Finds the element. A station at a joint, or within its rounding, belongs to the later one. */
static bool locate(CrossSection *section, const Profile *heights, double station)
{
    const Derivation *derivation = section->axis->derivation;
    for (size_t i = derivation->elements.count; i > 0; i--) {
        section->alignment = &derivation->elements.items[i - 1]->alignment;
        if (alignment_pose(&section->pose, section->alignment, heights, station))
            return true;
    }
    return false;
}

/* Up to OKSTRA 1.014 a Schnittebene may have points at which it bends. */
static bool is_bent(Derivation *derivation, const ObjectFacts *facts)
{
    return axis_members(derivation, facts, FACT_BEND, FACT_SECTION_PLANE).count > 0;
}

static void place(const LaidAxis *axis, const Profile *heights, Text path)
{
    Derivation *derivation = axis->derivation;
    CrossSection section = {.axis = axis};
    ObjectFacts facts;
    if (!facts_find(&facts, derivation->store, derivation->arena, path))
        return;
    const Geometry *point = locate(&section, heights, fact_of(&facts, FACT_STATION).number)
                                ? point_at(&section, section.pose.position)
                                : NULL;
    if (!point) {
        warn(axis, &facts,
             arena_printf(derivation->arena, "its station is not on %.*s", TEXT_SHOWN(axis->facts->path)));
        return;
    }
    deliver(&section, &facts, point);
    if (is_bent(derivation, &facts)) {
        report_warning(derivation->store->log.context, (Place){facts.file->name, facts.line},
                       "the points and lines of %.*s get no geometry, because its Schnittebene bends",
                       TEXT_SHOWN(path));
        return;
    }
    place_points(&section, &facts);
    place_lines(&section, &facts);
}

void derive_cross_sections(const LaidAxis *axis, const Profile *heights)
{
    Derivation *derivation = axis->derivation;
    const Paths paths = axis_members(derivation, axis->facts, FACT_CROSS_SECTION, FACT_ROAD_BODY);
    if (paths.count && axis_members(derivation, axis->facts, FACT_GRADIENT, FACT_LONG_SECTION).count > 1)
        alignment_note(
            axis->notes, NOTE_POINT_WITHOUT_HEIGHT,
            (AlignmentSubject){axis->facts->path.data, {axis->facts->file->name, axis->facts->line}},
            SEVERAL_PROFILES_NOTE);
    /* An axis may have thousands, so each one's memory is given back. */
    Arena *const lasting = derivation->arena;
    Arena brief = {0};
    derivation->arena = &brief;
    for (size_t i = 0; i < paths.count && !context_failed(derivation->store->log.context); i++) {
        arena_reset(&brief);
        place(axis, heights, paths.items[i]);
    }
    derivation->arena = lasting;
    arena_free(&brief);
}
