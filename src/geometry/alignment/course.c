/* Finds positions along a whole alignment, and takes them to the map. */
#include "geometry/alignment.h"

#include <math.h>

AlignmentMap alignment_map_scaling(double scale)
{
    return (AlignmentMap){.x_axis = {scale, 0, 0}, .y_axis = {0, scale, 0}, .z_scale = scale};
}

Vector alignment_map_apply(const AlignmentMap *map, Vector point)
{
    return (Vector){map->origin.x + (point.x * map->x_axis.x + point.y * map->y_axis.x),
                    map->origin.y + (point.x * map->x_axis.y + point.y * map->y_axis.y),
                    map->origin.z + point.z * map->z_scale};
}

Alignment alignment_new(double metres)
{
    return (Alignment){.metres = metres, .map = alignment_map_scaling(1)};
}

double alignment_end_distance(const Alignment *alignment)
{
    if (alignment->segments.count == 0)
        return alignment->start_distance;
    const AlignmentSegment *last = &alignment->segments.items[alignment->segments.count - 1];
    return last->distance + last->length;
}

void alignment_append(Arena *arena, Alignment *alignment, AlignmentSegment segment)
{
    segment.distance = alignment_end_distance(alignment);
    ARRAY_PUSH(arena, alignment->segments, segment);
}

/* The last segment that has a length and starts at or before the distance, or else the first. */
static const AlignmentSegment *segment_at(const Alignment *alignment, double distance)
{
    const AlignmentSegment *segments = alignment->segments.items;
    size_t low = 0, high = alignment->segments.count;
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (segments[middle].distance <= distance &&
            segments[middle].distance < alignment_end_distance(alignment))
            low = middle;
        else
            high = middle;
    }
    return &segments[low];
}

bool alignment_pose(AlignmentPose *pose, const Alignment *alignment, const Profile *profile, double distance)
{
    const double slack = alignment_slack(alignment);
    if (alignment->segments.count == 0 || !(distance >= alignment->start_distance - slack &&
                                            distance <= alignment_end_distance(alignment) + slack))
        return false;
    const AlignmentSegment *segment = segment_at(alignment, distance);
    if (!alignment_segment_is_usable(segment))
        return false;
    const double along = distance - segment->distance;
    const Vector way = alignment_segment_way(segment, 0, along);
    const ProfileSegment *vertical = profile_find(profile, distance, slack);
    *pose = (AlignmentPose){.position = {segment->start.x + way.x, segment->start.y + way.y,
                                         vertical ? profile_segment_height(vertical, distance) : NAN},
                            .direction = alignment_segment_direction(segment, along),
                            .grade = vertical ? profile_segment_grade(vertical, distance) : 0};
    return true;
}

Vector alignment_offset(const AlignmentPose *pose, Vector offset)
{
    const double cosine = cos(pose->direction), sine = sin(pose->direction);
    return (Vector){pose->position.x + offset.x * cosine - offset.y * sine,
                    pose->position.y + offset.x * sine + offset.y * cosine, pose->position.z + offset.z};
}

Geometry *alignment_point(const Alignment *alignment, const Lineariser *lineariser, Vector point)
{
    const Vector mapped = alignment_map_apply(&alignment->map, point);
    if (!isfinite(mapped.x + mapped.y) || isinf(mapped.z))
        return NULL;
    Geometry *geometry = geometry_new(lineariser->arena, GEOMETRY_POINT);
    ARRAY_PUSH(lineariser->arena, geometry->positions,
               position_make(lineariser->arena, mapped, !isnan(mapped.z), curve_decimals(lineariser)));
    return geometry;
}
