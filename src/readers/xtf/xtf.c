/* Reads the outline of an INTERLIS transfer: a header, and then baskets of objects. Each object is handed on
 * as soon as it is complete. */
#include "readers/xtf/xtf.h"
#include "readers/common/xml_stream.h"
#include "readers/xtf/head.h"
#include "readers/xtf/preview.h"
#include "readers/xtf/reader.h"

enum {
    SECTION_DEPTH = 1,
    BASKET_DEPTH,
    OBJECT_DEPTH
};

bool xtf_recognises(const Sniff *sniff)
{
    return xtf_is_transfer(&sniff->xml);
}

static void deliver(XtfReader *reader, const Object *object)
{
    DataSet *set = reader->set;
    const ObjectHandler *handler = &set->settings.handler;
    data_set_deliver(set, reader->file, object);
    for (size_t i = 0; i < reader->companions.count; i++)
        data_set_deliver(set, reader->file, reader->companions.items[i]);
    for (size_t i = 0; i < reader->geometries.count; i++)
        handler->geometry(handler->user, reader->file, &reader->geometries.items[i]);
    memset(&reader->companions, 0, sizeof reader->companions);
    memset(&reader->geometries, 0, sizeof reader->geometries);
    arena_reset(&set->arena);
}

/* Hands on the header or a basket as a collection. Its name, its id and its remarks may each be absent. */
static void deliver_collection(XtfReader *reader, const Element *element, Text path, Text name, Text remarks)
{
    const Text texts[] = {[STANDARD_NAME] = name,
                          [STANDARD_DESCRIPTION] = remarks,
                          [STANDARD_IDENTIFIER] = element_attribute(element, XTF_BID)};
    Value values[STANDARD_IDENTIFIER];
    Object object = {.path = path, .line = element->line, .collection = true, .values = values};
    object.basket = reader->file->basket.length ? &reader->basket.facts : NULL;
    for (StandardProperty standard = STANDARD_NAME; standard <= STANDARD_IDENTIFIER; standard++) {
        const Role *role = binding_standard_role(&reader->set->binding, standard);
        if (texts[standard].length)
            values[object.value_count++] = (Value){.kind = VALUE_TEXT,
                                                   .line = element->line,
                                                   .property = role->property,
                                                   .segment = role->segment,
                                                   .position = 1,
                                                   .count = 1,
                                                   .text = texts[standard]};
    }
    deliver(reader, &object);
}

static void add_remark(Buffer *remarks, const char *name, Text text)
{
    if (text_trim(text).length == 0)
        return;
    if (remarks->length)
        buffer_add_char(remarks, '\n');
    for (; *name; name++)
        buffer_add_char(remarks, (char)(*name >= 'A' && *name <= 'Z' ? *name - 'A' + 'a' : *name));
    buffer_add_string(remarks, ": ");
    buffer_add_text(remarks, text_trim(text));
}

static void read_header(XtfReader *reader, const Element *header)
{
    xtf_check_section(reader, header);
    xtf_check_header(reader, header);
    Buffer remarks = {0};
    FOR_ATTRIBUTES(attribute, header)
        if (string_is(attribute->name->local, "SENDER"))
            add_remark(&remarks, attribute->name->local, attribute_text(attribute));
    FOR_CHILDREN(child, header)
        add_remark(&remarks, child->name->local, element_text(child));
    const Text path = reader->set->settings.shared_ids && reader->file->one_of_several
                          ? text_of(arena_printf(&reader->set->arena, "~root/%s", reader->file->segment.data))
                          : XTF_HEADER_PATH;
    deliver_collection(reader, header, path, NO_TEXT, buffer_text(&remarks));
    buffer_free(&remarks);
}

static Basket describe_basket(XtfReader *reader, const Element *element, Text model)
{
    Arena *arena = &reader->basket_arena;
    const char *name = element->name->local;
    const Text consistency = element_attribute(element, XTF_CONSISTENCY);
    const bool is_update = text_is(element_attribute(element, XTF_KIND), "UPDATE");
    return (Basket){
        .id = arena_text(arena, element_attribute(element, XTF_BID)),
        .topic = text_of(
            reader->version_24 ? arena_printf(arena, "%.*s.%s", (int)model.length, model.data, name) : name),
        .domains = arena_text(arena, element_attribute(element, XTF_DOMAINS)),
        .version_24 = reader->version_24,
        .is_update = is_update,
        .is_partial = is_update || (consistency.data && !text_is(consistency, "COMPLETE")),
    };
}

static void begin_basket(XtfReader *reader, const Element *element)
{
    Arena *arena = &reader->basket_arena;
    arena_reset(arena);
    const Text model = xtf_model_of(reader, element->name);
    const Basket facts = describe_basket(reader, element, model);
    const Text segment = facts.id.length ? id_path(arena, facts.id) : data_set_anonymous_path(reader->set);
    reader->file->basket = text_of(arena_printf(arena, "~basket/%.*s", (int)segment.length, segment.data));
    reader->basket = (XtfBasket){.number = reader->basket.number + 1,
                                 .name = element->name,
                                 .model = model,
                                 .key = ili_basket_key(facts.id),
                                 .facts = facts};
    xtf_check_basket(reader, element);
    Buffer remarks = {0};
    FOR_ATTRIBUTES(attribute, element)
        if (attribute->name->tag != XTF_BID)
            add_remark(&remarks, attribute->name->local, attribute_text(attribute));
    deliver_collection(reader, element, reader->file->basket, facts.topic, buffer_text(&remarks));
    buffer_free(&remarks);
}

static void on_begin(void *user, const Element *element, size_t depth)
{
    if (depth == SECTION_DEPTH)
        xtf_check_section(user, element);
    else if (depth == BASKET_DEPTH)
        begin_basket(user, element);
}

static bool is_piece(const Element *element, const Element *const *ancestors, size_t depth)
{
    (void)ancestors;
    return depth == OBJECT_DEPTH || (depth == SECTION_DEPTH && element->name->tag != XTF_DATA);
}

static Text on_piece(void *user, const Element *element, const Element *const *ancestors, size_t depth)
{
    (void)ancestors;
    XtfReader *reader = user;
    if (depth == OBJECT_DEPTH) {
        const Object *object = xtf_bind_member(reader, element);
        if (!object->deleted)
            reader->set->context->object_count++;
        deliver(reader, object);
    } else if (element->name->tag == XTF_HEADER) {
        read_header(reader, element);
    } else {
        report_error(reader->set->context, O2R_BAD_INPUT, xtf_place(reader, element),
                     "expected the header section or the data section, found %s", element->name->local);
    }
    return NO_TEXT;
}

static bool on_frame(void *user, const Element *element, const Element *const *ancestors, size_t depth)
{
    (void)ancestors;
    XtfReader *reader = user;
    if (xtf_first_child(element) || text_trim(element_text(element)).length) {
        report_warning(reader->set->context, xtf_place(reader, element),
                       "%s holds text outside any object; it is left out", element->name->local);
        xtf_fault(reader, FAULT_BASKET, element->line,
                  depth == BASKET_DEPTH ? reader->file->basket : XTF_HEADER_PATH,
                  "%s holds text outside any object", element->name->local);
    }
    if (depth == 0)
        xtf_check_end(reader, element);
    reader->file->basket = NO_TEXT;
    return false;
}

/* A pipe is copied only if the model has references that may have to look ahead. */
static bool allow_preview(DataSet *set, const DataFile *file, Input *input)
{
    if (input_is_pipe(input) && xtf_may_look_ahead(set->settings.model) && !input_keep(input))
        return false;
    if (!input_is_pipe(input))
        xtf_preview_add_file(set, string_is(file->path, "-") ? "-" : file->name);
    return true;
}

bool xtf_read(DataSet *set, DataFile *file, Input *input)
{
    if (!allow_preview(set, file, input))
        return false;
    XtfReader reader = {.set = set, .file = file, .names = {.classify = xtf_classify}};
    const XtfHead head = xtf_head(&reader.arena, input);
    reader.version_24 = head.version_24;
    xtf_check_declaration(&reader, input_head(input));
    xtf_index_model(&reader);
    /* A header also names models without classes, which nobody would miss. So if any model is loaded, a
     * missing one is reported only when an object first uses it. */
    if (!reader.has_models)
        xtf_need_models(&reader, &head.models, 1);
    const XmlStream stream = {.user = &reader,
                              .names = &reader.names,
                              .is_piece = is_piece,
                              .piece = on_piece,
                              .frame = on_frame,
                              .begin = on_begin,
                              .keeps_spaces = true};
    const bool done = xml_stream_read(set->context, input, &stream);
    file->basket = NO_TEXT;
    name_table_free(&reader.names);
    arena_free(&reader.arena);
    map_free(&reader.tags);
    map_free(&reader.classes);
    map_free(&reader.fields);
    map_free(&reader.no_warning);
    map_free(&reader.header_models);
    map_free(&reader.fitting_names);
    arena_free(&reader.basket_arena);
    buffer_free(&reader.scratch);
    return done;
}
