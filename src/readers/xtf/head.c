/* Parses only the start of a transfer, and collects model names from its header and from the names and
 * namespaces of its first objects. */
#include "readers/xtf/head.h"

#include "model/interlis_notes.h"

typedef struct Peek {
    Arena *arena;
    XtfHead head;
    Buffer text;
} Peek;

bool xtf_is_transfer(const XmlRoot *root)
{
    return (string_is(root->name, "TRANSFER") || string_is(root->name, "transfer")) &&
           text_starts_with(text_of(root->namespace_uri), "http://www.interlis.ch/");
}

/* Returns the name, or NULL for one that needs no file. The version may be absent. */
static const char *add_model(Peek *peek, Text name, Text version)
{
    const char *copy = arena_text(peek->arena, text_trim(name)).data;
    if (!copy || !*copy || string_is(copy, "INTERLIS"))
        return NULL;
    if (!strings_contain(&peek->head.models, copy)) {
        ARRAY_PUSH(peek->arena, peek->head.models, copy);
        ARRAY_PUSH(peek->arena, peek->head.versions,
                   version.length ? arena_text(peek->arena, version).data : NULL);
    }
    return copy;
}

static void add_used_model(Peek *peek, Text name)
{
    const char *copy = add_model(peek, name, NO_TEXT);
    if (copy && !strings_contain(&peek->head.used, copy))
        ARRAY_PUSH(peek->arena, peek->head.used, copy);
}

/* libxml2 gives five pointers for each attribute: its name first, and the ends of its value last. */
static Text find_attribute(const xmlChar **attributes, int count, const char *name)
{
    for (int i = 0; i < count; i++, attributes += 5)
        if (string_is((const char *)attributes[0], name))
            return (Text){(const char *)attributes[3], (size_t)(attributes[4] - attributes[3])};
    return NO_TEXT;
}

static void on_start(void *user, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    (void)prefix, (void)namespace_count, (void)namespaces, (void)defaulted;
    Peek *peek = user;
    const Text name = text_of((const char *)local), space = text_of((const char *)uri);
    peek->text.length = 0;
    if (text_starts_with(space, ILI_SPACE_24))
        add_used_model(peek, text_after_last(space, "/"));
    else if (!peek->head.version_24 && text_contains(name, "."))
        add_used_model(peek, (Text){name.data, text_find(name, ".")});
    else if (text_is(name, "MODEL"))
        add_model(peek, find_attribute(attributes, attribute_count, "NAME"),
                  find_attribute(attributes, attribute_count, "VERSION"));
}

static void on_text(void *user, const xmlChar *text, int length)
{
    buffer_add(&((Peek *)user)->text, text, (size_t)length);
}

static void on_end(void *user, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    (void)prefix;
    Peek *peek = user;
    if (string_is((const char *)local, "model") && string_is((const char *)uri, ILI_SPACE_24 "INTERLIS"))
        add_model(peek, buffer_text(&peek->text), NO_TEXT);
}

XtfHead xtf_head(Arena *arena, Input *input)
{
    XmlRoot root;
    Peek peek = {.arena = arena};
    if (xml_peek_root(&root, arena, input) && xtf_is_transfer(&root)) {
        peek.head.version_24 = string_is(root.name, "transfer");
        xml_peek(input,
                 (xmlSAXHandler){.startElementNs = on_start, .endElementNs = on_end, .characters = on_text},
                 &peek);
    }
    buffer_free(&peek.text);
    return peek.head;
}

void xtf_add_namespaces(Strings *namespaces, Arena *arena, const XtfHead *head)
{
    const char *space = head->version_24 ? ILI_SPACE_24 : ILI_SPACE_23;
    for (size_t i = 0; i < head->models.count; i++)
        ARRAY_PUSH(arena, *namespaces, arena_printf(arena, "%s%s", space, head->models.items[i]));
}
