/* A course is a line or ring as its source gives it: the vertices, and which segments between them are arcs.
 */
#ifndef GEOMETRY_TOPOLOGY_COURSE_H
#define GEOMETRY_TOPOLOGY_COURSE_H

#include "geometry/curves.h"
#include "geometry/topology/linework.h"

/* The arguments for "%.*s %.*s". */
#define POSITION_SHOWN(position)                                                                             \
    TEXT_SHOWN(position_text(position, 0)), TEXT_SHOWN(position_text(position, 1))

/* A segment that is not simply straight. */
typedef struct CurvedSegment {
    bool is_arc;     /* else it has a form of the model's own, and is taken as straight */
    Position middle; /* of an arc. One that ends where it starts is a circle, and this lies opposite. */
} CurvedSegment;

typedef struct Course {
    Positions points;
    ARRAY(const CurvedSegment *) curves; /* see course_curve; empty if all segments are straight */
} Course;

typedef ARRAY(Course) Courses;

/* What lies between the vertex and the one before it; NULL for a straight segment. */
static inline const CurvedSegment *course_curve(const Course *course, size_t vertex)
{
    return vertex < course->curves.count ? course->curves.items[vertex] : NULL;
}

/* course.c. A `scale` is 1000 where coordinates are rounded to three decimals, and 0 where they are not. */

double coordinate_rounded(double value, double scale);
PlanePoint point_rounded(const Position *position, double scale);

/* `curve` leads to the new vertex, and is NULL for a straight segment. */
void course_add(Arena *arena, Course *course, Position vertex, const CurvedSegment *curve);
Course course_reversed(Arena *arena, const Course *course);
/* Adds no edge if the segment has no length, two for a circle, and else one. */
void linework_add_segment(Linework *linework, PlanePoint start, const CurvedSegment *curve, PlanePoint end);
/* Replaces what the linework holds by these lines or rings, oriented and finished. */
void courses_to_linework(Linework *linework, const Course *courses, size_t count, double scale);

/* course_loops.c */

/* Where rings of a surface pass a vertex twice, makes a ring of each loop, and puts the outer one first.
 * Leaves them as they are if that gives no valid surface. */
void courses_split_loops(Courses *rings, Context *context, Arena *arena, double scale, Leeway leeway);

/* course_drawing.c. These return false when the lineariser's budget runs out. */

/* A course without arcs shares its vertices with the line. */
bool course_draw(Positions *line, const Course *course, const Lineariser *lineariser);

typedef struct RingDrawing {
    Context *context;
    const Lineariser *lineariser;
    Leeway leeway;
    bool still_crosses; /* the result: an arc crosses another segment at `crossing` */
    PlanePoint crossing;
} RingDrawing;

/* Draws each ring into its line, so that the chords of arcs cross nothing, provided that the arcs cross
 * nothing beyond the leeway. */
bool courses_draw_rings(Positions *lines, RingDrawing *drawing, const Course *rings, size_t count);

/* chord_separation.c */

/* An edge, and the chords that it is drawn with. */
typedef struct DrawnEdge {
    const Edge *edge;
    Positions *points;
} DrawnEdge;

/* Both edges have the vertex, and at least one is an arc. Leads the chords of an arc closely along the other
 * edge wherever they lie on the wrong side of it. `contact` is that of the true edges. */
void chords_separate(DrawnEdge a, DrawnEdge b, PlanePoint vertex, EdgeContact contact,
                     const Lineariser *lineariser);

#endif
