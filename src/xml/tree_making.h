/* Other ways to get a tree than reading a whole file: reading a part of it, and building one node by node. */
#ifndef XML_TREE_MAKING_H
#define XML_TREE_MAKING_H

#include "xml/xml.h"

/* Whether an element below the root, and all within it, gets into the tree. See xml_sax_attribute. */
typedef bool XmlFilter(const char *local_name, const xmlChar **attributes, int attribute_count);

/* As xml_read_tree. The filter may be NULL. */
XmlTree *xml_read_filtered_tree(Context *context, Input *input, XmlFilter *keeps);

/* A tree that has only its root. Call xml_finish_tree before anything uses the `user` of its nodes. */
XmlTree *xml_new_tree(const char *root_name, uint32_t line);
/* Adds a last child, and copies all texts. `attributes` has names and values in turn, up to a name that is
 * NULL. One whose value is NULL is left out, and one whose name has a prefix is qualified. */
XmlNode *xml_add_element(XmlNode *parent, const char *name, uint32_t line, const char *const *attributes);
void xml_finish_tree(XmlTree *tree);

#endif
