/* Says what an XSD type means under GML's encoding rules: a class, or one of the kinds of property. */
#ifndef SCHEMA_XSD_TYPES_H
#define SCHEMA_XSD_TYPES_H

#include "model/model.h"
#include "schema/xsd/set.h"

typedef struct XsdType {
    ClassKind class_kind;       /* not CLASS_UNKNOWN if the type is the content of a class */
    PropertyKind property_kind; /* otherwise: what an element of this type is */
    XmlNode *node;              /* NULL for a built-in type */
    XmlNode *derivation;        /* its <extension> or <restriction>, or NULL */
    XmlNode *wrapped;           /* the <element> that a property type holds, where that is just one */
    const struct XsdType *base;
    bool many; /* a property type that holds several objects */
    LiteralType literal;
    const char *geometry; /* the GML geometry that it is or derives from, such as "Point"; may be NULL */
} XsdType;

typedef struct XsdTypes {
    XsdSet *set;
    Model *model;
    unsigned depth;
} XsdTypes;

/* Of a <complexType> or <simpleType>. Never NULL. */
const XsdType *xsd_type(XsdTypes *types, XmlNode *node);
/* Of an <element> or <attribute> that has a name. Never NULL. */
const XsdType *xsd_type_of(XsdTypes *types, XmlNode *declaration);
/* What a reference to one of GML's own property elements is. */
PropertyKind xsd_gml_element_kind(const char *name);
/* The GML geometry that a global element derives from or stands in for, such as "Point". Else NULL. */
const char *xsd_geometry_of(XsdTypes *types, XmlNode *element);

bool xsd_is_compositor(const XmlNode *node);
/* The minOccurs or maxOccurs. */
uint32_t xsd_occurs(const XmlNode *node, const char *attribute);

#endif
