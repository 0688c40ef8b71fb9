/* Declares the state and the functions that the files of the INTERLIS transfer reader share. */
#ifndef READERS_XTF_READER_H
#define READERS_XTF_READER_H

#include "object/transferred.h"
#include "readers/common/data_set.h"
#include "xml/element.h"

#define XTF_HEADER_PATH TEXT("~root")
#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The names that the two versions define. They differ in case, and 2.4 has namespaces for them. */
typedef enum XtfTag {
    XTF_OTHER,
    XTF_HEADER,
    XTF_DATA,
    XTF_DELETE,
    XTF_TID,
    XTF_BID,
    XTF_REF,
    XTF_OID,
    XTF_ORDER,
    XTF_OPERATION,
    XTF_KIND,
    XTF_CONSISTENCY,
    XTF_DOMAINS,
    XTF_BLACK_BOX,
    XTF_LINE_ATTRIBUTES,
    XTF_CLIPPED,
    XTF_BOUNDARY,
    XTF_ARC,
    XTF_C1,
    XTF_C2,
    XTF_C3,
    XTF_A1,
    XTF_A2,
    XTF_COORD, /* from here on, geometries */
    XTF_POLYLINE,
    XTF_SURFACE,
    XTF_MULTI
} XtfTag;

/* A class as a tag names it. */
typedef struct XtfClass {
    const Class *type;
    Text translation; /* the model that the tag is from, if that is a translation */
} XtfClass;

/* A property as one class and tag name it. */
typedef struct XtfField {
    Role *role;
    Text translation;
    bool external;
    bool is_role;
    bool is_xml;
    bool may_lead_to_uuids;
    const Crs *crs;
    GeometryRule rule;
    uint64_t basket; /* the number of the one that `crs` and `rule` are for */
} XtfField;

typedef struct XtfBasket {
    uint64_t number; /* from 1 */
    const QualifiedName *name;
    Text model;
    uint64_t key; /* ili_basket_key of its BID */
    Basket facts;
} XtfBasket;

typedef struct XtfReader {
    DataSet *set;
    DataFile *file;
    bool version_24;
    NameTable names;
    Arena arena; /* lasts for the file */
    Map tags;
    Map classes;
    Map fields;
    Map fitting_names; /* for a property and the name of a class, whether it may lead there */
    Map no_warning;    /* models that are there, and what has been warned of already */
    Map header_models; /* a set; empty in 2.4, whose header need not name them all */
    bool has_models;
    bool has_header;
    bool has_data;
    XtfBasket basket;
    Arena basket_arena; /* lasts for the basket */
    Buffer scratch;

    /* For the object at hand, in the data set's arena. */
    ARRAY(GeometryNode) geometries;
    ARRAY(const Object *) companions; /* objects that no value leads to */
} XtfReader;

static inline Place xtf_place(const XtfReader *reader, const Element *element)
{
    return (Place){reader->file->name, element->line};
}

static inline const Element *xtf_first_child(const Element *element)
{
    FOR_CHILDREN(child, element)
        return child;
    return NULL;
}

/* Whether the data is being validated. */
static inline bool xtf_is_checking(const XtfReader *reader)
{
    return reader->set->settings.faults.fault != NULL;
}

/* names.c */

int xtf_classify(const QualifiedName *name);
void xtf_index_model(XtfReader *reader);
/* Warns once for each model that is missing. */
void xtf_need_models(XtfReader *reader, const Strings *names, uint32_t line);
Text xtf_model_of(XtfReader *reader, const QualifiedName *name);
const XtfClass *xtf_class(XtfReader *reader, const Element *element);
XtfField *xtf_field(XtfReader *reader, const XtfClass *type, const QualifiedName *name);
/* The code that the model has for an enumeration value, which may be translated. */
Text xtf_code(const XtfReader *reader, const XtfField *field, Text written);

/* geometry_rule.c */

/* Makes its `crs` and `rule` those of the basket at hand. */
void xtf_settle_geometry(XtfReader *reader, XtfField *field);

/* object.c */

/* An object of a basket, a link, or a deletion. */
Object *xtf_bind_member(XtfReader *reader, const Element *element);
Object *xtf_bind_structure(XtfReader *reader, const Element *element, Text path);

/* reference.c */

bool xtf_may_lead_to_uuids(const Model *model, const Property *property);
/* Whether references may need a preview of the file. Takes NULL. */
bool xtf_may_look_ahead(const Model *model);
/* Makes the value a reference. `id` is the element's REF. */
void xtf_refer(XtfReader *reader, const Object *owner, Value *value, const XtfField *field,
               const Element *element, Text id);

/* faults.c. This and the next two files say nothing unless the data is being validated. */

void xtf_fault(XtfReader *reader, FaultKind kind, uint32_t line, Text object, const char *format, ...)
    __attribute__((format(printf, 5, 6)));
/* `allowed` ends with NULL. Attributes of foreign namespaces pass. */
void xtf_check_xml_attributes(XtfReader *reader, const Element *element, Text path,
                              const char *const *allowed);
/* `head` is the first bytes of the file. */
void xtf_check_declaration(XtfReader *reader, Text head);
/* For the header section and the data section. */
void xtf_check_section(XtfReader *reader, const Element *section);
void xtf_check_end(XtfReader *reader, const Element *root);
void xtf_check_header(XtfReader *reader, const Element *header);
void xtf_check_basket(XtfReader *reader, const Element *basket);
void xtf_check_member(XtfReader *reader, const Element *element, const Object *object);
/* `element` is that of an object, a link or a structure. */
void xtf_check_class_name(XtfReader *reader, const Element *element, Text path);

/* order_faults.c */

void xtf_check_order(XtfReader *reader, const XtfClass *type, const Element *element, Text path);

/* value_faults.c */

/* `element` is that of the attribute or role. */
void xtf_check_value(XtfReader *reader, const Object *owner, const Value *value, const XtfField *field,
                     const Element *element);

/* numbers.c */

/* For a trimmed value of a numeric property. The same text if it needs no change, or is no number. */
Text xtf_respelled_number(XtfReader *reader, const Property *property, Text text);

/* literal.c */

void xtf_bind_literal(XtfReader *reader, Value *value, Text text);
/* What is inside the element, as XML. */
Text xtf_inner_xml(XtfReader *reader, const Element *element);

/* geometry.c */

/* Whether it is a structure, such as CHBase's MultiSurface, with nothing in it but geometries, if any. */
bool xtf_wraps_geometries(const Element *element);
/* False, with a warning, for a geometry that cannot be read. */
bool xtf_add_geometry(XtfReader *reader, const Element *element, Text path, XtfField *field);

#endif
