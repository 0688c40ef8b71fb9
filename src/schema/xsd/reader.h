/* Declares what the reading of an XSD's classes shares with the reading of their content. */
#ifndef SCHEMA_XSD_READER_H
#define SCHEMA_XSD_READER_H

#include "schema/xsd/types.h"

typedef struct PendingClass {
    Class *type;
    const XsdType *content;
} PendingClass;

typedef struct XsdReader {
    XsdTypes types;
    XsdSet *set;
    Model *model;
    Map classes;                 /* of types and of elements */
    ARRAY(PendingClass) pending; /* classes whose properties are still to be read */
    size_t particles;            /* that were visited for the current class */
    uint32_t rank;               /* the highest that the elements so far have; see Particle */
    uint32_t groups;             /* the number of repeated groups so far */
} XsdReader;

/* xsd.c */

Space *xsd_space_of(XsdReader *reader, const XmlNode *node);
bool xsd_is_abstract(const XmlNode *node);
void xsd_read_documentation(XsdReader *reader, Description *description, const XmlNode *node);
/* The class for a type that no global element has claimed. An anonymous one is named after where it stands.
 */
Class *xsd_class_of_type(XsdReader *reader, const XsdType *content, const char *anonymous_name);
Class *xsd_class_of_element(XsdReader *reader, XmlNode *element);

/* content.c */

/* Keeps the keys, uniqueness rules and assertions that stand directly in the node, so that the validator can
 * say that it passes them over. */
void xsd_read_constraints(XsdReader *reader, Class *type, const XmlNode *node);
/* Gives the class its parent and its properties. */
void xsd_read_class(XsdReader *reader, Class *type, const XsdType *content);

#endif
