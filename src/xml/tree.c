#include "xml/tree.h"

#include "base/memory.h"
#include "xml/xml.h"

typedef struct Node {
    xmlNode node;
    const XmlAttribute *attributes;
    uint32_t line;
    bool has_text;
} Node;

typedef struct Tree {
    xmlDoc document;
    xmlNs xml_space; /* xmlSearchNs would allocate it */
    Arena arena;
    xmlNode *open;
    Buffer text;
} Tree;

static const xmlChar *copy(Tree *tree, const xmlChar *string)
{
    return (const xmlChar *)arena_string(&tree->arena, (const char *)string);
}

static Node *append(Tree *tree, xmlElementType type)
{
    Node *added = ARENA_NEW(&tree->arena, Node);
    xmlNode *node = &added->node, *parent = tree->open;
    *node = (xmlNode){.type = type, .parent = parent, .prev = parent->last, .doc = &tree->document};
    *(parent->last ? &parent->last->next : &parent->children) = node;
    parent->last = node;
    return added;
}

/* White space counts only among other text. */
static void end_text(Tree *tree)
{
    const Text text = buffer_text(&tree->text);
    Node *parent = tree->open->type == XML_ELEMENT_NODE ? (Node *)tree->open : NULL;
    if (parent && text.length && (parent->has_text || text_trim(text).length)) {
        parent->has_text = true;
        append(tree, XML_TEXT_NODE)->node.content = (xmlChar *)arena_text(&tree->arena, text).data;
    }
    tree->text.length = 0;
}

static void on_start(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count, int defaulted,
                     const xmlChar **attributes)
{
    (void)defaulted;
    Tree *tree = xml_user(parser);
    end_text(tree);
    Node *added = append(tree, XML_ELEMENT_NODE);
    xmlNode *node = tree->open = &added->node;
    node->name = copy(tree, local);
    added->line = xml_line(parser);
    for (size_t i = (size_t)namespace_count; i-- > 0;) {
        xmlNs *space = ARENA_NEW(&tree->arena, xmlNs);
        *space = (xmlNs){node->nsDef, XML_NAMESPACE_DECL, copy(tree, namespaces[2 * i + 1]),
                         .prefix = copy(tree, namespaces[2 * i])};
        node->nsDef = space;
    }
    node->ns = uri ? xmlSearchNs(node->doc, node, prefix) : NULL;
    XmlAttribute *list = arena_zeroed(&tree->arena, ((size_t)attribute_count + 1) * sizeof *list);
    added->attributes = list;
    for (int i = 0; i < attribute_count; i++, attributes += 5) {
        const Text value = {(const char *)attributes[3], (size_t)(attributes[4] - attributes[3])};
        list[i] = (XmlAttribute){(const char *)copy(tree, attributes[0]),
                                 arena_text(&tree->arena, value).data, attributes[2] != NULL};
    }
}

static void on_end(void *parser, const xmlChar *local, const xmlChar *prefix, const xmlChar *uri)
{
    (void)local, (void)prefix, (void)uri;
    Tree *tree = xml_user(parser);
    end_text(tree);
    tree->open = tree->open->parent;
}

static void on_text(void *parser, const xmlChar *text, int length)
{
    buffer_add(&((Tree *)xml_user(parser))->text, text, (size_t)length);
}

static void on_comment(void *parser, const xmlChar *text)
{
    Tree *tree = xml_user(parser);
    end_text(tree);
    append(tree, XML_COMMENT_NODE)->node.content = (xmlChar *)copy(tree, text);
}

xmlDoc *xml_read_tree(Context *context, Input *input)
{
    static const xmlSAXHandler callbacks = {.startElementNs = on_start,
                                            .endElementNs = on_end,
                                            .characters = on_text,
                                            .ignorableWhitespace = on_text,
                                            .cdataBlock = on_text,
                                            .comment = on_comment};
    Tree *tree = memory_zeroed(1, sizeof *tree);
    tree->xml_space =
        (xmlNs){.type = XML_NAMESPACE_DECL, .href = XML_XML_NAMESPACE, .prefix = (const xmlChar *)"xml"};
    tree->document = (xmlDoc){.type = XML_DOCUMENT_NODE, .doc = &tree->document, .oldNs = &tree->xml_space};
    xmlNode top = {.type = XML_DOCUMENT_NODE};
    tree->open = &top;
    const bool read = xml_parse(context, input, &callbacks, tree);
    buffer_free(&tree->text);
    tree->open = NULL;
    tree->document.children = top.children;
    tree->document.last = top.last;
    for (xmlNode *node = top.children; node; node = node->next)
        node->parent = NULL;
    if (read)
        return &tree->document;
    xml_free_tree(&tree->document);
    return NULL;
}

void xml_free_tree(xmlDoc *tree)
{
    if (tree)
        arena_free(&((Tree *)tree)->arena);
    memory_free(tree);
}

const XmlAttribute *xml_attributes(const xmlNode *node)
{
    static const XmlAttribute none = {NULL, NULL, false};
    return node && node->type == XML_ELEMENT_NODE ? ((const Node *)node)->attributes : &none;
}

uint32_t xml_node_line(const xmlNode *node)
{
    return node ? ((const Node *)node)->line : 0;
}

bool xml_is(const xmlNode *node, const char *local_name)
{
    return node->type == XML_ELEMENT_NODE && string_is((const char *)node->name, local_name);
}

xmlNode *xml_child(const xmlNode *node, const char *local_name)
{
    for (xmlNode *child = node ? node->children : NULL; child; child = child->next)
        if (xml_is(child, local_name))
            return child;
    return NULL;
}

const char *xml_attribute(const xmlNode *node, const char *local_name)
{
    for (const XmlAttribute *attribute = xml_attributes(node); attribute->name; attribute++)
        if (attribute->name[0] == local_name[0] && string_is(attribute->name, local_name))
            return attribute->value;
    return NULL;
}

const char *xml_text(Arena *arena, const xmlNode *node)
{
    xmlChar *content = node ? xmlNodeGetContent(node) : NULL;
    const Text text = text_trim(text_of((const char *)content));
    const char *copy = text.length ? arena_text(arena, text).data : NULL;
    xmlFree(content);
    return copy;
}
