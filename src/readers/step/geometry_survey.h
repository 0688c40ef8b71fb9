/* Gives access to the survey's notes on how the records of OKSTRA's geometry hang together. */
#ifndef READERS_STEP_GEOMETRY_SURVEY_H
#define READERS_STEP_GEOMETRY_SURVEY_H

#include "readers/step/reader.h"

/* What the two `links` of an instance mean, for a point, a segment and a ring. */
enum {
    POINT_POSITION = 0
};

typedef enum SegmentPlace {
    SEGMENT_START,
    SEGMENT_END,
    SEGMENT_MIDDLE /* is no link: such points are the segment's `parts` */
} SegmentPlace;

enum {
    RING_LINE,
    RING_SURFACE
};

static inline InstanceId *cte_links_of(const CteReader *reader, InstanceId id)
{
    return cte_instance(&reader->store, id)->links;
}

static inline EntityShape cte_shape_of(const CteReader *reader, InstanceId id)
{
    return id ? cte_entity_of(reader, id)->shape : SHAPE_OBJECT;
}

static inline bool cte_is_segment(EntityShape shape)
{
    return shape == SHAPE_STRAIGHT || shape == SHAPE_ARC;
}

static inline bool cte_has_keyword(const CteReader *reader, InstanceId id, const char *start)
{
    return id && text_starts_with(cte_entity_of(reader, id)->keyword, start);
}

static inline InstanceIds *cte_parts_of(CteReader *reader, InstanceId whole)
{
    void **slot = map_slot(&reader->parts, KEY_OF(whole));
    if (!*slot)
        *slot = ARENA_NEW(&reader->arena, InstanceIds);
    return *slot;
}

/* The CRS that one of the arguments names, through a Koordinatenreferenzsystem or one of its keys. `named` is
 * set if there is such a key, even one that gives no known CRS. */
const Crs *cte_crs_among(bool *named, CteReader *reader, const Parameter *arguments, bool look_inside);

#endif
