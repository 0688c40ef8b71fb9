/* Defines Simple Features geometries. Coordinates are kept as the text that was read, so no digit changes. */
#ifndef GEOMETRY_GEOMETRY_H
#define GEOMETRY_GEOMETRY_H

#include "base/arena.h"
#include "base/buffer.h"
#include "geometry/box.h"

typedef struct Position {
    const char *text[3];
    uint8_t length[3]; /* of z: 0 if there is none */
} Position;

typedef struct Vector {
    double x, y, z;
} Vector;

/* The order matters: each multi type is its part's type plus GEOMETRY_MULTI_POINT. */
typedef enum GeometryType {
    GEOMETRY_POINT,
    GEOMETRY_LINE_STRING,
    GEOMETRY_POLYGON, /* its parts are its rings, the outer one first */
    GEOMETRY_MULTI_POINT,
    GEOMETRY_MULTI_LINE_STRING,
    GEOMETRY_MULTI_POLYGON,
    GEOMETRY_COLLECTION
} GeometryType;

typedef ARRAY(Position) Positions;
typedef ARRAY(struct Geometry *) Geometries;

/* Has either positions or parts. Lives in an arena. */
typedef struct Geometry {
    GeometryType type;
    Positions positions;
    Geometries parts;
} Geometry;

static inline Text position_text(const Position *position, size_t axis)
{
    return (Text){position->text[axis], position->length[axis]};
}

/* z is 0 where there is none. */
Vector position_value(const Position *position);
/* Seen from above. */
double position_distance(const Position *a, const Position *b);
Position position_make(Arena *arena, Vector value, bool has_z, unsigned decimals);

Geometry *geometry_new(Arena *arena, GeometryType type);
Geometry *geometry_copy(Arena *arena, const Geometry *geometry);
/* Turns lines and rings round. */
void geometry_reverse(Geometry *geometry);
/* Lets x and y change places. */
void geometry_swap_axes(Geometry *geometry);
BoundingBox geometry_box(const Geometry *geometry);
/* NULL for an empty geometry. */
const Position *geometry_first_position(const Geometry *geometry);

enum {
    POSITIONS_WITHOUT_Z,
    POSITIONS_WITH_Z
};

/* Adds the numbers of positions to `counts`, at the two indices above. */
void geometry_count_positions(size_t counts[2], const Geometry *geometry);
/* Whether it has positions, and all of them have a z. */
bool geometry_has_z(const Geometry *geometry);
/* The name in Simple Features, such as "LineString". */
const char *geometry_type_name(GeometryType type);

/* With `has_z`, every position must have a z. */
void geometry_write_wkt(Buffer *buffer, const Geometry *geometry, bool has_z);

#endif
