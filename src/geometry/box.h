/* Rectangles whose sides follow the axes. */
#ifndef GEOMETRY_BOX_H
#define GEOMETRY_BOX_H

#include <math.h>
#include <stdbool.h>

typedef struct BoundingBox {
    double x0, y0, x1, y1;
} BoundingBox;

/* Holds nothing and meets nothing, until a point is added. */
#define EMPTY_BOX ((BoundingBox){INFINITY, INFINITY, -INFINITY, -INFINITY})
#define ENDLESS_BOX ((BoundingBox){-INFINITY, -INFINITY, INFINITY, INFINITY})

static inline bool box_is_empty(BoundingBox box)
{
    return box.x0 > box.x1;
}

static inline BoundingBox box_union(BoundingBox a, BoundingBox b)
{
    return (BoundingBox){a.x0 < b.x0 ? a.x0 : b.x0, a.y0 < b.y0 ? a.y0 : b.y0, a.x1 > b.x1 ? a.x1 : b.x1,
                         a.y1 > b.y1 ? a.y1 : b.y1};
}

static inline void box_add(BoundingBox *box, double x, double y)
{
    *box = box_union(*box, (BoundingBox){x, y, x, y});
}

static inline BoundingBox box_widened(BoundingBox box, double by)
{
    return (BoundingBox){box.x0 - by, box.y0 - by, box.x1 + by, box.y1 + by};
}

static inline BoundingBox box_with_axes_swapped(BoundingBox box)
{
    return (BoundingBox){box.y0, box.x0, box.y1, box.x1};
}

static inline bool boxes_meet(BoundingBox a, BoundingBox b)
{
    return a.x0 <= b.x1 && b.x0 <= a.x1 && a.y0 <= b.y1 && b.y0 <= a.y1;
}

static inline bool box_holds(BoundingBox outer, BoundingBox inner)
{
    return outer.x0 <= inner.x0 && outer.y0 <= inner.y0 && outer.x1 >= inner.x1 && outer.y1 >= inner.y1;
}

static inline double box_diagonal(BoundingBox box)
{
    return hypot(box.x1 - box.x0, box.y1 - box.y0);
}

#endif
