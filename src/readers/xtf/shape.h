/* Declares what the two files that read a geometry share. */
#ifndef READERS_XTF_SHAPE_H
#define READERS_XTF_SHAPE_H

#include "readers/xtf/reader.h"

typedef struct XtfShape {
    XtfReader *reader;
    Arena *arena;
    Lineariser lineariser;
    size_t budget;
    GeometryNode node;
    TransferredGeometry *transferred;
    const char *fault; /* why there is no geometry */
    size_t line_count;
} XtfShape;

/* The first fault counts, because later ones may follow from it. */
static inline void xtf_shape_fail(XtfShape *shape, const char *fault)
{
    if (!shape->fault)
        shape->fault = fault;
}

/* courses.c */

/* Reads a coordinate, a polyline or a surface. */
TransferredPart xtf_read_part(XtfShape *shape, const Element *element, int tag);
/* The size of a number's last decimal, such as 0.01 for "2.50". 0 if it has an exponent. */
double xtf_last_place(Text number);

/* geometry.c */

/* Makes the line a part of its surface, with the structure's values. */
void xtf_add_line_attributes(XtfShape *shape, const Element *structure, const Course *line);

#endif
