/* Describes the elements of a road's horizontal alignment. Lines, arcs and clothoids are all treated as a
 * curve whose curvature changes linearly along its length. */
#ifndef GEOMETRY_ALIGNMENT_H
#define GEOMETRY_ALIGNMENT_H

#include "geometry/curves.h"

/* By how many metres a segment may miss the start of the next. */
#define ALIGNMENT_MAX_MISFIT 0.05

/* Lengths are in the CRS's unit. Angles and curvatures are positive from the first axis towards the second.
 */
typedef struct AlignmentSegment {
    Vector start;
    double direction; /* at the start, in radians from the first axis */
    double length;
    double start_curvature; /* 1 / radius; 0 on a straight */
    double end_curvature;
} AlignmentSegment;

/* Adds the start, the points between and the end to a 2D line, and hands out the exact end. False for a
 * negative length, a number that is not finite, and when the budget runs out. */
bool alignment_add(Positions *line, Vector *end, const Lineariser *lineariser,
                   const AlignmentSegment *segment);
/* Not finite for a segment that lacks a number, or winds round too often to be a road. */
Vector alignment_end(const AlignmentSegment *segment);

#endif
