/* Finds out how a file writes directions and radii. Some programs declare one unit for angles and write
 * another, and some let a positive radius turn right. Both show where segments should meet. It is settled for
 * the whole file, since an alignment of one segment cannot show it. */
#include "geometry/earth.h"
#include "readers/step/ifc/ifc.h"

enum {
    MAX_TESTED_JOINTS = 200
};

/* A segment with its direction and radii as they are written, and the start of the next. */
typedef struct Joint {
    AlignmentSegment segment;
    Vector next;
} Joint;

typedef ARRAY(Joint) Joints;

static void add_joints(Joints *joints, CteReader *reader, IfcRecord layout)
{
    Arena *arena = &reader->set->arena;
    IfcCourse course = {.arena = arena, .alignment = alignment_new(1)};
    const InstanceIds ids = ifc_layout_segments(reader, layout);
    for (size_t i = 0; i < ids.count && joints->count < MAX_TESTED_JOINTS; i++) {
        ifc_add_design_segment(&course, reader, ifc_load(reader, ids.items[i]), (IfcConvention){1, 1});
        if (course.fault.is_fatal)
            return;
        const AlignmentSegment *segments = course.alignment.segments.items;
        if (i > 0)
            ARRAY_PUSH(arena, *joints, (Joint){segments[i - 1], segments[i].start});
    }
}

static size_t count_meetings(const Joints *joints, IfcConvention convention, double metres)
{
    size_t count = 0;
    for (size_t i = 0; i < joints->count; i++) {
        AlignmentSegment segment = joints->items[i].segment;
        segment.direction *= convention.radians;
        segment.start_curvature *= convention.turn;
        segment.end_curvature *= convention.turn;
        const Vector end = alignment_end(&segment), next = joints->items[i].next;
        if (hypot(end.x - next.x, end.y - next.y) * metres <= ALIGNMENT_MAX_MISFIT)
            count++;
    }
    return count;
}

static Joints find_joints(CteReader *reader)
{
    InstanceIds layouts = {0};
    ifc_add_records(&layouts, reader, "IFCALIGNMENT2DHORIZONTAL", MAX_TESTED_JOINTS);
    ifc_add_records(&layouts, reader, "IFCALIGNMENTHORIZONTAL", MAX_TESTED_JOINTS);
    Joints joints = {0};
    for (size_t i = 0; i < layouts.count && joints.count < MAX_TESTED_JOINTS; i++)
        add_joints(&joints, reader, ifc_load(reader, layouts.items[i]));
    return joints;
}

IfcConvention ifc_settle_convention(CteReader *reader, const IfcFrame *frame)
{
    const struct {
        const char *name;
        double radians;
    } units[] = {
        {NULL, frame->radians}, {"radians", 1}, {"degrees", RADIANS_PER_DEGREE}, {"gon", M_PI / 200}};
    static const double turns[] = {1, -1};
    const Joints joints = find_joints(reader);
    IfcConvention best = {frame->radians, 1};
    const char *unit_name = NULL;
    size_t most = joints.count / 2;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        for (size_t j = 0; j < COUNT_OF(turns); j++) {
            const IfcConvention convention = {units[i].radians, turns[j]};
            const size_t meetings = count_meetings(&joints, convention, frame->metres);
            if (meetings > most) {
                most = meetings;
                best = convention;
                unit_name = units[i].name;
            }
        }
    }
    const Place place = cte_place(reader, reader->line);
    if (unit_name)
        report_warning(reader->set->context, place,
                       "the alignments' directions are read in %s, because their segments do not meet in the "
                       "project's angle unit",
                       unit_name);
    if (best.turn < 0)
        report_warning(reader->set->context, place,
                       "the alignments' curves are read as turning to the other side than IFC says, because "
                       "only then do their segments meet");
    return best;
}
