/* The one evaluator of road and rail alignments, for OKSTRA, IFC and LandXML. A reader fills an Alignment and
 * its Profiles in the file's own length unit, has their joints checked, and asks for lines and points.
 *
 * All readers attach the lines to their object alike, as GeometryNodes with `derived_for`:
 *
 *     line   path                                  derivation                 is_secondary, has_z
 *     2D     the object's, and "~geometry"         ALIGNMENT_DERIVATION       false
 *     3D     the object's, and "~geometry3d"       ALIGNMENT_DERIVATION_3D    true
 *
 * So both are a geo:hasGeometry of the axis, the 2D one is its geo:hasDefaultGeometry, and o2r:derived tells
 * them apart. The lines of further profiles end in "~geometry3d-2" and so on; see alignment_suffix_3d. */
#ifndef GEOMETRY_ALIGNMENT_H
#define GEOMETRY_ALIGNMENT_H

#include "geometry/curves.h"

#define ALIGNMENT_DERIVATION "axis elements"
#define ALIGNMENT_DERIVATION_3D "axis elements and profile"
#define ALIGNMENT_DERIVATION_PLACED "linear placement"

/* By how many metres a segment may miss the start of the next without a warning, */
#define ALIGNMENT_MAX_GAP 0.01
/* and by how many before the line is not drawn. A file's rounding raises both. */
#define ALIGNMENT_MAX_MISFIT 0.05

static inline Vector vector_sum(Vector a, Vector b)
{
    return (Vector){a.x + b.x, a.y + b.y, a.z + b.z};
}

/* ---- One horizontal segment ---- */

/* How the curvature gets from its start value to its end value. */
typedef enum Transition {
    TRANSITION_LINEAR, /* lines, arcs and clothoids */
    TRANSITION_BLOSS
} Transition;

/* Angles and curvatures are positive from the first axis towards the second, which is to the left. */
typedef struct AlignmentSegment {
    Vector start;
    double direction; /* at the start, in radians from the first axis */
    double length;
    double start_curvature; /* 1 / radius; 0 on a straight */
    double end_curvature;
    Transition transition;
    uint32_t line;   /* in the file, for messages; may be 0 */
    double distance; /* of its start along the alignment; alignment_append sets it */
} AlignmentSegment;

/* False for a negative length, a number that is not finite, and more windings than any road has. */
bool alignment_segment_is_usable(const AlignmentSegment *segment);
/* These two take a distance from the segment's start. */
double alignment_segment_direction(const AlignmentSegment *segment, double along);
/* The way from one distance to another. The segment must be usable. */
Vector alignment_segment_way(const AlignmentSegment *segment, double from, double to);
/* Not finite for a segment that is not usable. */
Vector alignment_end(const AlignmentSegment *segment);
/* Sets the direction so that the segment's chord points at `end`. */
void alignment_segment_aim(AlignmentSegment *segment, Vector end);
/* Adds the start, the points between and the end of one segment in the CRS's unit to a 2D line, and hands out
 * the exact end. False for a segment that is not usable, and when the budget runs out. */
bool alignment_add(Positions *line, Vector *end, const Lineariser *lineariser,
                   const AlignmentSegment *segment);

/* ---- The vertical profile ---- */

typedef enum ProfileShape {
    PROFILE_PARABOLA, /* with equal grades, a constant grade */
    PROFILE_ARC
} ProfileShape;

/* Distances and lengths are horizontal, and count as the alignment's do. A grade is a rise per length. */
typedef struct ProfileSegment {
    double distance;
    double length;
    double height; /* at the start */
    double start_grade;
    double end_grade;
    ProfileShape shape;
    uint32_t line;
} ProfileSegment;

/* In the order of their distances. */
typedef ARRAY(ProfileSegment) Profile;

/* A point where two grades intersect. Without lengths and radius it is a kink. A parabola takes its lengths
 * if it has any, and an arc its radius. */
typedef struct ProfilePoint {
    double distance;
    double height;
    ProfileShape shape;
    double length_before; /* of the curve; the two differ for an unsymmetric parabola */
    double length_after;
    double radius; /* its sign does not matter */
    uint32_t line;
} ProfilePoint;

/* Curves at the first and the last point are left out; see profile_check_ends. Points that are out of order,
 * and curves that overlap, show in alignment_check_profile. */
Profile profile_from_points(Arena *arena, const ProfilePoint *points, size_t count);
/* The grade at which an arc or parabola ends. The radius is positive in a sag. */
double profile_end_grade(const ProfileSegment *segment, double radius);
/* These two take a distance along the alignment, and continue the segment beyond its ends. */
double profile_segment_height(const ProfileSegment *segment, double distance);
double profile_segment_grade(const ProfileSegment *segment, double distance);
/* The largest change of grade per length. A chord of length c is at most c² × bend / 8 from its curve. */
double profile_segment_bend(const ProfileSegment *segment);
/* The segment at a distance. NULL if that is more than `slack` outside the profile, which may be NULL. */
const ProfileSegment *profile_find(const Profile *profile, double distance, double slack);
/* The distance that is reached by going a length along the slope. Beyond the profile the way is level. */
double profile_walk(const Profile *profile, double from, double length);

/* ---- The whole alignment ---- */

/* Takes the file's coordinates to the CRS: origin + x × x_axis + y × y_axis, and z × z_scale on top. */
typedef struct AlignmentMap {
    Vector origin;
    Vector x_axis;
    Vector y_axis;
    double z_scale;
} AlignmentMap;

/* The steps in which a file writes its numbers, such as 0.001; 0 for exact or unknown. */
typedef struct AlignmentRounding {
    double length;
    double angle; /* in radians */
    double grade;
} AlignmentRounding;

typedef struct Alignment {
    ARRAY(AlignmentSegment) segments;
    double start_distance; /* of the first segment; set it before appending */
    double metres;         /* in the file's length unit */
    AlignmentMap map;
    AlignmentRounding rounding;
} Alignment;

/* In the file's coordinates. */
typedef struct AlignmentPose {
    Vector position; /* z is NAN where the profile gives no height */
    double direction;
    double grade; /* 0 where there is no height */
} AlignmentPose;

/* Both may be NULL. */
typedef struct AlignmentCrs {
    const Crs *map;     /* with the easting first */
    const Crs *written; /* the same, or the unknown one that the file names and --source-crs stands in for */
} AlignmentCrs;

/* From the CRS that the file names and that of --source-crs, which may be NULL. Warns of one in degrees. */
AlignmentCrs alignment_choose_crs(Context *context, Place place, CrsRegistry *registry, const Crs *named,
                                  const Crs *source_crs);
/* The metres in a unit of the map, which may be NULL. */
double alignment_crs_metres(const Crs *map);
/* How many of the other unit make one of the first. Exactly 1 between any two kinds of foot. */
double alignment_unit_ratio(double unit, double other);

/* A map that only scales, heights too. */
AlignmentMap alignment_map_scaling(double scale);
Vector alignment_map_apply(const AlignmentMap *map, Vector point);
/* An empty one, whose map changes nothing. */
Alignment alignment_new(double metres);
void alignment_append(Arena *arena, Alignment *alignment, AlignmentSegment segment);
double alignment_end_distance(const Alignment *alignment);
/* How far a distance may lie outside the alignment or its profile and still count as their end. */
double alignment_slack(const Alignment *alignment);
/* False if the distance is not on the alignment. The profile may be NULL. */
bool alignment_pose(AlignmentPose *pose, const Alignment *alignment, const Profile *profile, double distance);
/* The point beside a pose. The offset's x is ahead and its y to the left, both level, and its z is up. */
Vector alignment_offset(const AlignmentPose *pose, Vector offset);
/* A POINT on the map from the file's coordinates, in 2D if z is NAN. NULL if it is not finite. */
Geometry *alignment_point(const Alignment *alignment, const Lineariser *lineariser, Vector point);

/* ---- Checks ---- */

/* See alignment/messages.h for the warnings. */
typedef struct AlignmentFault {
    const char *cause; /* NULL if all is well */
    uint32_t line;     /* of the segment; 0 if it is not known */
    bool is_fatal;     /* nothing is drawn */
} AlignmentFault;

/* Refines a step of AlignmentRounding by one number as it is written, whose unit is `unit` of the step's. The
 * finest number counts, because many programs drop the zeros at the end. */
void alignment_note_rounding(double *step, Text number, double unit);
/* The fault of a segment whose type, in the file's words, is none that we draw. `number` counts from 1. */
AlignmentFault alignment_unknown_type(Arena *arena, size_t number, Text type, uint32_t line);
AlignmentFault alignment_unknown_profile_type(Arena *arena, size_t number, Text type, uint32_t line);
/* That the segments are usable, and that each ends at the start of the next. The widest gap is named. */
AlignmentFault alignment_check(Arena *arena, const Alignment *alignment);
AlignmentFault alignment_check_profile(Arena *arena, const Alignment *alignment, const Profile *profile);
/* That neither the first nor the last point has a curve, which would need two grades. Never fatal. */
AlignmentFault profile_check_ends(const ProfilePoint *points, size_t count);

/* ---- Lines ---- */

/* Checks the alignment, and draws it on the map within the tolerance. NULL if the fault is fatal. */
Geometry *alignment_line(AlignmentFault *fault, const Alignment *alignment, const Lineariser *lineariser);
/* Checks the profile, and draws an alignment that has a 2D line in 3D, as far as the profile covers it. */
Geometry *alignment_line_3d(AlignmentFault *fault, const Alignment *alignment, const Profile *profile,
                            const Lineariser *lineariser);
/* For a note: which part of the alignment has heights. NULL if all of it has. */
const char *alignment_partial_cover(Arena *arena, const Alignment *alignment, const Profile *profile);
/* The end of the path of an object's 3D line. `index` counts its profiles from 0. */
const char *alignment_suffix_3d(Arena *arena, size_t index);

#endif
