/* What an INTERLIS model demands of a transfer beyond what other schema languages can say: the forms of ids
 * and texts, topics, and associations. The rules hang on the classes and properties of the final model. The
 * transfer reader, the validator and the shapes all use them. */
#ifndef MODEL_INTERLIS_RULES_H
#define MODEL_INTERLIS_RULES_H

#include "model/model.h"

typedef enum IliIdForm {
    ILI_ID_ANY, /* whatever a transfer allows as an id */
    ILI_ID_UUID,
    ILI_ID_STANDARD,
    ILI_ID_TEXT,
    ILI_ID_NUMBER
} IliIdForm;

/* A zeroed one is that of a plain TID or BID. */
typedef struct IliIdDomain {
    IliIdForm form;
    bool may_start_with_digit; /* of a text */
    uint32_t length;           /* of a text: the most, or 0 */
    const char *minimum;       /* of a number; both may be NULL */
    const char *maximum;
} IliIdDomain;

/* A generic coordinate domain, and the concrete ones that a basket may choose. */
typedef struct IliGeneric {
    Strings names; /* its own, and those of its translations */
    Strings choices;
    bool must_be_chosen;
} IliGeneric;

typedef struct IliTopic {
    const char *name; /* "Model.Topic" */
    bool abstract;
    const struct IliTopic *base;
    ARRAY(const struct IliTopic *) dependencies; /* inherited and indirect ones too */
    IliIdDomain basket_ids;
    ARRAY(IliGeneric) generics;
    Classes replaced; /* the inherited classes that it has EXTENDED under the same name */
} IliTopic;

typedef struct IliRole {
    const char *name; /* of its properties */
    Classes targets;  /* empty for any class */
    uint32_t minimum;
    uint32_t maximum;
    bool ordered;
    bool hiding;   /* its objects may not have links of the base association */
    bool is_whole; /* of a composition */
} IliRole;

typedef enum IliLinkForm {
    ILI_LINK_OBJECT, /* each link is an element of the basket */
    ILI_LINK_EMBEDDED,
    ILI_LINK_EITHER, /* the manual and the reference compiler disagree */
    ILI_LINK_DERIVED /* not transferred at all */
} IliLinkForm;

typedef struct IliAssociation {
    const Class *type;
    const struct IliAssociation *base;
    ARRAY(const struct IliAssociation *) extensions; /* the direct ones */
    ARRAY(IliRole) roles;                            /* in the same order as those of its base */
    IliLinkForm form;
    size_t embedded_role;  /* the one that the objects of the other role hold, where links are embedded */
    bool has_cardinality;  /* CARDINALITY, which limits the links between the same objects */
    uint32_t most_repeats; /* of such links */
} IliAssociation;

/* One role of an association. */
typedef struct IliEnd {
    const IliAssociation *association;
    size_t role;
} IliEnd;

typedef enum IliIdNeed {
    ILI_ID_REQUIRED,
    ILI_ID_OPTIONAL,
    ILI_ID_FORBIDDEN
} IliIdNeed;

typedef struct IliClassRules {
    const IliTopic *topic; /* NULL outside any */
    IliIdDomain ids;
    IliIdNeed id_need;
    bool is_view;
    IliAssociation *association; /* NULL for other classes */
    /* The roles whose cardinality says how many partners each of its objects has. Descendants inherit them.
     */
    ARRAY(IliEnd) counted_roles;
} IliClassRules;

/* A number in a formatted value, with the text in front of it. */
typedef struct IliFormatField {
    const char *prefix;
    const char *name;
    double minimum;
    double maximum;
    uint32_t digits; /* the least number before the point */
    bool is_whole;
} IliFormatField;

enum {
    ILI_MAX_FORMAT_FIELDS = 32
};

typedef struct IliFormat {
    ARRAY(IliFormatField) fields; /* none if the format could not be worked out */
    const char *suffix;
    const char *minimum; /* in this format; both may be NULL */
    const char *maximum;
} IliFormat;

typedef enum IliValueForm {
    ILI_FORM_OTHER,
    ILI_FORM_LINE, /* TEXT, as opposed to MTEXT */
    ILI_FORM_NAME,
    ILI_FORM_URI,
    ILI_FORM_BOOLEAN,
    ILI_FORM_FIXED_POINT,
    ILI_FORM_FORMATTED,
    ILI_FORM_ID,
    ILI_FORM_LEAF, /* of an enumeration, as opposed to ALL OF */
    ILI_FORM_CLASS_NAME,
    ILI_FORM_STRUCTURE_NAME, /* the name of a structure or class */
    ILI_FORM_ATTRIBUTE_NAME
} IliValueForm;

typedef struct IliValueRules {
    IliValueForm form;
    uint32_t rank;     /* its place among the members of the class or association that defines it */
    unsigned decimals; /* of a fixed-point number */
    IliIdDomain ids;
    IliFormat format;
    Classes allowed; /* what a reference, a structure or a class name may be; empty for no further limit */
    bool external;
    bool limits_paths; /* ATTRIBUTE OF, or with a RESTRICTION */
    IliEnd end;        /* of a role; else its association is NULL */
} IliValueRules;

/* Topics and classes by their full names, which may be those of a translation. The first of a name stays. */
void ili_register_topic(Model *model, const char *name, IliTopic *topic);
void ili_register_class(Model *model, const char *name, Class *type);
const IliTopic *ili_find_topic(const Model *model, Text name);
const Class *ili_find_class(const Model *model, Text name);

/* Whether it is that topic or extends it. Both may be NULL, which gives false. */
bool ili_topic_is_a(const IliTopic *topic, const IliTopic *base);
/* Whether the class is one of these or descends from one. True if there are none. */
bool ili_class_is_among(const Class *type, const Classes *classes);
/* Whether an object of this class may be the target of the property. */
bool ili_may_lead_to(const Property *property, const Class *type);

#endif
