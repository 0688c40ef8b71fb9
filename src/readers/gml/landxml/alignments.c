/* Gives a LandXML alignment its 2D line, a 3D line for each of its profiles, and a point for each of its
 * cross-sections. */
#include "readers/gml/landxml/document.h"

#include <math.h>

typedef struct Drawing {
    AlignmentDraft draft;
    const char *path;
    AlignmentSubject subject;
    size_t budget;
    Lineariser lineariser;
    size_t profile_count;
    Profile profile; /* the last one that was drawn */
} Drawing;

static Context *context_of(const Drawing *drawing)
{
    return drawing->draft.document->reader->set->context;
}

static void note(const Drawing *drawing, AlignmentNoteKind kind, AlignmentSubject subject, const char *text)
{
    alignment_note(&drawing->draft.document->notes, kind, subject, text);
}

/* Such as: Alignment "A", ProfAlign "P". `outer` is the part before the element's own. */
static AlignmentSubject subject_of(const AlignmentDraft *draft, const char *outer, const Element *element)
{
    const Text name = landxml_attribute(element, "name");
    return (AlignmentSubject){arena_printf(draft->arena, "%s%s%s \"%.*s\"", outer, *outer ? ", " : "",
                                           element->name->local, TEXT_SHOWN(name.data ? name : TEXT(""))),
                              gml_place(draft->document->reader, element)};
}

/* Completes the node with what all of them share. */
static void deliver(const Drawing *drawing, GeometryNode node, const char *owner, const char *suffix)
{
    const LandXml *document = drawing->draft.document;
    const ObjectHandler *handler = &document->reader->set->settings.handler;
    node.path = text_of(arena_printf(drawing->draft.arena, "%s%s", owner, suffix));
    node.derived_for = text_of(owner);
    node.has_z = geometry_has_z(node.geometry);
    node.crs = document->frame.crs.written;
    handler->geometry(handler->user, document->reader->file->data, &node);
}

static bool draw_axis(Drawing *drawing)
{
    AlignmentDraft *draft = &drawing->draft;
    AlignmentFault fault = {"the file's linearUnit is not understood", 0, true};
    if (!isnan(draft->axis.metres))
        fault = landxml_read_axis(draft);
    const Geometry *line = fault.cause ? NULL : alignment_line(&fault, &draft->axis, &drawing->lineariser);
    alignment_warn(context_of(drawing), drawing->subject, fault);
    if (!line)
        return false;
    deliver(
        drawing,
        (GeometryNode){.line = draft->element->line, .geometry = line, .derivation = ALIGNMENT_DERIVATION},
        drawing->path, "~geometry");
    return true;
}

/* `fault` is that of reading the profile. Each profile has its number, even if it cannot be drawn. */
static void draw_heights(Drawing *drawing, AlignmentSubject subject, const Profile *profile,
                         AlignmentFault fault)
{
    const AlignmentDraft *draft = &drawing->draft;
    const char *suffix = alignment_suffix_3d(draft->arena, drawing->profile_count++);
    const Geometry *line =
        fault.cause ? NULL : alignment_line_3d(&fault, &draft->axis, profile, &drawing->lineariser);
    alignment_warn_3d(context_of(drawing), subject, fault);
    if (!line)
        return;
    drawing->profile = *profile;
    note(drawing, NOTE_PARTIAL_PROFILE, subject,
         alignment_partial_cover(draft->arena, &draft->axis, profile));
    if (element_child(draft->element, "Cant"))
        note(drawing, NOTE_LINE_WITHOUT_CANT, subject, CANT_NOTE);
    deliver(drawing,
            (GeometryNode){.line = (uint32_t)subject.place.line,
                           .geometry = line,
                           .derivation = ALIGNMENT_DERIVATION_3D,
                           .is_secondary = true},
            drawing->path, suffix);
}

static void draw_profile(Drawing *drawing, const Element *design)
{
    const AlignmentSubject subject = subject_of(&drawing->draft, drawing->subject.name, design);
    Profile profile = {0};
    const AlignmentFault fault = landxml_read_profile(&profile, &drawing->draft, design, subject);
    draw_heights(drawing, subject, &profile, fault);
}

/* For an alignment without a ProfAlign. */
static void draw_heights_of_points(Drawing *drawing)
{
    const Profile profile = landxml_profile_of_vertices(&drawing->draft);
    if (profile.count)
        draw_heights(drawing, drawing->subject, &profile, (AlignmentFault){0});
    else if (drawing->draft.has_raised_points)
        note(drawing, NOTE_UNUSED_HEIGHTS, drawing->subject, UNUSED_HEIGHTS_NOTE);
}

/* It has a height only if the axis has just one profile. */
static void place_cross_section(Drawing *drawing, const Element *section)
{
    const AlignmentDraft *draft = &drawing->draft;
    const char *path = map_get(&draft->document->paths, KEY_OF(section));
    /* One without content is a plain value, and no object. */
    if (!path)
        return;
    const Profile *profile = drawing->profile_count == 1 ? &drawing->profile : NULL;
    AlignmentPose pose;
    const Geometry *point = alignment_pose(&pose, &draft->axis, profile, landxml_number(section, "sta"))
                                ? alignment_point(&draft->axis, &drawing->lineariser, pose.position)
                                : NULL;
    if (point)
        deliver(drawing,
                (GeometryNode){
                    .line = section->line, .geometry = point, .derivation = ALIGNMENT_DERIVATION_PLACED},
                path, "~geometry");
    else
        report_warning(context_of(drawing), gml_place(draft->document->reader, section),
                       "%s: a <CrossSect> gets no point, since its station is not on the alignment",
                       drawing->subject.name);
}

/* Visits the elements of one name, in all of the alignment's groups of another. */
static void visit(Drawing *drawing, const char *group_name, const char *name,
                  void (*draw)(Drawing *drawing, const Element *element))
{
    FOR_CHILDREN(group, drawing->draft.element) {
        if (!landxml_is(group, group_name))
            continue;
        FOR_CHILDREN(element, group)
            if (landxml_is(element, name) && !context_failed(context_of(drawing)))
                draw(drawing, element);
    }
}

/* Stations matter only to profiles and cross-sections. An equation explains why an element states another. */
static void check_stations(const Drawing *drawing)
{
    const AlignmentDraft *draft = &drawing->draft;
    if (!element_child(draft->element, "Profile") && !element_child(draft->element, "CrossSects"))
        return;
    const Text start = landxml_attribute(draft->element, "staStart");
    if (start.length && isnan(landxml_number(draft->element, "staStart"))) {
        const char *cause =
            arena_printf(draft->arena, "its staStart \"%.*s\" is no number, so its stations count from %.2f",
                         TEXT_SHOWN(start), draft->axis.start_distance);
        alignment_warn(context_of(drawing), drawing->subject, (AlignmentFault){cause, 0, false});
    }
    if (!element_child(draft->element, "StaEquation"))
        note(drawing, NOTE_ELEMENT_STATIONS, drawing->subject, draft->station_misfit);
}

void landxml_draw_alignment(LandXml *document, const Element *element)
{
    const DataSettings *settings = &document->reader->set->settings;
    Arena arena = {0};
    Drawing drawing = {.draft = {document, element, &arena, .axis = alignment_new(document->frame.metres)},
                       .path = map_get(&document->paths, KEY_OF(element)),
                       .budget = MAX_CURVE_POINTS,
                       .lineariser = {&arena, settings->registry, document->frame.crs.map,
                                      settings->tolerance, &drawing.budget}};
    drawing.draft.axis.map = alignment_map_scaling(document->frame.scale);
    drawing.subject = subject_of(&drawing.draft, "", element);
    if (!drawing.path) {
        alignment_warn(context_of(&drawing), drawing.subject,
                       (AlignmentFault){"it does not stand in <Alignments>, or is empty", 0, true});
    } else if (draw_axis(&drawing)) {
        check_stations(&drawing);
        visit(&drawing, "Profile", "ProfAlign", draw_profile);
        if (drawing.profile_count == 0)
            draw_heights_of_points(&drawing);
        visit(&drawing, "CrossSects", "CrossSect", place_cross_section);
        if (drawing.profile_count > 1 && element_child(element_child(element, "CrossSects"), "CrossSect"))
            note(&drawing, NOTE_POINT_WITHOUT_HEIGHT, drawing.subject, SEVERAL_PROFILES_NOTE);
    }
    arena_free(&arena);
}
