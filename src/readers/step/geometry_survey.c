/* Notes how the records of OKSTRA's geometry hang together. Their references may run in either direction.
 *
 * A PUNKT has a DIRECT_POSITION, and after it the lists of the segments that start at it, pass through it and
 * end at it. Alternatively a segment names its start, its end and its middle. A LINIE lists segments, and the
 * LINIE_FLAECHENELEMENTs that make it a ring of a FLAECHENELEMENT. */
#include "readers/step/geometry_survey.h"

#include "readers/step/packing.h"

#include <strings.h>

static void add_part(CteReader *reader, InstanceId whole, InstanceId part)
{
    InstanceIds *parts = cte_parts_of(reader, whole);
    ARRAY_PUSH(&reader->arena, *parts, part);
}

bool cte_is_shape_argument(CteReader *reader, const CteEntity *entity, const Parameter *argument)
{
    if (entity->shape == SHAPE_RING_ROLE)
        return true;
    if (entity->shape == SHAPE_POSITION)
        return argument->kind == PARAMETER_LIST;
    FOR_EACH(item, argument) {
        const InstanceId id = cte_target(reader, item);
        if (cte_shape_of(reader, id) < SHAPE_POSITION || !cte_has_flag(reader, id, INSTANCE_USED))
            return false;
    }
    return true;
}

/* Where a point lies on the segments that one of its arguments lists. The attribute's name tells if a schema
 * gives one. Otherwise the argument after the position means the start, and the last one the end. */
static SegmentPlace place_named_by(const CteEntity *point, const Parameter *argument, size_t index,
                                   bool after_position)
{
    const Strings *encoding = &point->type->description.encoding;
    const char *name = 2 * index + 2 < encoding->count ? encoding->items[2 * index + 2] : NULL;
    if (name) {
        if (strcasestr(name, "beginn") || strcasestr(name, "anfang"))
            return SEGMENT_START;
        return strncasecmp(name, "ende", strlen("ende")) == 0 ? SEGMENT_END : SEGMENT_MIDDLE;
    }
    if (after_position)
        return SEGMENT_START;
    return argument->next ? SEGMENT_MIDDLE : SEGMENT_END;
}

/* A segment names its start first, then its end, and then any middle point. */
static SegmentPlace place_after(size_t earlier_points)
{
    if (earlier_points == 0)
        return SEGMENT_START;
    return earlier_points == 1 ? SEGMENT_END : SEGMENT_MIDDLE;
}

/* Notes that the record `id` refers to `other`. `place` matters only between a point and a segment. */
static void attach(CteReader *reader, InstanceId id, InstanceId other, SegmentPlace place)
{
    const EntityShape shape = cte_shape_of(reader, id), other_shape = cte_shape_of(reader, other);
    InstanceId *links = cte_links_of(reader, id);
    if (shape == SHAPE_POINT && other_shape == SHAPE_POSITION) {
        links[POINT_POSITION] = other;
    } else if (shape == SHAPE_POINT && cte_is_segment(other_shape)) {
        if (place == SEGMENT_MIDDLE)
            add_part(reader, other, id);
        else
            cte_links_of(reader, other)[place] = id;
    } else if (cte_is_segment(shape) && other_shape == SHAPE_POINT) {
        if (place == SEGMENT_MIDDLE)
            add_part(reader, id, other);
        else
            links[place] = other;
    } else if (shape == SHAPE_RING && (other_shape == SHAPE_LINE || other_shape == SHAPE_SURFACE)) {
        attach(reader, other, id, place);
    } else if (other_shape == SHAPE_RING && (shape == SHAPE_LINE || shape == SHAPE_SURFACE)) {
        InstanceId *link = &cte_links_of(reader, other)[shape == SHAPE_SURFACE ? RING_SURFACE : RING_LINE];
        if (shape == SHAPE_SURFACE && *link != id)
            add_part(reader, id, other);
        *link = id;
    }
}

void cte_survey_geometry(CteReader *reader, InstanceId id, const Parameter *arguments)
{
    const CteEntity *entity = cte_entity_of(reader, id);
    size_t index = 0;
    size_t points = 0;
    bool after_position = false;
    FOR_ITEMS(argument, arguments) {
        const SegmentPlace place = entity->shape == SHAPE_POINT
                                       ? place_named_by(entity, argument, index, after_position)
                                       : place_after(points);
        index++;
        after_position = false;
        FOR_EACH(item, argument) {
            const InstanceId other = cte_target(reader, item);
            const EntityShape shape = cte_shape_of(reader, other);
            after_position = shape == SHAPE_POSITION;
            if (shape == SHAPE_POINT)
                points++;
            if (shape >= SHAPE_POSITION)
                attach(reader, id, other, place);
            else if (entity->shape != SHAPE_RING_ROLE)
                cte_set_flag(reader, id, INSTANCE_SAYS_MORE);
        }
    }
}

static bool has_all_targets(CteReader *reader, const Parameter *arguments)
{
    FOR_ITEMS(argument, arguments)
        FOR_EACH(item, argument)
            if (item->kind == PARAMETER_REFERENCE && !cte_target(reader, item))
                return false;
    return true;
}

static void mark_surveyed(CteReader *reader, InstanceId id)
{
    cte_set_flag(reader, id, INSTANCE_SURVEYED);
    cte_entity_of(reader, id)->surveyed++;
}

/* Most records are points, segments and positions. Writers put the segments first, and each position right
 * after its point, so a point can usually be surveyed as soon as the record after it is stored. */
void cte_survey_early(CteReader *reader, InstanceId id, Text packed)
{
    if (reader->last_point && has_all_targets(reader, reader->last_point_record)) {
        cte_survey_geometry(reader, reader->last_point, reader->last_point_record);
        mark_surveyed(reader, reader->last_point);
    }
    reader->last_point = packed.data && cte_shape_of(reader, id) == SHAPE_POINT ? id : 0;
    if (!packed.data)
        mark_surveyed(reader, id);
    if (!reader->last_point)
        return;
    Arena *arena = &reader->set->arena;
    arena_reset(arena);
    Parameter *record = ARENA_NEW(arena, Parameter);
    cte_unpack(record, arena, arena_text(arena, packed).data);
    reader->last_point_record = record;
}

const Crs *cte_crs_among(bool *named, CteReader *reader, const Parameter *arguments, bool look_inside)
{
    const Crs *crs = NULL;
    FOR_ITEMS(argument, arguments) {
        const InstanceId id = cte_target(reader, argument);
        if (*named || !cte_has_keyword(reader, id, "KOORDINATENREFERENZSYSTEM") ||
            cte_has_keyword(reader, id, "KOORDINATENREFERENZSYSTEM_H"))
            continue;
        const Parameter *record = cte_load(reader, id);
        const Text code = parameter_item(record, 0)->text;
        *named = code.data && cte_has_keyword(reader, id, "KOORDINATENREFERENZSYSTEM_");
        if (*named)
            crs = crs_find_okstra(reader->set->settings.registry, code,
                                  cte_has_keyword(reader, id, "KOORDINATENREFERENZSYSTEM_3D"));
        else if (look_inside)
            crs = cte_crs_among(named, reader, record, false);
    }
    return crs;
}

void cte_survey_trasse(CteReader *reader, const Parameter *arguments)
{
    bool named = false;
    const Crs *crs = cte_crs_among(&named, reader, arguments, true);
    if (!named)
        return;
    reader->trassen_disagree |= !crs || (reader->trasse_crs && !crs_same(reader->trasse_crs, crs));
    reader->trasse_crs = reader->trassen_disagree ? NULL : crs;
}
