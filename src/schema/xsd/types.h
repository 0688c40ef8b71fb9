/* Says what an XSD type means under GML's encoding rules: a class, or one of the kinds of property. */
#ifndef SCHEMA_XSD_TYPES_H
#define SCHEMA_XSD_TYPES_H

#include "model/model.h"
#include "schema/xsd/set.h"

enum {
    MAX_ATTRIBUTE_GROUP_DEPTH = 8
};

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

/* types.c */

/* Of a <complexType> or <simpleType>. Never NULL. */
const XsdType *xsd_type(XsdTypes *types, XmlNode *node);
/* Of an <element> or <attribute> that has a name. Never NULL. */
const XsdType *xsd_type_of(XsdTypes *types, XmlNode *declaration);
/* Never NULL. */
const XsdType *xsd_named_type(XsdTypes *types, QName name);
/* The type that an attribute names, or else the anonymous one inside the node. NULL if there is neither. */
const XsdType *xsd_referenced_type(XsdTypes *types, XmlNode *node, const char *attribute);
/* What a reference to one of GML's own property elements is. */
PropertyKind xsd_gml_element_kind(const char *name);
/* The GML geometry that a global element derives from or stands in for, such as "Point". Else NULL. */
const char *xsd_geometry_of(XsdTypes *types, XmlNode *element);

bool xsd_is_compositor(const XmlNode *node);
/* The minOccurs or maxOccurs. */
uint32_t xsd_occurs(const XmlNode *node, const char *attribute);

/* literals.c */

/* `name` is one of XSD's own. The datatype stays NULL if that is no simple type. */
void xsd_describe_built_in_literal(Model *model, LiteralType *literal, const char *name);
/* Makes a literal of a simple type, or of a complex one with simple content. It has its base already. */
void xsd_describe_literal(XsdTypes *types, XsdType *type);
/* From the attributes that are declared in `content`. */
void xsd_read_attribute_defaults(XsdTypes *types, LiteralType *literal, XmlNode *content);
/* Applies the `default` or `fixed` of an element or attribute to its property, if it has one. */
void xsd_read_default(Model *model, Property *property, const XmlNode *declaration);

#endif
