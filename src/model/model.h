/* The model describes classes and properties, whichever schema language they came from. Every schema reader
 * fills a Model of its own with what its source says, and leaves the rest at zero. model_merge joins those,
 * and model_link derives what the rest of the program asks for. All strings and parts live in the model's
 * arena. */
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "base/context.h"
#include "io/checksums.h"
#include "model/datatype.h"
#include "xml/namespaces.h"

#include <okstra2rdf/model.h>

typedef o2r_model Model;
typedef struct Class Class;
typedef struct Property Property;
typedef struct MeaningList MeaningList;

#define UNBOUNDED UINT32_MAX

typedef struct Label {
    const char *text;
    const char *language; /* may be NULL */
} Label;

/* The ids, documentation and labels of a class, a property or a key value. */
typedef struct Description {
    const char *id; /* the XMI id */
    const char *documentation;
    ARRAY(Label) labels; /* beside the name */
    Strings encoding;    /* private notes from a schema reader to the data reader of the same format */
} Description;

/* A namespace of names. */
typedef struct Space {
    const char *uri;    /* see namespace_space; "" where the source has none */
    const char *prefix; /* a suggestion; may be NULL */
    bool okstra;
} Space;

typedef enum FacetKind {
    FACET_MIN_LENGTH,
    FACET_MAX_LENGTH,
    FACET_MIN_INCLUSIVE,
    FACET_MAX_INCLUSIVE,
    FACET_MIN_EXCLUSIVE,
    FACET_MAX_EXCLUSIVE,
    FACET_PATTERN, /* in XSD's syntax */
    FACET_TOTAL_DIGITS,
    FACET_FRACTION_DIGITS,
    FACET_COUNT
} FacetKind;

/* What XSD's whiteSpace facet makes of a string. */
typedef enum WhiteSpace {
    WHITE_SPACE_PRESERVE,
    WHITE_SPACE_REPLACE, /* each tab and line break becomes a space */
    WHITE_SPACE_COLLAPSE /* each run becomes one space, and those at the ends go */
} WhiteSpace;

/* An attribute of a property's element, such as codeSpace, that has a value even where it is left out. */
typedef struct AttributeDefault {
    const char *name;
    const char *value;
    bool fixed;
} AttributeDefault;

/* What a literal must be. */
typedef struct LiteralType {
    const Datatype *datatype;
    const char *unit; /* where the model fixes it */
    const char *facets[FACET_COUNT];
    Strings enumeration;
    WhiteSpace white_space;
    bool is_list; /* of items with spaces between them, which the length facets count */
    /* The text, or each item of a list, must also fit one of these. They have no members themselves. */
    ARRAY(struct LiteralType) members;
    ARRAY(AttributeDefault) attribute_defaults;
} LiteralType;

typedef enum ClassKind {
    CLASS_UNKNOWN, /* only mentioned, as a parent or a target */
    CLASS_FEATURE, /* has identity */
    CLASS_DATA_TYPE,
    CLASS_UNION, /* a data type with exactly one of its properties */
    CLASS_KEY_TABLE,
    CLASS_SIMPLE /* a named literal type, such as Meter */
} ClassKind;

typedef struct KeyValue {
    const char *code;
    const char *text;    /* Langtext; may be NULL */
    const char *broader; /* the code of its parent in a tree of values; may be NULL */
    bool has_narrower;   /* it is the `broader` of another; set only for INTERLIS */
    Description description;
} KeyValue;

typedef enum ContentPartKind {
    XSD_ELEMENT,
    XSD_SEQUENCE, /* also <all>, since a Particle has the order */
    XSD_CHOICE
} ContentPartKind;

/* A node in the tree of an XSD type's content. The tree is an array, in which a node's descendants follow it.
 */
typedef struct ContentPart {
    ContentPartKind kind;
    bool optional;
    bool repeats;
    size_t size;      /* the number of nodes, with itself */
    const char *name; /* of an element */
} ContentPart;

typedef ARRAY(Class *) Classes;
typedef ARRAY(Property *) Properties;

struct Class {
    const Space *space;
    const char *name;
    ClassKind kind;
    const char *package;
    Description description;
    bool abstract;
    bool open;            /* may hold undeclared properties, or key values beyond those listed */
    bool knows_hierarchy; /* its source would have named any subclass; the flat OKSTRA XSDs do not */
    bool undeclared;      /* made up by a data reader for what the model lacks */
    bool outdated;        /* only sources that are older than the XSD have it, or it is owl:deprecated */
    Classes parents;
    Classes presumed_parents; /* for the ontology alone; see model/presume.h */
    Properties properties;    /* those that its sources list for it, inherited or not */
    ARRAY(KeyValue *) key_values;
    ARRAY(ContentPart) content; /* without what it inherits; empty unless it is from an XSD */
    LiteralType literal;        /* of CLASS_SIMPLE */
    /* The GML geometry that it is a subtype of, such as "Point" or "AbstractCurve". May be NULL. */
    const char *geometry_base;
    Strings constraints;                           /* in the schema's own language; kept as annotations */
    ARRAY(struct Constraint *) parsed_constraints; /* see model/constraint.h */

    const struct ClassRule *rule;   /* what a profile says of it; may be NULL */
    struct IliClassRules *interlis; /* see model/interlis_rules.h; NULL for other schema languages */

    /* From model_link. */
    Classes ancestors; /* nearest first, without itself */
    Classes children;
    bool has_attribute_defaults; /* among its slots */
    Properties slots;            /* `properties`, and the inherited ones that they do not restate */
};

typedef enum PropertyKind {
    PROPERTY_UNKNOWN, /* model_link goes by the target if there is one */
    PROPERTY_LITERAL,
    PROPERTY_KEY,
    PROPERTY_RELATION, /* to an object with identity, inline or by reference */
    PROPERTY_NESTED,   /* to a data type */
    PROPERTY_GEOMETRY
} PropertyKind;

typedef enum Ordering {
    ORDERING_UNKNOWN,
    ORDERING_ORDERED,
    ORDERING_UNORDERED
} Ordering;

/* What GML gives every object. These have terms of well-known vocabularies. */
typedef enum StandardProperty {
    STANDARD_NONE,
    STANDARD_NAME,
    STANDARD_DESCRIPTION,
    STANDARD_IDENTIFIER,
    STANDARD_BOUNDS,
    STANDARD_METADATA,
    STANDARD_MEMBER,
    STANDARD_TEXT, /* loose text between elements */
    STANDARD_COUNT
} StandardProperty;

/* Where an XSD puts a property's element among those of its class. It is zeroed for other sources. */
typedef struct Particle {
    uint32_t rank;  /* no element may follow one of a higher rank; 0 if it has several places */
    uint32_t group; /* the number of the outermost repeated group around it, or 0 */
    bool repeats;   /* within one turn of that group */
} Particle;

struct Property {
    Class *owner;
    const Space *space;
    const char *name;
    PropertyKind kind;
    Class *target;       /* the related class, data type, key table or simple type; may be NULL */
    LiteralType literal; /* of PROPERTY_LITERAL; model_link completes it from the target */
    /* Of PROPERTY_GEOMETRY: GML's type, such as "MultiCurvePropertyType". May be NULL. */
    const char *geometry_type;
    uint32_t minimum;
    uint32_t maximum; /* 0 where the source does not say; model_link makes that UNBOUNDED */
    Ordering ordering;
    Particle particle;
    const char *default_value; /* of an empty element or an absent attribute; may be NULL */
    const char *inverse_name;  /* a property of the target */
    Description description;
    StandardProperty standard;
    bool exact;     /* from the schema that the data is valid against, so its type wins */
    bool attribute; /* an XML attribute */
    /* Its XML element holds the target's properties directly, with no element for the target. */
    bool unwrapped;
    bool undeclared;
    bool outdated;         /* as for a class */
    bool holds_literals;   /* of PROPERTY_UNKNOWN: a source says that much, but names no single datatype */
    bool has_general_name; /* an ontology has it under its bare name too, as the published okstraOWL does */

    const struct PropertyRule *rule;      /* what a profile says of it; may be NULL */
    const struct IliValueRules *interlis; /* see model/interlis_rules.h; NULL for other schema languages */

    /* From model_link. */
    Property *declaration; /* the one that gives the IRI: itself, or its topmost namesake in an ancestor */
    Property *inverse;     /* a declaration, set on declarations whose two ends agree or pair up */
};

struct o2r_model {
    Arena arena;
    Version version; /* of OKSTRA */
    ARRAY(Space *) spaces;
    Classes classes;
    ARRAY(MeaningList *) meaning_lists; /* not merged: their reader adds them to the final model */
    FileChecksums sources;              /* the files that it was read from */
    Map index;
    const struct Profile *profile; /* may be NULL; see model/profile.h */
    bool describes_objects;        /* from model_link: it has more than key tables and lists of meanings */
};

Model *model_new(void);

/* These find what is there, or add it. Names are copied. */
Space *model_space(Model *model, const char *uri);
Class *model_class(Model *model, const Space *space, const char *name);
Property *model_property(Model *model, Class *owner, const Space *space, const char *name);
KeyValue *model_key_value(Model *model, Class *table, const char *code);
/* Takes a value out of its table. */
void model_remove_key_value(Model *model, Class *table, size_t position);

/* Does nothing if the parent is there already, or would close a cycle. */
void model_add_parent(Model *model, Class *child, Class *parent);
/* Keeps one label for each language: the first. */
void model_add_label(Model *model, Description *description, const char *text, const char *language);

/* These return NULL for what is not there. `space` is a Space's uri. */
Class *model_find_class(const Model *model, const char *space, Text name);
KeyValue *model_find_key_value(const Model *model, const Class *table, Text code);
/* Among `properties` or `slots`. A NULL space matches any. */
Property *properties_find(const Properties *properties, const char *space, const char *name);

/* An index of things by their name within a scope, such as the key values within a table. */
void *model_index_get(const Model *model, const void *scope, Text name);
void **model_index_slot(Model *model, const void *scope, const char *name);

enum {
    MAX_ANCESTORS = 256
};

typedef struct Ancestry {
    Class *items[MAX_ANCESTORS];
    size_t count;
} Ancestry;

/* Nearest first. False if they do not all fit. Works before model_link too. */
bool class_ancestry(Ancestry *ancestry, const Class *type);
/* Reports a class with too many ancestors. `file` may be NULL. */
bool model_check_hierarchy(const Model *model, Context *context, const char *file);
/* Whether it is that class or descends from it. Works before model_link too. */
bool class_is_a(const Class *type, const Class *ancestor);
/* Fills what `type` does not say from `other`, copying into the model. */
void literal_type_complete(Model *model, LiteralType *type, const LiteralType *other);
/* Likewise for all of a property but its cardinality. `target` is the other's target in this model. */
void property_complete(Model *model, Property *property, const Property *other, Class *target);

/* Adds a source. Where both say something, the model keeps its own: merge the more trusted source first. */
void model_merge(Model *model, const Model *source);
/* Call once, after the last merge and model_check_hierarchy. */
void model_link(Model *model);

#endif
