/* Recognises LandXML, finds its alignments, and says which of its parts get no geometry. */
#include "base/memory.h"
#include "readers/gml/landxml/document.h"

/* The elements whose coordinates give no geometry. */
static const char *const parts_with_coordinates[] = {
    "CgPoints", "GradeModel", "Monuments", "Parcels",       "PipeNetworks",       "PlanFeatures",
    "Surfaces", "Survey",     "ProfSurf",  "CrossSectSurf", "DesignCrossSectSurf"};

LandXml *landxml_new(GmlReader *reader, const Element *root)
{
    if (!landxml_is(root, "LandXML"))
        return NULL;
    LandXml *document = memory_zeroed(1, sizeof *document);
    document->reader = reader;
    document->notes.arena = &document->arena;
    document->aside = spill_make(reader->set->context);
    return document;
}

void landxml_free(LandXml *document)
{
    if (!document)
        return;
    arena_free(&document->arena);
    map_free(&document->paths);
    map_free(&document->points);
    map_free(&document->lists_by_parent);
    spill_free(&document->aside);
    memory_free(document);
}

void landxml_note_object(LandXml *document, const Element *element, const Object *object, Value *values)
{
    /* What has a gml:id is handed on by itself, and is gone when the root ends. */
    if (!landxml_is(document->reader->top, "LandXML"))
        return;
    if (landxml_is(element, "Alignment") || landxml_is(element, "CrossSect"))
        *map_slot(&document->paths, KEY_OF(element)) =
            (void *)arena_text(&document->arena, object->path).data;
    else
        landxml_join_list(document, element, object, values);
}

/* Returns how many there are. The schema has them in Alignments, but they are taken from anywhere. */
static size_t draw_alignments(LandXml *document, const Element *element, size_t count)
{
    Context *context = document->reader->set->context;
    FOR_CHILDREN(child, element) {
        if (context_failed(context))
            break;
        if (!landxml_is(child, "Alignment")) {
            count = draw_alignments(document, child, count);
            continue;
        }
        if (count == 0)
            document->frame = landxml_read_frame(document->reader, document->reader->top);
        count++;
        context->object_count++;
        landxml_draw_alignment(document, child);
    }
    return count;
}

static bool has_filled_part(const Element *element, const char *name)
{
    FOR_CHILDREN(child, element)
        if (element_has_children(child) && (landxml_is(child, name) || has_filled_part(child, name)))
            return true;
    return false;
}

static void note_other_parts(LandXml *document, const Element *root)
{
    Buffer names = {0};
    for (size_t i = 0; i < COUNT_OF(parts_with_coordinates); i++)
        if (has_filled_part(root, parts_with_coordinates[i]))
            buffer_printf(&names, "%s<%s>", names.length ? ", " : "", parts_with_coordinates[i]);
    if (names.length)
        report(document->reader->set->context, O2R_NOTE, gml_place(document->reader, root),
               "only the alignments of LandXML get a geometry; the coordinates in %s stay text",
               buffer_text(&names).data);
    buffer_free(&names);
}

void landxml_finish(LandXml *document)
{
    const Element *root = document->reader->top;
    if (draw_alignments(document, root, 0))
        note_other_parts(document, root);
    else
        report_warning(document->reader->set->context, gml_place(document->reader, root),
                       "this LandXML has no <Alignment>; it is read as plain XML, so coordinates stay text "
                       "and give no geometry");
    alignment_report_notes(document->reader->set->context, &document->notes);
    landxml_deliver_lists(document);
}
