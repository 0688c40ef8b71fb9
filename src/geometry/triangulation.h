/* Makes the triangles of a terrain model from its posts, as ISO 19107 describes for a GM_Tin. */
#ifndef GEOMETRY_TRIANGULATION_H
#define GEOMETRY_TRIANGULATION_H

#include "geometry/crs.h"

typedef struct TinSource {
    Positions posts;
    Geometry *break_lines; /* a multi line string, each of whose segments becomes a side */
    Geometry *stop_lines;  /* a multi line string; triangles that meet it are removed */
    double max_length;     /* of a side seen from above, in metres; longer ones remove their triangles */
    const Crs *crs;        /* may be NULL */
} TinSource;

/* A multi polygon whose corners keep the digits of the source. NULL, with a problem, if there is none. */
Geometry *triangulate(const char **problem, Arena *arena, const TinSource *source);

#endif
