/* Holds INTERLIS models as they are written, as a tree of definitions. The parser makes the tree, resolve.c
 * finds what its names mean, and build_*.c turn it into a Model. */
#ifndef SCHEMA_INTERLIS_TREE_H
#define SCHEMA_INTERLIS_TREE_H

#include "base/context.h"
#include "model/model.h"
#include "schema/interlis/lexer.h"

enum {
    /* Of nesting, of inheritance and of imports. */
    ILI_MAX_DEPTH = 100
};

typedef enum IliKind {
    ILI_MODEL = 1 << 0,
    ILI_TOPIC = 1 << 1,
    ILI_CLASS = 1 << 2,
    ILI_STRUCTURE = 1 << 3,
    ILI_ASSOCIATION = 1 << 4,
    ILI_VIEW = 1 << 5,
    ILI_DOMAIN = 1 << 6,
    ILI_UNIT = 1 << 7,
    ILI_ATTRIBUTE = 1 << 8,
    ILI_ROLE = 1 << 9,
    ILI_VALUE = 1 << 10,       /* of an enumeration */
    ILI_VIEW_BASE = 1 << 11,   /* what a view is made from */
    ILI_ALL_OF = 1 << 12,      /* in a view: the attributes of the base of that name */
    ILI_CONSTRAINTS = 1 << 13, /* CONSTRAINTS OF */
    ILI_CONTEXT = 1 << 14,     /* one generic domain, and the concrete ones that it may be */
    ILI_FUNCTION = 1 << 15,
    ILI_VIEWABLE = ILI_CLASS | ILI_STRUCTURE | ILI_ASSOCIATION | ILI_VIEW
} IliKind;

typedef enum IliFlag {
    ILI_ABSTRACT = 1 << 0,
    ILI_EXTENDED = 1 << 1,
    ILI_FINAL = 1 << 2,
    ILI_GENERIC = 1 << 3,
    ILI_TRANSIENT = 1 << 4,
    ILI_EXTERNAL = 1 << 5,
    ILI_ORDERED = 1 << 6,
    ILI_HIDING = 1 << 7,
    ILI_OID = 1 << 8,
    ILI_MANDATORY = 1 << 9,
    ILI_COUNTED = 1 << 10,    /* it has a cardinality of its own */
    ILI_COLLECTION = 1 << 11, /* BAG or LIST */
    ILI_DERIVED = 1 << 12,
    ILI_VIEW_TOPIC = 1 << 13,
    ILI_RESTRICTED = 1 << 14,
    ILI_COMPOSITE = 1 << 15,
    ILI_BUILT_IN = 1 << 16
} IliFlag;

typedef struct IliNode IliNode;
typedef ARRAY(IliNode *) IliNodes;

/* See expression.h. */
typedef struct IliExpression IliExpression;
typedef ARRAY(IliExpression *) IliExpressions;
typedef struct IliConstraint IliConstraint;

/* A name that stands for a definition. */
typedef struct IliReference {
    const IliToken *token; /* NULL where there is none */
    Strings names;
    IliNode *target;
} IliReference;

typedef ARRAY(IliReference) IliReferences;

typedef enum IliTypeKind {
    ILI_TYPE_NONE,  /* inherited, or not known */
    ILI_TYPE_NAMED, /* a domain or structure; in a view, also an attribute or class */
    ILI_TYPE_TEXT,
    ILI_TYPE_URI,
    ILI_TYPE_BINARY,
    ILI_TYPE_XML,
    ILI_TYPE_BOOLEAN,
    ILI_TYPE_NUMBER,
    ILI_TYPE_FORMATTED,
    ILI_TYPE_ENUMERATION, /* its values are the definition's members */
    ILI_TYPE_POINT,
    ILI_TYPE_LINE,
    ILI_TYPE_REFERENCE,
    ILI_TYPE_ANY_STRUCTURE
} IliTypeKind;

/* A piece of a FORMAT: a constant text, or else an attribute of the structure that it is based on. */
typedef struct IliFormatPart {
    const char *text;
    const char *attribute;
    uint32_t digits;     /* the least number before the point, or 0 */
    IliReference domain; /* the format of an attribute that is a structure itself */
} IliFormatPart;

typedef struct IliType {
    IliTypeKind kind;
    const char *keyword; /* the first word of a built-in type, such as "MTEXT" or "ALL"; else NULL */
    IliReference named;
    IliReference unit;
    IliReference vertex;
    IliReferences choices; /* the classes of a role or reference; a context's domains */
    IliReferences allowed; /* like `choices`, but a RESTRICTION stands in place of what it restricts */
    Strings path;          /* in a view: the attributes that lead to it */
    const char *minimum;
    const char *maximum;
    const char *length;
    const char *pattern; /* of a format, in XSD's syntax */
    IliReference format_base;
    ARRAY(IliFormatPart) format;
    const char *crs;     /* REFSYS */
    const char *system;  /* the name in "{CHLV95[1]}" */
    const char *bounds;  /* of all axes, as for NOTE_BOUNDS */
    const char *forms;   /* of a line, as for NOTE_LINE_FORMS */
    const char *overlap; /* of a line, as for NOTE_OVERLAP */
    unsigned axes;
    bool continues_format;   /* INHERITANCE */
    bool limits_paths;       /* ATTRIBUTE OF, or with a RESTRICTION */
    bool is_any_id;          /* OID ANY */
    bool has_final_values;   /* an extension may add no values beside this definition's members */
    bool has_ordered_values; /* ORDERED or CIRCULAR */
    bool latitude_first;
} IliType;

typedef struct IliImport {
    IliReference model;
    bool unqualified;
} IliImport;

/* What only a model has. */
typedef struct IliHeader {
    const char *file;
    bool version_24;
    const char *version;
    const char *language;
    const char *xmlns;
    IliReference translates;
    ARRAY(IliImport) imports;
    bool was_asked_for; /* the user has named its file, in which it is the only model */
    bool loading;
    bool loaded;
} IliHeader;

struct IliNode {
    IliKind kind;
    unsigned flags;
    const char *name;
    const char *long_name; /* of a unit */
    const IliToken *token; /* the first */
    const char *source;    /* of a role or attribute */
    const char *oid;       /* the clause "OID AS ..." or "NO OID" */
    IliReference oid_domain;
    IliReference basket_domain;      /* of a topic: BASKET OID AS */
    IliReferences dependencies;      /* of a topic: DEPENDS ON */
    IliReferences deferred_generics; /* of a topic */
    IliNode *container;
    IliNode *model;
    IliHeader *header;
    IliNodes members;
    IliReference extends; /* its target is also set for EXTENDED */
    IliType type;
    uint32_t minimum;
    uint32_t maximum;
    Strings constraints;
    ARRAY(IliConstraint *) parsed_constraints;
    IliExpressions definitions;        /* of an attribute, what follows ":="; of a view, each WHERE */
    const char *unsupported_formation; /* of a view whose objects we cannot form: the keyword at fault */
    bool is_union;                     /* of a view */

    IliNode *original;     /* what it translates, in the first language */
    IliNodes translations; /* of an original */
    Class *built;
    Properties built_properties; /* of an attribute or role */
};

/* Adds the models of one file. The text and the name must live as long as the arena. */
bool ili_parse(IliNodes *models, Arena *arena, Context *context, const char *file, Text source);
/* Finds what the names in a model mean. Its imports must be resolved. */
bool ili_resolve(IliNode *model, IliNode *base_model, Arena *arena, Context *context);
/* The models must be resolved, and come after those that they import. */
void ili_build(Model *model, Arena *arena, const IliNodes *models);
/* Adds the constraints to a model that has the built classes, or copies of them. */
void ili_compile_constraints(Model *model, Arena *arena, Context *context, const IliNodes *models,
                             IliNode *base_model);
/* The source of the predefined model INTERLIS. */
extern const char ili_base_model[];

/* Reports an error at a token of the node's file. Always false. */
bool ili_error(Context *context, const char *file, const IliToken *token, const char *message);
/* A member of one of these kinds, inherited or not; NULL if there is none. Takes NULL. */
IliNode *ili_member(const IliNode *node, unsigned kinds, const char *name);
/* What a name stands for in a definition of a resolved model; NULL if there is nothing. */
IliNode *ili_find(const IliNode *from, IliNode *base_model, const Strings *names, unsigned kinds);
/* "Model.Topic.Class"; for a value, its code "a.b". */
const char *ili_full_name(Arena *arena, const IliNode *node);

/* The topics that a topic depends on, through its bases and through other topics too. They are originals. */
IliNodes ili_dependencies(Arena *arena, IliNode *topic);

/* Whether it is that definition or extends it, in whatever language. Takes NULL. */
bool ili_extends(const IliNode *node, const IliNode *base);

/* These take NULL. */
static inline IliNode *ili_original(IliNode *node)
{
    return node && node->original ? node->original : node;
}

static inline IliNode *ili_parent(const IliNode *node)
{
    return node ? ili_original(node->extends.target) : NULL;
}

/* The next definition that says something about the type: the one that it names, or else extends. */
static inline IliNode *ili_refined(const IliNode *node)
{
    if (node->kind & ILI_VIEWABLE)
        return NULL;
    return node->type.named.target ? ili_original(node->type.named.target) : ili_parent(node);
}

#define FOR_REFINED(step, node) for (IliNode * (step) = (node); (step); (step) = ili_refined(step))

#endif
