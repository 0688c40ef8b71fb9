/* A course is a line along which distances are measured, such as a section of a road. Points and pieces are
 * cut from it by their distances. */
#ifndef DERIVE_COURSE_H
#define DERIVE_COURSE_H

#include "derive/derivation.h"

/* Two pieces of a line are joined if their ends are at most this many metres apart. */
#define JOINT_GAP 0.01

typedef struct Course {
    TangentPlane plane;
    bool has_z;
    Vector *points;    /* in the plane; no two neighbours are the same */
    double *distances; /* of each point along the line, in metres */
    size_t count;      /* at least 2 */
} Course;

/* A place beside a course, in metres. */
typedef struct CoursePlace {
    double distance; /* along the line, from 0 to its length */
    double offset;   /* to the right */
    double height;
} CoursePlace;

/* Joins lines in the result's CRS. If they do not all meet, the result is a multi line string. */
Geometry *derivation_join_lines(Derivation *derivation, const Geometries *lines);
/* Finds the lines among an object's geometries, brings them into the result's CRS and joins them. False if it
 * has none, or if they do not make one unbroken line. */
bool derivation_find_line(CrsGeometry *shape, Derivation *derivation, const ObjectFacts *facts);

/* `shape` is a line string in the result's CRS. False, with a problem that gives the line this name, if
 * distances cannot be measured along it. */
bool course_make(Course *course, Derivation *derivation, const CrsGeometry *shape, Text name);
double course_length(const Course *course);
/* A point if the two places are the same. Else the line from one to the other, in either direction, along
 * which offset and height change evenly. */
Geometry *course_cut(const Course *course, Derivation *derivation, CoursePlace from, CoursePlace to);

#endif
