/* Reads UML from XMI into the model, under the rules by which GML encodes it (ISO 19136). The files of this
 * folder share what is declared here. */
#ifndef SCHEMA_XMI_XMI_H
#define SCHEMA_XMI_XMI_H

#include "model/model.h"
#include "schema/xmi/set.h"

/* What a classifier means as the type of a property. */
typedef struct XmiType {
    PropertyKind property_kind;
    ClassKind class_kind;
    const Datatype *datatype;
    Class *type;       /* NULL for a basic type, and for a foreign one that nothing has needed yet */
    bool foreign;      /* no document defines it, and it is no basic type */
    bool lists_values; /* its attributes are its values, and not the columns of its rows */
    bool unfinished;   /* its ancestors are being looked at */
    unsigned depth;    /* the length of its longest chain of ancestors */
    size_t paths;      /* the number of chains that lead to its ancestors */
} XmiType;

/* Names for one message. */
typedef struct XmiNames {
    Buffer text; /* with commas between them */
    Place first;
} XmiNames;

typedef struct XmiReader {
    XmiSet *set;
    Model *model;
    const Model *known;  /* the more trusted sources */
    XmiElements classes; /* the classifiers that are the model's own, each once */
    Map by_name;         /* those, where the name is unique */
    Map types;           /* by element */
    Map missing;         /* the names that were warned of */
    const char *home;    /* the namespace of classes whose packages name none */
    bool okstra;
    unsigned depth;

    /* What does not become a class or a property. */
    XmiNames omitted_packages;
    XmiNames basic_classes;
    XmiNames unnavigable_ends;
    XmiNames ownerless_ends;
} XmiReader;

/* classes.c */

/* Fills `model`. `known` helps to place classes that have no namespace, or that no document defines. */
bool xmi_read(Model *model, const Model *known, XmiSet *set);
void xmi_describe(XmiReader *reader, Description *description, const XmiElement *element);

/* packages.c */

/* Sets `classes`, `by_name`, `home` and `okstra`, and the model's version. */
void xmi_survey(XmiReader *reader);
/* The namespace that the packages around an element give it. */
const Space *xmi_space(XmiReader *reader, const XmiElement *element);
/* Adds the class for an element of `classes`. */
Class *xmi_own_class(XmiReader *reader, const XmiElement *element);
/* The class of that name in the more trusted sources, if there is just one. */
const Class *xmi_known_class(const XmiReader *reader, const char *name);
/* Adds a mention of a class that no document defines. */
Class *xmi_foreign_class(XmiReader *reader, const char *name);

/* types.c */

/* Never NULL. */
XmiType *xmi_type(XmiReader *reader, XmiElement *element);
/* As xmi_type for the type of a property. For a model that only uses ISO 19103, Length and its kin are
 * literals even where their classes are read too. */
XmiType *xmi_value_type(XmiReader *reader, const XmiElement *user, XmiElement *element);
/* The class for a parent or a target; NULL if it has none. `user` is the place for a warning. */
Class *xmi_need_class(XmiReader *reader, XmiElement *element, const XmlNode *user);
/* Warns once of each foreign type. */
void xmi_report_missing(XmiReader *reader, const XmiElement *element, const XmlNode *user);

/* omissions.c */

void xmi_list_name(XmiNames *names, const XmlNode *place, const char *name);
/* Gives a message for each of the reader's lists that has names, and frees them. */
void xmi_report_omissions(XmiReader *reader);

/* properties.c */

void xmi_read_attributes(XmiReader *reader, XmiElement *element);
void xmi_read_association(XmiReader *reader, XmiElement *association);

static inline XmlNode *xmi_definition(const XmiElement *element)
{
    return element->node ? element->node : element->extension;
}

#endif
