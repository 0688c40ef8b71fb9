/* XML as a tree, for schemas. It has libxml2's nodes, so that its functions for reading them work, but they
 * lie in an arena and have no nodes for attributes and layout. Loading OKSTRA's schema takes a third less
 * time that way. */
#ifndef XML_TREE_H
#define XML_TREE_H

#include "io/input.h"

#include <libxml/tree.h>

typedef struct XmlAttribute {
    const char *name; /* the local one; NULL after the last */
    const char *value;
    bool qualified;
} XmlAttribute;

/* The tree cannot be changed. The caller frees it with xml_free_tree. Reports and returns NULL on failure. */
xmlDoc *xml_read_tree(Context *context, Input *input);
void xml_free_tree(xmlDoc *tree);

/* Both take elements only, or NULL. */
const XmlAttribute *xml_attributes(const xmlNode *node);
uint32_t xml_node_line(const xmlNode *node);

/* Over the element children of a node. */
#define FOR_NODES(child, parent)                                                                             \
    for (xmlNode * (child) = xmlFirstElementChild(parent); (child); (child) = xmlNextElementSibling(child))

bool xml_is(const xmlNode *node, const char *local_name);
/* The first child element with that local name, or NULL. Takes NULL. */
xmlNode *xml_child(const xmlNode *node, const char *local_name);
/* The first attribute with that local name, in any namespace, or NULL. Takes NULL. The tree owns the result.
 */
const char *xml_attribute(const xmlNode *node, const char *local_name);
/* The trimmed text in and below a node; NULL if there is none. Takes NULL. */
const char *xml_text(Arena *arena, const xmlNode *node);

#endif
