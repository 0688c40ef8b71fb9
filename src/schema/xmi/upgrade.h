/* Rewrites Enterprise Architect's XMI 1.1 (UML 1.3) as the tree that its XMI 2.1 would give, so that one
 * reader holds all rules. The new nodes keep the lines of the old ones. */
#ifndef SCHEMA_XMI_UPGRADE_H
#define SCHEMA_XMI_UPGRADE_H

#include "xml/tree_making.h"

/* Reads XMI of either form, and returns it in that of 2.1. Reports and returns NULL on failure. */
XmlTree *xmi_read_document(Context *context, Input *input);
/* Whether a node of such a tree comes from XMI 1.1. */
bool xmi_is_upgraded(const XmlNode *node);

/* The rest serves the upgrade's own parts. A node named `old` is of XMI 1.1. */

typedef struct XmiUpgrade {
    Context *context;
    const char *file;
    XmlNode *model;
    XmlNode *extension;
    Map old_by_id;                /* all that has an id */
    Map defined;                  /* the new nodes of the UML model, by id */
    Map extended;                 /* the new nodes of the extension, by the id of what they describe */
    ARRAY(const XmlNode *) later; /* old nodes that join or describe elements, and so must wait for them */
    Arena arena;
} XmiUpgrade;

/* Adds a node in place of `old`. The further arguments are the names and values of its attributes. */
#define UPGRADE_ADD(parent, name, old, ...)                                                                  \
    xml_add_element((parent), (name), xml_node_line(old), (const char *const[]){__VA_ARGS__, NULL})

static inline const char *upgrade_id(const XmlNode *old)
{
    return xml_attribute(old, "xmi.id");
}

/* Takes a NULL id. */
static inline XmlNode *upgrade_find(const Map *nodes, const char *id)
{
    return id ? map_get(nodes, text_of(id)) : NULL;
}

/* upgrade_tags.c */

/* An XmlFilter that leaves out diagrams and Enterprise Architect's bookkeeping, which are most of a file. */
bool upgrade_keeps(const char *local_name, const xmlChar **attributes, int attribute_count);
/* What Enterprise Architect itself says of an element in a tagged value, or NULL. */
const char *upgrade_fact(const XmlNode *old, const char *name);
/* Gives a node of the extension the modeller's tagged values that stand within `old`. */
void upgrade_tags(XmlNode *extension, const XmlNode *old);
/* For a tagged value that stands outside its element. */
void upgrade_outer_tag(XmiUpgrade *upgrade, const XmlNode *old);

/* upgrade_connectors.c */

/* For an association, a generalisation or a dependency. */
void upgrade_connector(XmiUpgrade *upgrade, const XmlNode *old);
void upgrade_note_link(XmiUpgrade *upgrade, const XmlNode *old);

#endif
