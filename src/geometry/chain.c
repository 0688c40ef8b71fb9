/* Joins lines by comparing their end points in x and y, and closes rings. */
#include "geometry/chain.h"

#include <math.h>

static const Position *first_of(const Geometry *line)
{
    return &line->positions.items[0];
}

static const Position *last_of(const Geometry *line)
{
    return &line->positions.items[line->positions.count - 1];
}

static bool coincide(const Position *a, const Position *b)
{
    const Vector u = position_value(a), v = position_value(b);
    return u.x == v.x && u.y == v.y && u.z == v.z;
}

/* Appends the piece, reversed if need be. False if it does not continue the line. With `may_turn` the line
 * may be reversed too, because it is a single piece whose direction is still open. */
static bool append(Arena *arena, Geometry *line, bool may_turn, Geometry *piece, double gap)
{
    if (position_distance(last_of(line), first_of(piece)) > gap) {
        const bool fits_backwards = position_distance(last_of(line), last_of(piece)) <= gap;
        const bool meets_start = position_distance(first_of(line), first_of(piece)) <= gap;
        const bool fits_turned =
            may_turn && (meets_start || position_distance(first_of(line), last_of(piece)) <= gap);
        if (!fits_backwards && !fits_turned)
            return false;
        if (!fits_backwards)
            geometry_reverse(line);
        if (fits_backwards || !meets_start)
            geometry_reverse(piece);
    }
    const size_t first_new = coincide(last_of(line), first_of(piece)) ? 1 : 0;
    for (size_t i = first_new; i < piece->positions.count; i++)
        ARRAY_PUSH(arena, line->positions, piece->positions.items[i]);
    return true;
}

Geometry *chain_join(Arena *arena, const Geometries *pieces, double gap)
{
    Geometry *lines = geometry_new(arena, GEOMETRY_MULTI_LINE_STRING);
    size_t joined = 0; /* the pieces in the last line */
    for (size_t i = 0; i < pieces->count; i++) {
        Geometry *piece = pieces->items[i];
        if (piece->positions.count == 0)
            continue;
        if (joined && append(arena, lines->parts.items[lines->parts.count - 1], joined == 1, piece, gap)) {
            joined++;
        } else {
            ARRAY_PUSH(arena, lines->parts, piece);
            joined = 1;
        }
    }
    if (lines->parts.count == 0)
        return geometry_new(arena, GEOMETRY_LINE_STRING);
    return lines->parts.count == 1 ? lines->parts.items[0] : lines;
}

bool chain_close(Arena *arena, Geometry *line, double gap)
{
    if (line->positions.count == 0 || position_distance(first_of(line), last_of(line)) > gap)
        return false;
    const Position first = *first_of(line);
    if (!coincide(&first, last_of(line)))
        ARRAY_PUSH(arena, line->positions, first);
    return true;
}
