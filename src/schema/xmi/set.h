/* Holds XMI documents, indexed by id. Enterprise Architect (EA) spreads what it knows of one element over the
 * UML model, the applied profiles and its own extension; an XmiElement gathers the three. */
#ifndef SCHEMA_XMI_SET_H
#define SCHEMA_XMI_SET_H

#include "xml/xml.h"

typedef ARRAY(XmlNode *) XmiNodes;
typedef struct XmiElement XmiElement;
typedef ARRAY(XmiElement *) XmiElements;

struct XmiElement {
    const char *id;
    const char *name;   /* may be known for what no document defines; NULL if there is none */
    XmlNode *node;      /* in the UML model */
    XmlNode *extension; /* EA's <element> or <attribute>, or a connector's side */
    XmlNode *connector; /* of an association */
    XmiNodes applications;
    XmiNodes constraints;
    XmiElements parents;
    XmiElements realised; /* the interfaces that it implements, which are no parents */
    XmiElements ends;     /* of an association: those that the UML model defines */
    Strings stereotypes;
    bool related;     /* it is a parent, or at the end of a connector that is an association */
    bool association; /* it is among the set's `associations` */
    bool own;         /* a classifier of the model itself; the reader decides */
    bool standard;    /* a classifier in a package of ISO/TC 211; the reader decides */
    bool read;        /* an end that the reader has taken with its association */
};

/* A zeroed set with a context is empty. */
typedef struct XmiSet {
    Context *context;
    Arena arena;
    ARRAY(XmlTree *) documents;
    Map by_id;
    XmiElements classifiers; /* in document order; may repeat */
    XmiElements associations;
    XmiElements signals;
} XmiSet;

/* Takes XMI 1.1 too. Where two documents define one id, the first counts, with a warning if it is a class and
 * they differ. */
bool xmi_set_add(XmiSet *set, Input *input);
/* Call after the last document. */
void xmi_set_complete(XmiSet *set);
void xmi_set_free(XmiSet *set);

/* Never NULL: an id that nothing defines gets an empty element, and so does a NULL id. */
XmiElement *xmi_element(XmiSet *set, const char *id);
XmiElement *xmi_element_of(XmiSet *set, XmlNode *node);
/* What a node refers to by an attribute or by children of that name. */
XmiElements xmi_references(XmiSet *set, XmlNode *node, const char *name);
bool xmi_contains(const XmiElements *elements, const XmiElement *element);

Place xmi_place(const XmlNode *node);
/* An attribute in no namespace, trimmed: `type` is not `xmi:type`. NULL if it is absent or empty. Takes NULL.
 */
const char *xmi_attribute(XmiSet *set, const XmlNode *node, const char *name);
bool xmi_is_true(const char *value);
/* The xmi:type without its prefix, or "". Takes NULL. */
Text xmi_metaclass(const XmlNode *node);
/* Ignores the case of ASCII letters. */
bool xmi_same_word(const char *a, const char *b);
bool xmi_has_stereotype(const XmiElement *element, const char *name);
/* A tagged value without its notes. NULL if it is absent or empty. */
const char *xmi_tag(XmiSet *set, const XmiElement *element, const char *name);

#endif
