/* Joins the pieces of a curve or a ring into one line string. */
#ifndef GEOMETRY_CHAIN_H
#define GEOMETRY_CHAIN_H

#include "geometry/geometry.h"

/* Joins line strings end to end, turning round those that fit only backwards. Ends up to `gap` apart are
 * bridged. Wider gaps give a multi line string. The pieces are used up. */
Geometry *chain_join(Arena *arena, const Geometries *pieces, double gap);
/* Repeats the first position at the end if that is up to `gap` away. False if it is further. */
bool chain_close(Arena *arena, Geometry *line, double gap);

#endif
