/* A surface may have millions of points and faces, which are the values of one object each. Their paths are
 * known only when the file ends. So all but the first wait in a temporary file, and are handed on after the
 * root, in batches that add to their object. */
#include "readers/gml/landxml/document.h"

enum {
    LIST_DEPTH = 5, /* of a P or F: LandXML, Surfaces, Surface, Definition, Pnts or Faces */
#ifdef FUZZING
    BATCH_VALUES = 3 /* so that small inputs have several batches */
#else
    BATCH_VALUES = 1000 /* as many stay in the frame */
#endif
};

static bool is_list_item(const Element *element, const Element *parent)
{
    return (landxml_is(element, "P") && landxml_is(parent, "Pnts")) ||
           (landxml_is(element, "F") && landxml_is(parent, "Faces"));
}

static size_t offset_in(const Element *root, const Element *element)
{
    return (size_t)((const char *)element - (const char *)root);
}

static SurfaceList *list_of(LandXml *document, size_t parent)
{
    void **slot = map_slot(&document->lists_by_parent, KEY_OF(parent));
    if (!*slot)
        *slot = ARENA_NEW(&document->arena, SurfaceList);
    return *slot;
}

bool landxml_set_aside(LandXml *document, const Element *element, const Element *const *ancestors,
                       size_t depth)
{
    if (depth != LIST_DEPTH || !is_list_item(element, ancestors[depth - 1]))
        return false;
    for (size_t i = 0; i < depth; i++)
        if (ancestors[i]->name->tag != TAG_OTHER)
            return false;
    SurfaceList *list = list_of(document, offset_in(ancestors[0], ancestors[depth - 1]));
    if (list->kept < BATCH_VALUES) {
        /* Only children with text make sure that their parent becomes an object. */
        if (text_trim(element_text(element)).length)
            list->kept++;
        return false;
    }
    if (list->aside == 0) {
        list->offset = spill_size(&document->aside);
        ARRAY_PUSH(&document->arena, document->lists, list);
    }
    list->aside++;
    spill_add_text(&document->aside, (Text){(const char *)element, element->size});
    return true;
}

void landxml_join_list(LandXml *document, const Element *element, const Object *object, Value *values)
{
    const size_t parent = offset_in(document->reader->top, element);
    SurfaceList *list = map_get(&document->lists_by_parent, KEY_OF(parent));
    if (!list || list->aside == 0)
        return;
    const char *name = landxml_is(element, "Pnts") ? "P" : "F";
    Value *last = NULL;
    for (size_t i = 0; i < object->value_count; i++) {
        if (!string_is(values[i].property->name, name))
            continue;
        last = &values[i];
        last->count += list->aside;
    }
    if (!last)
        return;
    list->owner = arena_text(&document->arena, object->path);
    list->following = (Value){.property = last->property,
                              .segment = last->segment,
                              .position = last->position + 1,
                              .count = last->count,
                              .text = TEXT_INIT("")};
}

static void deliver_batch(LandXml *document, SurfaceList *list)
{
    GmlReader *reader = document->reader;
    Arena *arena = &reader->set->arena;
    arena_reset(arena);
    const uint32_t count = list->aside < BATCH_VALUES ? list->aside : BATCH_VALUES;
    Value *values = arena_alloc(arena, count * sizeof *values);
    Object batch = {.path = list->owner, .values = values, .value_count = count};
    for (uint32_t i = 0; i < count; i++) {
        const Text bytes = spill_read_text(&document->aside, &list->offset, arena);
        if (bytes.length < sizeof(Element))
            return;
        const Element *element = element_at(bytes.data, 0);
        values[i] = list->following;
        values[i].line = element->line;
        list->following.position++;
        list->aside--;
        values[i].next = i + 1 < count ? &values[i + 1] : NULL;
        gml_bind_value(&values[i], reader, &batch, (ValueSource){element, NULL}, reader->file->defaults);
    }
    batch.line = values[0].line;
    data_set_deliver(reader->set, reader->file->data, &batch);
    gml_flush_geometries(reader);
}

void landxml_deliver_lists(LandXml *document)
{
    Context *context = document->reader->set->context;
    for (size_t i = 0; i < document->lists.count; i++) {
        SurfaceList *list = document->lists.items[i];
        if (!list->owner.data)
            report_error(context, O2R_BAD_INPUT, (Place){document->reader->file->data->name, 0},
                         "the schema gives the points or faces of a surface no property");
        while (list->aside && !context_failed(context))
            deliver_batch(document, list);
    }
}
