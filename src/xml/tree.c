/* Builds the tree from libxml2's SAX2 events, and looks things up in it. */
#include "xml/tree.h"

#include "base/memory.h"
#include "xml/tree_making.h"

typedef struct OpenElement {
    XmlNode *node;
    XmlNode *last_child;
    bool has_text;
} OpenElement;

typedef struct XmlTreeBuilder {
    XmlTree *tree;
    ARRAY(OpenElement) open; /* the root first */
    Buffer text;             /* since the last tag or comment */
    XmlFilter *keeps;        /* may be NULL */
    size_t dropped_depth;    /* the number of open elements that are left out */
} XmlTreeBuilder;

static const char *copy(XmlTreeBuilder *builder, const xmlChar *string)
{
    return arena_string(&builder->tree->arena, (const char *)string);
}

/* NULL outside the root. */
static OpenElement *innermost(XmlTreeBuilder *builder)
{
    return builder->open.count ? &builder->open.items[builder->open.count - 1] : NULL;
}

static XmlNode *append(XmlTreeBuilder *builder, XmlNodeKind kind)
{
    XmlNode *node = ARENA_NEW(&builder->tree->arena, XmlNode);
    node->kind = kind;
    node->tree = builder->tree;
    OpenElement *parent = innermost(builder);
    if (!parent) {
        builder->tree->root = node;
        return node;
    }
    node->parent = parent->node;
    if (parent->last_child)
        parent->last_child->next = node;
    else
        parent->node->first_child = node;
    parent->last_child = node;
    return node;
}

/* Text that is only white space is kept only after other text in the same element. */
static void end_text(XmlTreeBuilder *builder)
{
    const Text text = buffer_text(&builder->text);
    OpenElement *parent = innermost(builder);
    if (parent && text.length && (parent->has_text || text_trim(text).length)) {
        parent->has_text = true;
        append(builder, XML_KIND_TEXT)->text = arena_text(&builder->tree->arena, text).data;
    }
    builder->text.length = 0;
}

static void on_start(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    (void)defaulted;
    XmlTreeBuilder *builder = xml_user(parser);
    Arena *arena = &builder->tree->arena;
    end_text(builder);
    if (builder->dropped_depth || (builder->keeps && builder->open.count &&
                                   !builder->keeps((const char *)local, attributes, attribute_count))) {
        builder->dropped_depth++;
        return;
    }
    XmlNode *node = append(builder, XML_KIND_ELEMENT);
    ARRAY_PUSH(arena, builder->open, (OpenElement){.node = node});
    node->name = copy(builder, local);
    node->line = xml_line(parser);
    /* SAX2 gives pairs of prefix and URI. Going backwards leaves the list in the file's order. */
    for (size_t i = (size_t)namespace_count; i > 0; i--) {
        const xmlChar **pair = &namespaces[2 * (i - 1)];
        XmlNamespace *declaration = ARENA_NEW(arena, XmlNamespace);
        *declaration = (XmlNamespace){copy(builder, pair[0]), copy(builder, pair[1]), node->declarations};
        node->declarations = declaration;
    }
    node->namespace_uri = uri ? xml_namespace_of(node, (const char *)prefix) : NULL;
    XmlAttribute *list = arena_zeroed(arena, ((size_t)attribute_count + 1) * sizeof *list);
    node->attributes = list;
    for (int i = 0; i < attribute_count; i++) {
        const SaxAttribute attribute = xml_sax_attribute(attributes, i);
        list[i] = (XmlAttribute){arena_string(arena, attribute.name), arena_text(arena, attribute.value).data,
                                 attribute.uri != NULL};
    }
}

static void on_end(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    (void)local, (void)prefix, (void)uri;
    XmlTreeBuilder *builder = xml_user(parser);
    end_text(builder);
    if (builder->dropped_depth)
        builder->dropped_depth--;
    else
        builder->open.count--;
}

static void on_text(void *parser, const xmlChar *text, int length)
{
    XmlTreeBuilder *builder = xml_user(parser);
    if (!builder->dropped_depth)
        buffer_add(&builder->text, text, (size_t)length);
}

static void on_comment(void *parser, const xmlChar *text)
{
    XmlTreeBuilder *builder = xml_user(parser);
    end_text(builder);
    if (innermost(builder) && !builder->dropped_depth)
        append(builder, XML_KIND_COMMENT)->text = copy(builder, text);
}

XmlTree *xml_read_tree(Context *context, Input *input)
{
    return xml_read_filtered_tree(context, input, NULL);
}

XmlTree *xml_read_filtered_tree(Context *context, Input *input, XmlFilter *keeps)
{
    static const xmlSAXHandler callbacks = {.startElementNs = on_start,
                                            .endElementNs = on_end,
                                            .characters = on_text,
                                            .ignorableWhitespace = on_text,
                                            .cdataBlock = on_text,
                                            .comment = on_comment};
    XmlTreeBuilder builder = {.tree = memory_zeroed(1, sizeof *builder.tree), .keeps = keeps};
    const bool read = xml_parse(context, input, &callbacks, &builder);
    buffer_free(&builder.text);
    if (read)
        return builder.tree;
    xml_free_tree(builder.tree);
    return NULL;
}

void xml_free_tree(XmlTree *tree)
{
    if (tree)
        arena_free(&tree->arena);
    memory_free(tree);
}

size_t xml_element_count(const XmlNode *parent)
{
    size_t count = 0;
    FOR_NODES(child, parent)
        count++;
    return count;
}

const XmlAttribute *xml_attributes(const XmlNode *node)
{
    static const XmlAttribute none = {NULL, NULL, false};
    return node && node->kind == XML_KIND_ELEMENT ? node->attributes : &none;
}

uint32_t xml_node_line(const XmlNode *node)
{
    return node ? node->line : 0;
}

bool xml_is(const XmlNode *node, const char *local_name)
{
    return node->kind == XML_KIND_ELEMENT && string_is(node->name, local_name);
}

XmlNode *xml_child(const XmlNode *node, const char *local_name)
{
    FOR_NODES(child, node)
        if (xml_is(child, local_name))
            return child;
    return NULL;
}

const char *xml_attribute(const XmlNode *node, const char *local_name)
{
    for (const XmlAttribute *attribute = xml_attributes(node); attribute->name; attribute++)
        if (attribute->name[0] == local_name[0] && string_is(attribute->name, local_name))
            return attribute->value;
    return NULL;
}

const char *xml_namespace_of(const XmlNode *node, const char *prefix)
{
    /* This prefix needs no declaration. */
    if (string_is(prefix, "xml"))
        return "http://www.w3.org/XML/1998/namespace";
    for (; node; node = node->parent)
        for (const XmlNamespace *declared = node->declarations; declared; declared = declared->next)
            if (declared->uri && string_is(declared->prefix, prefix))
                return declared->uri;
    return NULL;
}

/* The parser limits the depth of the tree, and so of this recursion. */
static void collect_text(Buffer *all, const XmlNode *element)
{
    for (const XmlNode *child = element->first_child; child; child = child->next) {
        if (child->kind == XML_KIND_TEXT)
            buffer_add_string(all, child->text);
        else if (child->kind == XML_KIND_ELEMENT)
            collect_text(all, child);
    }
}

const char *xml_text(Arena *arena, const XmlNode *node)
{
    if (!node)
        return NULL;
    Buffer all = {0};
    collect_text(&all, node);
    const Text text = text_trim(buffer_text(&all));
    const char *result = text.length ? arena_text(arena, text).data : NULL;
    buffer_free(&all);
    return result;
}

static bool has_attributes_of(const XmlNode *node, const XmlNode *other)
{
    for (const XmlAttribute *wanted = xml_attributes(other); wanted->name; wanted++) {
        const XmlAttribute *own = xml_attributes(node);
        while (own->name && !(string_is(own->name, wanted->name) && string_is(own->value, wanted->value)))
            own++;
        if (!own->name && !string_is(wanted->name, "id"))
            return false;
    }
    return true;
}

bool xml_same_markup(const XmlNode *a, const XmlNode *b)
{
    if (!string_is(a->name, b->name) || !has_attributes_of(a, b) || !has_attributes_of(b, a))
        return false;
    const XmlNode *theirs = xml_first_element(b);
    FOR_NODES(ours, a) {
        if (!theirs || !xml_same_markup(ours, theirs))
            return false;
        theirs = xml_element_from(theirs->next);
    }
    return !theirs;
}
