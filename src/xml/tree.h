/* XML as a tree, for schemas and other files that are read whole. The nodes lie in one arena, and white space
 * that only lays the file out is dropped. Loading OKSTRA's schema takes a third less time that way than with
 * libxml2's own tree. */
#ifndef XML_TREE_H
#define XML_TREE_H

#include "io/input.h"

typedef struct XmlAttribute {
    const char *name; /* the local one; NULL after the last */
    const char *value;
    bool qualified; /* it is in a namespace */
} XmlAttribute;

/* One xmlns attribute. */
typedef struct XmlNamespace {
    const char *prefix; /* NULL for the default namespace */
    const char *uri;
    const struct XmlNamespace *next; /* on the same element */
} XmlNamespace;

typedef enum XmlNodeKind {
    XML_KIND_ELEMENT,
    XML_KIND_TEXT,
    XML_KIND_COMMENT
} XmlNodeKind;

typedef struct XmlTree XmlTree;
typedef struct XmlNode XmlNode;

/* Only `user` may be changed. */
struct XmlNode {
    XmlNodeKind kind;
    uint32_t line; /* where an element's start tag ends */
    XmlTree *tree;
    XmlNode *parent; /* NULL for the root */
    XmlNode *first_child;
    XmlNode *next;
    const char *text; /* of a text or a comment */

    /* Of an element. */
    const char *name;          /* the local one */
    const char *namespace_uri; /* NULL for none */
    const XmlAttribute *attributes;
    const XmlNamespace *declarations;
    void *user; /* for what the reader knows of the element; NULL at first */
};

struct XmlTree {
    XmlNode *root;
    void *user; /* for what the reader knows of the file; NULL at first */
    Arena arena;
};

/* The caller frees the tree with xml_free_tree. Reports and returns NULL on failure. */
XmlTree *xml_read_tree(Context *context, Input *input);
void xml_free_tree(XmlTree *tree);

/* The node if it is an element, or else the next sibling that is one, or NULL. Takes NULL. */
static inline XmlNode *xml_element_from(XmlNode *node)
{
    while (node && node->kind != XML_KIND_ELEMENT)
        node = node->next;
    return node;
}

/* The first child that is an element, or NULL. Takes NULL. */
static inline XmlNode *xml_first_element(const XmlNode *parent)
{
    return parent ? xml_element_from(parent->first_child) : NULL;
}

/* Over the children that are elements. The parent may be NULL. */
#define FOR_NODES(child, parent)                                                                             \
    for (XmlNode * (child) = xml_first_element(parent); (child); (child) = xml_element_from((child)->next))

size_t xml_element_count(const XmlNode *parent);

/* Both take an element, or NULL. */
const XmlAttribute *xml_attributes(const XmlNode *node);
uint32_t xml_node_line(const XmlNode *node);

bool xml_is(const XmlNode *node, const char *local_name);
/* The first child element with that local name, or NULL. Takes NULL. */
XmlNode *xml_child(const XmlNode *node, const char *local_name);
/* The first attribute with that local name, in any namespace, or NULL. Takes NULL. The tree owns the result.
 */
const char *xml_attribute(const XmlNode *node, const char *local_name);
/* The namespace that a prefix stands for at this element, or NULL. A NULL prefix asks for the default one. */
const char *xml_namespace_of(const XmlNode *node, const char *prefix);
/* Whether two elements have the same names and attributes, and so have all elements below them. An `id` does
 * not count, since tools number them anew in each export. */
bool xml_same_markup(const XmlNode *a, const XmlNode *b);
/* The trimmed text in and below an element; NULL if there is none. Takes NULL. */
const char *xml_text(Arena *arena, const XmlNode *node);

#endif
