/* Declares what the files for IFC's alignments share. They need no schema: the standard fixes the positions
 * of the few attributes that they read, and where its releases differ, a record's form shows which one it is.
 */
#ifndef READERS_STEP_IFC_IFC_H
#define READERS_STEP_IFC_IFC_H

#include "base/memory.h"
#include "geometry/alignment/messages.h"
#include "readers/step/reader.h"

#include <math.h>

enum {
    IFC_MAX_CHAIN = 64 /* of units, placements, curves or alignments that are defined through each other */
};

/* The positions of attributes that several files read, from 0. */
enum {
    PRODUCT_PLACEMENT = 5,
    PRODUCT_SHAPE = 6,
    PLACEMENT_RELATIVE_TO = 0,
    PLACEMENT_AXES = 1,
    AXES_LOCATION = 0
};

/* How a file's numbers are meant. */
typedef struct IfcFrame {
    double metres;  /* in the project's length unit */
    double radians; /* in its angle unit */
    AlignmentMap to_map;
    const Crs *crs;
} IfcFrame;

/* How a file writes the horizontal segments of its layouts. */
typedef struct IfcConvention {
    double radians; /* in the unit of their directions */
    double turn;    /* 1 if a positive radius turns left, as IFC says; else -1 */
} IfcConvention;

/* What is known of the whole file. The keys of the maps are InstanceIds. */
typedef struct IfcFile {
    IfcFrame frame;
    IfcConvention convention;
    Map parts;   /* the InstanceIds that an alignment or a layout nests or aggregates */
    Map parents; /* the InstanceId of the alignment that has another as a part */
    Map owners;  /* the InstanceId of the alignment that has a curve as its shape */
    Map courses; /* the IfcCourse of each curve that objects are placed along */
    AlignmentNotes notes;
} IfcFile;

typedef struct IfcProfile {
    Profile segments;
    AlignmentFault fault; /* what reading it has shown */
} IfcProfile;

/* An alignment as it was read, from whichever form. */
typedef struct IfcCourse {
    Arena *arena;
    Alignment alignment;
    AlignmentFault fault;
    ARRAY(IfcProfile) profiles;
    double curve_start; /* the distance at which a curve starts that the layouts stand in for */
    bool is_placed;     /* its map is known */
    bool is_polyline;
    bool has_cant;
    bool has_raised_points; /* some point of a polyline has a height other than 0 */
    bool counts_from_zero;  /* although the horizontal layout names another start */
} IfcCourse;

/* A record with what messages need. */
typedef struct IfcRecord {
    const Parameter *arguments; /* NULL if there is none */
    InstanceId id;
    uint32_t line;
} IfcRecord;

/* A z that is not given is NAN. */
typedef ARRAY(Vector) IfcVertices;

/* A place beside a curve. */
typedef struct IfcOffset {
    double distance; /* as the curve's Alignment counts it; NAN if there is none */
    Vector way;      /* ahead, to the left, and up */
    bool is_plumb;   /* up is vertical, and not at a right angle to the slope */
} IfcOffset;

/* The record that an argument refers to, or NULL. */
static inline const Parameter *ifc_follow(CteReader *reader, const Parameter *record, size_t index)
{
    return cte_load(reader, cte_target(reader, parameter_item(record, index)));
}

/* Callers pass NAN as `otherwise` for a number that is required. */
static inline double ifc_number(const Parameter *record, size_t index, double otherwise)
{
    double number;
    return parameter_number(&number, parameter_item(record, index)) ? number : otherwise;
}

static inline Vector scaled_to(Vector direction, double length)
{
    const double factor = length / hypot(direction.x, direction.y);
    return (Vector){direction.x * factor, direction.y * factor, 0};
}

static inline AlignmentFault ifc_failure(const char *cause, uint32_t line)
{
    return (AlignmentFault){cause, line, true};
}

/* records.c */

/* Adds the entity's records, in the order of the file, until there are `limit`. */
void ifc_add_records(InstanceIds *ids, CteReader *reader, const char *keyword, size_t limit);
IfcRecord ifc_load(CteReader *reader, InstanceId id);
/* The record that a parameter refers to. */
IfcRecord ifc_load_target(CteReader *reader, const Parameter *parameter);
/* The entity's name, for messages. */
Text ifc_keyword(const Parameter *record);
/* Takes the id 0. */
bool ifc_is(const CteReader *reader, InstanceId id, const char *keyword);
const Parameter *ifc_last_argument(const Parameter *record);
/* A required number, whose digits refine a step of AlignmentRounding. */
double ifc_measure(double *step, const Parameter *record, size_t index, double unit);
/* Of an IfcCartesianPoint or an IfcDirection, which may be NULL. */
Vector ifc_vector(const Parameter *record, Vector otherwise);
/* The x and y of a required IfcCartesianPoint or IfcDirection, as by ifc_measure. */
Vector ifc_measured_vector(double *step, const Parameter *record);

/* file.c */

/* Surveys the file when it is first asked. */
IfcFile *ifc_file(CteReader *reader);
InstanceIds ifc_parts(CteReader *reader, InstanceId whole);
/* These two give 0 if there is none. */
InstanceId ifc_parent(CteReader *reader, InstanceId alignment);
InstanceId ifc_owner(CteReader *reader, InstanceId curve);
/* These two are about the object at hand. */
AlignmentSubject ifc_subject(CteReader *reader);
void ifc_note(CteReader *reader, AlignmentNoteKind kind, const char *text);
Lineariser ifc_lineariser(CteReader *reader, size_t *budget);

/* frame.c */

/* Warns of what is doubtful about it. */
IfcFrame ifc_read_frame(CteReader *reader);

/* axes.c */

/* The RefDirection of an IfcAxis2Placement2D or 3D, or NULL. */
const Parameter *ifc_axes_direction(CteReader *reader, const Parameter *axes);
/* False if the placement is tilted. */
bool ifc_read_axes(AlignmentMap *map, CteReader *reader, const Parameter *axes);
/* The way from the placement's origin to a point that is given in its axes. */
Vector ifc_turn_by_axes(CteReader *reader, const Parameter *axes, Vector point);
/* Gives the course its map, through a chain of IfcLocalPlacements, which may be NULL. */
void ifc_place_course(IfcCourse *course, CteReader *reader, const Parameter *placement);

/* conventions.c */

/* Warns if it is not the standard's. */
IfcConvention ifc_settle_convention(CteReader *reader, const IfcFrame *frame);

/* layouts.c */

/* The segments of a horizontal or vertical layout of any release. */
InstanceIds ifc_layout_segments(CteReader *reader, IfcRecord layout);
/* Appends a horizontal segment of any release, or gives the course its fault. */
void ifc_add_design_segment(IfcCourse *course, CteReader *reader, IfcRecord record, IfcConvention convention);
void ifc_read_horizontal(IfcCourse *course, CteReader *reader, IfcRecord layout);
void ifc_read_vertical(IfcCourse *course, CteReader *reader, IfcRecord layout);

/* curves.c */

/* The curve under an IfcGradientCurve or an IfcSegmentedReferenceCurve; 0 for any other. */
InstanceId ifc_base_curve(CteReader *reader, const Parameter *curve);
/* Reads an IfcCompositeCurve, or a single IfcCurveSegment. */
void ifc_read_composite(IfcCourse *course, CteReader *reader, IfcRecord curve);
void ifc_read_gradient(IfcCourse *course, CteReader *reader, IfcRecord curve);

/* polylines.c */

/* Reads an IfcPolyline or an IfcIndexedPolyCurve, with its heights. False for any other curve. */
bool ifc_read_polyline(IfcCourse *course, CteReader *reader, IfcRecord curve);
/* Appends an IfcPolyline without its heights. */
void ifc_add_polyline(IfcCourse *course, CteReader *reader, IfcRecord curve, bool backwards);
/* Appends straights, and returns the heights of those that have any. */
Profile ifc_add_vertices(IfcCourse *course, CteReader *reader, const IfcVertices *vertices, uint32_t line);

/* offsets.c */

/* Reads an IfcOffsetCurveByDistances, with its heights. */
void ifc_read_offset_curve(IfcCourse *course, CteReader *reader, IfcRecord record);

/* points.c */

/* Reads an IfcDistanceExpression or an IfcPointByDistanceExpression. It and the profile may be NULL. */
IfcOffset ifc_read_offset(CteReader *reader, const IfcCourse *course, const Profile *profile,
                          const Parameter *expression);
/* Makes an offset level, whose way ahead follows the slope. */
Vector ifc_levelled(Vector offset, double grade, bool is_plumb);

/* order.c */

/* If the segments all meet in another order, these two take that, set a fault that says so, and are true. */
bool ifc_order_horizontal(IfcCourse *course);
bool ifc_order_vertical(IfcProfile *profile, const IfcCourse *course);

/* course.c */

/* Whether reading may go on: there is no fault, and no limit is reached. */
bool ifc_course_is_open(IfcCourse *course, CteReader *reader);
/* The curves that an alignment and its layouts have as their shapes. */
InstanceIds ifc_alignment_curves(CteReader *reader, IfcRecord alignment);
/* Both are checked. That of a curve is not placed. */
IfcCourse ifc_course_of_alignment(CteReader *reader, Arena *arena, InstanceId alignment);
IfcCourse ifc_course_of_curve(CteReader *reader, Arena *arena, InstanceId curve);

#endif
