/* Gives an IfcAlignment its line on the map, and a 3D line for each of its profiles. */
#include "readers/step/ifc/ifc.h"

#include <inttypes.h>

static void warn(CteReader *reader, AlignmentFault fault, bool of_heights)
{
    if (!fault.cause)
        return;
    Context *context = reader->set->context;
    const Place place = cte_place(reader, fault.line ? fault.line : reader->line);
    if (!fault.is_fatal)
        report_warning(context, place, "#%" PRIu64 ": " ALIGNMENT_DOUBT_FORMAT, reader->number, fault.cause);
    else if (of_heights)
        report_warning(context, place, "#%" PRIu64 ": " ALIGNMENT_NO_HEIGHTS_FORMAT, reader->number,
                       fault.cause);
    else
        report_warning(context, place, "#%" PRIu64 ": " ALIGNMENT_NO_LINE_FORMAT, reader->number,
                       fault.cause);
}

static void add_line(CteReader *reader, Text owner, const Geometry *line, const char *suffix, bool has_z)
{
    const GeometryNode node = {.path = cte_path(reader, reader->number, suffix),
                               .line = reader->line,
                               .geometry = line,
                               .has_z = has_z,
                               .crs = ifc_file(reader)->frame.crs,
                               .derived_for = owner,
                               .derivation = has_z ? ALIGNMENT_DERIVATION_3D : ALIGNMENT_DERIVATION,
                               .is_secondary = has_z};
    ARRAY_PUSH(&reader->set->arena, reader->nodes, node);
}

static void add_line_3d(CteReader *reader, Text owner, const IfcCourse *course, size_t index,
                        const Lineariser *lineariser)
{
    const IfcProfile *profile = &course->profiles.items[index];
    AlignmentFault fault = profile->fault;
    const Geometry *line =
        fault.is_fatal ? NULL : alignment_line_3d(&fault, &course->alignment, &profile->segments, lineariser);
    warn(reader, line ? profile->fault : fault, true);
    if (!line)
        return;
    add_line(reader, owner, line, alignment_suffix_3d(course->arena, index), true);
    const char *partial = alignment_partial_cover(course->arena, &course->alignment, &profile->segments);
    if (partial)
        ifc_note(reader, NOTE_PARTIAL_PROFILE, partial);
}

void cte_add_alignment(CteReader *reader, Text path, InstanceId id)
{
    const IfcCourse course = ifc_course_of_alignment(reader, &reader->set->arena, id);
    size_t budget = MAX_CURVE_POINTS;
    const Lineariser lineariser = ifc_lineariser(reader, &budget);
    if (context_failed(reader->set->context))
        return;
    AlignmentFault fault = course.fault;
    const Geometry *line = fault.is_fatal ? NULL : alignment_line(&fault, &course.alignment, &lineariser);
    warn(reader, line ? course.fault : fault, false);
    if (!line)
        return;
    add_line(reader, path, line, "~geometry", false);
    for (size_t i = 0; i < course.profiles.count && !context_failed(reader->set->context); i++)
        add_line_3d(reader, path, &course, i, &lineariser);
    if (course.counts_from_zero)
        ifc_note(reader, NOTE_PROFILE_FROM_ZERO,
                 "the profile's distances are counted from 0 and not from the axis's StartDistAlong, because "
                 "they fit the axis better so");
}
