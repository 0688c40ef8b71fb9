/* Holds a piece of XML as one flat run of bytes, with offsets in place of pointers. Such a tree is cheap to
 * build, and stays usable when its bytes are copied, to a temporary file for instance. */
#ifndef XML_ELEMENT_H
#define XML_ELEMENT_H

#include "base/buffer.h"
#include "base/context.h"
#include "xml/namespaces.h"

/* One object for each qualified name. It lives as long as its NameTable. */
typedef struct QualifiedName {
    const char *local;
    const char *uri;    /* "" for none */
    const char *prefix; /* the first that was seen for it; may be NULL */
    NamespaceKind kind;
    int tag; /* what the table's `classify` made of it */
} QualifiedName;

/* Set `classify`, and zero the rest. */
typedef struct NameTable {
    int (*classify)(const QualifiedName *name);
    Arena arena;
    Map names;
    Buffer key;
} NameTable;

const QualifiedName *name_intern(NameTable *table, const char *uri, const char *prefix, const char *local);
void name_table_free(NameTable *table);

typedef struct Attribute {
    const QualifiedName *name;
    uint32_t length;
    char value[];
} Attribute;

#define HAS_CHILDREN UINT32_MAX

enum {
    ELEMENT_ALIGNMENT = 8
};

/* Followed by its attributes, and then by either its text or its children. Text that stands between elements
 * is a child named "#text". */
typedef struct Element {
    const QualifiedName *name;
    uint32_t size; /* in bytes, with everything inside it */
    uint32_t line;
    uint32_t content;     /* the offset of its text or first child */
    uint32_t text_length; /* or HAS_CHILDREN */
} Element;

static inline size_t element_align(size_t size)
{
    return (size + ELEMENT_ALIGNMENT - 1) & ~(size_t)(ELEMENT_ALIGNMENT - 1);
}

static inline const void *element_at(const void *start, size_t offset)
{
    return (const char *)start + offset;
}

static inline bool element_has_children(const Element *element)
{
    return element->text_length == HAS_CHILDREN;
}

/* Empty for an element with children. */
static inline Text element_text(const Element *element)
{
    return element_has_children(element)
               ? TEXT("")
               : (Text){element_at(element, element->content), element->text_length};
}

static inline Text attribute_text(const Attribute *attribute)
{
    return (Text){attribute->value, attribute->length};
}

static inline size_t attribute_size(size_t length)
{
    return element_align(offsetof(Attribute, value) + length + 1);
}

#define FOR_CHILDREN(child, parent)                                                                          \
    for (const Element *(child) =                                                                            \
             element_at(parent, element_has_children(parent) ? (parent)->content : (parent)->size);          \
         (const void *)(child) < element_at(parent, (parent)->size);                                         \
         (child) = element_at(child, (child)->size))

#define FOR_ATTRIBUTES(attribute, element)                                                                   \
    for (const Attribute *(attribute) = element_at(element, sizeof(Element));                                \
         (const void *)(attribute) < element_at(element, (element)->content);                                \
         (attribute) = element_at(attribute, attribute_size((attribute)->length)))

/* The trimmed value of the first attribute with that tag, or absent. */
static inline Text element_attribute(const Element *element, int tag)
{
    FOR_ATTRIBUTES(attribute, element)
        if (attribute->name->tag == tag)
            return text_trim(attribute_text(attribute));
    return NO_TEXT;
}

/* The first child with that local name, or NULL. Takes NULL. */
const Element *element_child(const Element *element, const char *local);

enum {
    MAX_ELEMENT_DEPTH = 300
};

/* Builds one tree from SAX events. A zeroed one is ready once `text_name` is set. */
typedef struct TreeBuilder {
    const QualifiedName *text_name;
    bool keeps_spaces; /* keeps white space between children once their parent has had other text */
    bool has_words[MAX_ELEMENT_DEPTH];
    Buffer bytes;
    size_t open[MAX_ELEMENT_DEPTH];
    size_t depth;
    size_t text_start;
} TreeBuilder;

/* Attributes follow their element's start at once. */
void tree_start(TreeBuilder *tree, const QualifiedName *name, uint32_t line);
void tree_attribute(TreeBuilder *tree, const QualifiedName *name, Text value);
void tree_text(TreeBuilder *tree, Text text);
/* Returns the finished element, which is valid until the next call. */
const Element *tree_end(TreeBuilder *tree);
/* Takes back the element that was just finished. */
void tree_discard(TreeBuilder *tree, const Element *element);
/* The innermost open element; only its name and attributes may be used. */
const Element *tree_current(const TreeBuilder *tree);
/* Starts an element with the name, line and attributes of another. */
void tree_start_like(TreeBuilder *tree, const Element *element);
/* Fills in the open elements, the root first, and returns them. */
const Element *const *tree_ancestors(const Element *ancestors[MAX_ELEMENT_DEPTH], const TreeBuilder *tree);

/* Call this after each addition. The size is limited because offsets inside a tree have 32 bits. */
static inline bool tree_is_within_limits(const TreeBuilder *tree)
{
    return tree->bytes.length <= 1U << 30 && tree->depth + 2 < MAX_ELEMENT_DEPTH;
}

void tree_report_limits(Context *context, Place place);

#endif
