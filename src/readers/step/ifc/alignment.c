/* Gives an IfcAlignment its line on the map, and a 3D line for each of its profiles. */
#include "readers/step/ifc/ifc.h"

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
    alignment_warn_3d(reader->set->context, ifc_subject(reader), line ? profile->fault : fault);
    if (!line)
        return;
    add_line(reader, owner, line, alignment_suffix_3d(course->arena, index), true);
    ifc_note(reader, NOTE_PARTIAL_PROFILE,
             alignment_partial_cover(course->arena, &course->alignment, &profile->segments));
    if (course->has_cant)
        ifc_note(reader, NOTE_LINE_WITHOUT_CANT, CANT_NOTE);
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
    alignment_warn(reader->set->context, ifc_subject(reader), line ? course.fault : fault);
    if (!line)
        return;
    add_line(reader, path, line, "~geometry", false);
    for (size_t i = 0; i < course.profiles.count && !context_failed(reader->set->context); i++)
        add_line_3d(reader, path, &course, i, &lineariser);
    if (course.has_raised_points && course.profiles.count == 0)
        ifc_note(reader, NOTE_UNUSED_HEIGHTS, UNUSED_HEIGHTS_NOTE);
    if (course.counts_from_zero)
        ifc_note(reader, NOTE_PROFILE_STATIONS,
                 "the profile's distances are counted from 0 and not from the axis's StartDistAlong, because "
                 "they fit the axis better so");
}
