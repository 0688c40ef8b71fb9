/* Gives a LandXML alignment its 2D line, a 3D line for each of its profiles, and a point for each of its
 * cross-sections. */
#include "readers/gml/landxml/document.h"

#include <math.h>

typedef struct Drawing {
    AlignmentDraft draft;
    const char *path;
    const char *name; /* for messages */
    size_t budget;
    Lineariser lineariser;
    size_t profile_count;
    Profile profile; /* the last one that was drawn */
} Drawing;

static Context *context_of(const Drawing *drawing)
{
    return drawing->draft.document->reader->set->context;
}

static Place place_of(const Drawing *drawing, uint32_t line)
{
    Place place = gml_place(drawing->draft.document->reader, drawing->draft.element);
    if (line)
        place.line = line;
    return place;
}

/* Completes the node with what all of them share. */
static void deliver(const Drawing *drawing, GeometryNode node, const char *owner, const char *suffix)
{
    const LandXml *document = drawing->draft.document;
    const ObjectHandler *handler = &document->reader->set->settings.handler;
    node.path = text_of(arena_printf(drawing->draft.arena, "%s%s", owner, suffix));
    node.derived_for = text_of(owner);
    node.has_z = geometry_has_z(node.geometry);
    node.crs = document->frame.crs;
    handler->geometry(handler->user, document->reader->file->data, &node);
}

static void warn_of_doubt(const Drawing *drawing, const char *name, AlignmentFault fault)
{
    if (fault.cause)
        report_warning(context_of(drawing), place_of(drawing, fault.line), "%s: " ALIGNMENT_DOUBT_FORMAT,
                       name, fault.cause);
}

static bool draw_axis(Drawing *drawing)
{
    AlignmentDraft *draft = &drawing->draft;
    AlignmentFault fault = {"the file's linearUnit is not understood", 0, true};
    if (!isnan(draft->axis.metres))
        fault = landxml_read_axis(draft);
    const Geometry *line = fault.cause ? NULL : alignment_line(&fault, &draft->axis, &drawing->lineariser);
    if (!line) {
        report_warning(context_of(drawing), place_of(drawing, fault.line), "%s: " ALIGNMENT_NO_LINE_FORMAT,
                       drawing->name, fault.cause);
        return false;
    }
    warn_of_doubt(drawing, drawing->name, fault);
    deliver(
        drawing,
        (GeometryNode){.line = draft->element->line, .geometry = line, .derivation = ALIGNMENT_DERIVATION},
        drawing->path, "~geometry");
    return true;
}

/* `fault` is that of reading the profile. Each profile has its number, even if it cannot be drawn. */
static void draw_heights(Drawing *drawing, const Element *element, const char *name, const Profile *profile,
                         AlignmentFault fault)
{
    const AlignmentDraft *draft = &drawing->draft;
    const char *suffix = alignment_suffix_3d(draft->arena, drawing->profile_count++);
    const Geometry *line =
        fault.cause ? NULL : alignment_line_3d(&fault, &draft->axis, profile, &drawing->lineariser);
    if (!line) {
        report_warning(context_of(drawing), place_of(drawing, fault.line ? fault.line : element->line),
                       "%s: " ALIGNMENT_NO_HEIGHTS_FORMAT, name, fault.cause);
        return;
    }
    drawing->profile = *profile;
    warn_of_doubt(drawing, name, fault);
    const char *cover = alignment_partial_cover(draft->arena, &draft->axis, profile);
    if (cover)
        report(context_of(drawing), O2R_NOTE, place_of(drawing, element->line), "%s: %s", name, cover);
    deliver(drawing,
            (GeometryNode){.line = element->line,
                           .geometry = line,
                           .derivation = ALIGNMENT_DERIVATION_3D,
                           .is_secondary = true},
            drawing->path, suffix);
}

static void draw_profile(Drawing *drawing, const Element *design)
{
    const Text own_name = landxml_attribute(design, "name");
    const char *name = arena_printf(drawing->draft.arena, "%s, ProfAlign \"%.*s\"", drawing->name,
                                    TEXT_SHOWN(own_name.data ? own_name : TEXT("")));
    Profile profile = {0};
    const AlignmentFault fault = landxml_read_profile(&profile, &drawing->draft, design);
    draw_heights(drawing, design, name, &profile, fault);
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
        report_warning(context_of(drawing), place_of(drawing, section->line),
                       "%s: a <CrossSect> gets no point, since its station is not on the alignment",
                       drawing->name);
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

void landxml_draw_alignment(LandXml *document, const Element *element)
{
    const DataSettings *settings = &document->reader->set->settings;
    const Text name = landxml_attribute(element, "name");
    Arena arena = {0};
    Drawing drawing = {
        .draft = {document, element, &arena, .axis = alignment_new(document->frame.metres)},
        .path = map_get(&document->paths, KEY_OF(element)),
        .name = arena_printf(&arena, "Alignment \"%.*s\"", TEXT_SHOWN(name.data ? name : TEXT(""))),
        .budget = MAX_CURVE_POINTS,
        .lineariser = {&arena, settings->registry, document->frame.map, settings->tolerance,
                       &drawing.budget}};
    drawing.draft.axis.map = alignment_map_scaling(document->frame.scale);
    if (!drawing.path) {
        report_warning(context_of(&drawing), place_of(&drawing, 0), "%s: " ALIGNMENT_NO_LINE_FORMAT,
                       drawing.name, "it does not stand in <Alignments>, or is empty");
    } else if (draw_axis(&drawing)) {
        visit(&drawing, "Profile", "ProfAlign", draw_profile);
        const Profile own =
            drawing.profile_count ? (Profile){0} : landxml_profile_of_vertices(&drawing.draft);
        if (own.count)
            draw_heights(&drawing, element, drawing.name, &own, (AlignmentFault){0});
        visit(&drawing, "CrossSects", "CrossSect", place_cross_section);
    }
    arena_free(&arena);
}
