/* Turns the two corners of a GML envelope into its outline. */
#include "base/memory.h"
#include "geometry/gml/shape.h"

/* Corners that would make an envelope wider than this, in degrees, are more likely exchanged. */
#define SUSPECT_WIDTH 340.0

static Geometry *outline_of(Arena *arena, Position lower, Position upper)
{
    /* The outline runs from the lower corner's height to the upper one's and back, so both stay whole. */
    static const size_t outline[5][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 1}, {0, 1, 1}, {0, 0, 0}};
    const Position corners[] = {lower, upper};
    Geometry *polygon = geometry_new(arena, GEOMETRY_POLYGON);
    Geometry *ring = geometry_new(arena, GEOMETRY_LINE_STRING);
    for (size_t i = 0; i < COUNT_OF(outline); i++) {
        Position position;
        for (size_t axis = 0; axis < 3; axis++) {
            position.text[axis] = corners[outline[i][axis]].text[axis];
            position.length[axis] = corners[outline[i][axis]].length[axis];
        }
        ARRAY_PUSH(arena, ring->positions, position);
    }
    ARRAY_PUSH(arena, polygon->parts, ring);
    return polygon;
}

static Position with_longitude(Position position, const Crs *crs, const char *longitude)
{
    const size_t axis = crs->northing_first ? 1 : 0;
    position.text[axis] = longitude;
    position.length[axis] = (uint8_t)strlen(longitude);
    return position;
}

static Vector degrees_of(const Position *position, const Crs *crs)
{
    const Vector value = position_value(position);
    return crs->northing_first ? (Vector){value.y, value.x, 0} : value;
}

Geometry *shape_of_envelope(ShapeBuilder *builder, const Element *element, GmlScope scope,
                            const Positions *corners)
{
    if (corners->count != 2) {
        shape_fail(builder, element, "an envelope needs two corners");
        return NULL;
    }
    Arena *arena = builder->arena;
    const Position lower = corners->items[0], upper = corners->items[1];
    const Crs *crs = builder->crs ? builder->crs : scope.crs;
    if (!crs || !crs->geographic)
        return outline_of(arena, lower, upper);
    /* A lower corner east of the upper one means that the envelope crosses the antimeridian. If it is also
     * north of it, the two are just exchanged. */
    const Vector low = degrees_of(&lower, crs), high = degrees_of(&upper, crs);
    if (low.x <= high.x || low.y > high.y || low.x > 180 || high.x < -180)
        return outline_of(arena, lower, upper);
    if (360 - (low.x - high.x) > SUSPECT_WIDTH)
        shape_fail(builder, element,
                   "the lower corner of an envelope is just east of the upper one, so it runs nearly round "
                   "the earth");
    Geometry *western = outline_of(arena, lower, with_longitude(upper, crs, "180"));
    Geometry *eastern = outline_of(arena, with_longitude(lower, crs, "-180"), upper);
    if (low.x == 180)
        return eastern;
    if (high.x == -180)
        return western;
    Geometry *halves = geometry_new(arena, GEOMETRY_MULTI_POLYGON);
    ARRAY_PUSH(arena, halves->parts, western);
    ARRAY_PUSH(arena, halves->parts, eastern);
    return halves;
}
