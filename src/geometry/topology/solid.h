/* Tells whether the faces of a solid enclose it. */
#ifndef GEOMETRY_TOPOLOGY_SOLID_H
#define GEOMETRY_TOPOLOGY_SOLID_H

#include "base/context.h"
#include "geometry/geometry.h"

/* Looks for an edge of a face that no other face adjoins, and gives a point on it. The other face may have
 * more vertices along the edge, and may be a centimetre away. `metres` is the length of a unit of x and y. */
bool solid_find_opening(Vector *place, Context *context, const Geometry *faces, double metres);

#endif
