/* Holds XSD documents with all that they include and import, and finds their global components by name. */
#ifndef SCHEMA_XSD_SET_H
#define SCHEMA_XSD_SET_H

#include "xml/namespaces.h"
#include "xml/xml.h"

typedef struct XsdDocument {
    const char *path;
    const char *namespace_uri; /* the includer's, if it has none */
    bool qualified;            /* elementFormDefault */
    XmlTree *tree;
} XsdDocument;

typedef struct QName {
    const char *uri;
    const char *local; /* NULL where the attribute is absent */
    NamespaceKind kind;
} QName;

typedef ARRAY(XmlNode *) XsdNodes;

/* A zeroed set with a context is empty. */
typedef struct XsdSet {
    Context *context;
    Arena arena;
    ARRAY(XsdDocument *) documents;
    XsdNodes unresolved; /* includes and imports that name no local file */
    Map files;
    Map components;
    Map substitutes;
    Buffer key;
} XsdSet;

/* Reads the document and, from local files only, what it refers to. GML, XLink and their kin are built in and
 * never read. */
bool xsd_set_add(XsdSet *set, Input *input, const char *path);
/* Indexes the components, and reports what is still missing. */
bool xsd_set_complete(XsdSet *set);
void xsd_set_free(XsdSet *set);

bool xsd_is_built_in(NamespaceKind kind);
const XsdDocument *xsd_document(const XmlNode *node);
Place xsd_place(const XmlNode *node);
QName xsd_qname(XsdSet *set, XmlNode *node, const char *attribute);
/* The same for a name that stands elsewhere in the node. */
QName xsd_resolve(XsdSet *set, XmlNode *node, const char *value);
/* `component` is "element", "type", "group", "attribute" or "attributeGroup". NULL if there is none. */
XmlNode *xsd_find(XsdSet *set, const char *component, QName name);
/* As xsd_find for the name in an attribute, with a warning if it is neither there nor built in. */
XmlNode *xsd_follow(XsdSet *set, const char *component, XmlNode *node, const char *attribute);
/* The global elements that name this one as their substitution group. */
XsdNodes xsd_substitutes(const XsdSet *set, const XmlNode *element);

#endif
