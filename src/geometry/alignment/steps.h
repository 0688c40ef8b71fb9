/* Declares how finely the files of the alignment evaluator divide a curve. */
#ifndef GEOMETRY_ALIGNMENT_STEPS_H
#define GEOMETRY_ALIGNMENT_STEPS_H

#include "base/memory.h"
#include "geometry/alignment.h"

/* In radians. It keeps the quadrature accurate. */
#define MAX_TURN_PER_STEP 0.1

/* The largest curvature. */
double alignment_segment_bend(const AlignmentSegment *segment);
/* The number of chords that keep a stretch within the tolerance, sideways and vertically together. They are
 * charged to the budget. 0 if that does not have them. */
size_t alignment_take_chords(size_t *budget, double length, double bend, double profile_bend,
                             double tolerance);

#endif
