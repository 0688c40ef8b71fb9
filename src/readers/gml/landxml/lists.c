/* A surface may have millions of points and faces, and a survey millions of CgPoints. Each such list is the
 * values of one object, whose path is known only when the file ends. So all but the first wait in a temporary
 * file, and are handed on after the root, in batches that add to their object. */
#include "readers/gml/landxml/document.h"

enum {
    SURFACE_ITEM_DEPTH = 5, /* of a P or F: LandXML, Surfaces, Surface, Definition, Pnts or Faces */
#ifdef FUZZING
    BATCH_VALUES = 3 /* so that small inputs have several batches */
#else
    BATCH_VALUES = 1000 /* as many stay in the frame */
#endif
};

/* Groups of CgPoints may be nested. */
static bool is_in_point_groups(const Element *const *ancestors, size_t depth)
{
    for (size_t i = 1; i < depth; i++)
        if (!landxml_is(ancestors[i], "CgPoints"))
            return false;
    return depth > 1;
}

static bool is_list_item(const Element *element, const Element *const *ancestors, size_t depth)
{
    if (landxml_is(element, "CgPoint"))
        return is_in_point_groups(ancestors, depth);
    if (depth != SURFACE_ITEM_DEPTH)
        return false;
    return (landxml_is(element, "P") && landxml_is(ancestors[depth - 1], "Pnts")) ||
           (landxml_is(element, "F") && landxml_is(ancestors[depth - 1], "Faces"));
}

static size_t offset_in(const Element *root, const Element *element)
{
    return (size_t)((const char *)element - (const char *)root);
}

static LongList *list_of(LandXml *document, size_t parent)
{
    void **slot = map_slot(&document->lists_by_parent, KEY_OF(parent));
    if (!*slot)
        *slot = ARENA_NEW(&document->arena, LongList);
    return *slot;
}

bool landxml_set_aside(LandXml *document, const Element *element, const Element *const *ancestors,
                       size_t depth)
{
    if (!is_list_item(element, ancestors, depth))
        return false;
    for (size_t i = 0; i < depth; i++)
        if (ancestors[i]->name->tag != TAG_OTHER)
            return false;
    LongList *list = list_of(document, offset_in(ancestors[0], ancestors[depth - 1]));
    if (list->kept < BATCH_VALUES) {
        /* Only children with text make sure that their parent becomes an object. */
        if (text_trim(element_text(element)).length)
            list->kept++;
        return false;
    }
    if (list->aside == 0) {
        list->item_name = element->name->local;
        list->offset = spill_size(&document->aside);
        ARRAY_PUSH(&document->arena, document->lists, list);
    }
    list->aside++;
    const uintptr_t mark = (uintptr_t)list;
    spill_add(&document->aside, &mark, sizeof mark);
    spill_add_text(&document->aside, (Text){(const char *)element, element->size});
    return true;
}

/* The items of a nested group may lie between those of the list, so each is marked with its own. */
const Element *landxml_read_item(LandXml *document, const LongList *list, uint64_t *offset, Arena *arena)
{
    uintptr_t mark;
    while (!context_failed(document->reader->set->context) &&
           spill_read(&mark, &document->aside, *offset, sizeof mark)) {
        *offset += sizeof mark;
        const Text bytes = spill_read_text(&document->aside, offset, arena);
        if (mark == (uintptr_t)list && bytes.length >= sizeof(Element))
            return element_at(bytes.data, 0);
    }
    return NULL;
}

void landxml_join_list(LandXml *document, const Element *element, const Object *object, Value *values)
{
    const size_t parent = offset_in(document->reader->top, element);
    LongList *list = map_get(&document->lists_by_parent, KEY_OF(parent));
    if (!list || list->aside == 0)
        return;
    Value *last = NULL;
    for (size_t i = 0; i < object->value_count; i++) {
        if (!string_is(values[i].property->name, list->item_name))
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

static void deliver_batch(LandXml *document, LongList *list)
{
    GmlReader *reader = document->reader;
    Arena *arena = &reader->set->arena;
    arena_reset(arena);
    const uint32_t count = list->aside < BATCH_VALUES ? list->aside : BATCH_VALUES;
    Value *values = arena_alloc(arena, count * sizeof *values);
    Object batch = {.path = list->owner, .values = values, .value_count = count};
    for (uint32_t i = 0; i < count; i++) {
        const Element *element = landxml_read_item(document, list, &list->offset, arena);
        if (!element)
            return;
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
        LongList *list = document->lists.items[i];
        if (!list->owner.data)
            report_error(context, O2R_BAD_INPUT, (Place){document->reader->file->data->name, 0},
                         "the schema has no property for <%s>", list->item_name);
        while (list->aside && !context_failed(context))
            deliver_batch(document, list);
    }
}
