/* Interns qualified names, and builds flat element trees by appending each SAX event to one buffer. */
#include "xml/element.h"

const QualifiedName *name_intern(NameTable *table, const char *uri, const char *prefix, const char *local)
{
    table->key.length = 0;
    buffer_add_string(&table->key, local);
    buffer_add_char(&table->key, ' ');
    buffer_add_string(&table->key, uri);
    void **slot = map_slot(&table->names, buffer_text(&table->key));
    if (!*slot) {
        Arena *arena = &table->arena;
        QualifiedName *name = ARENA_NEW(arena, QualifiedName);
        *slot = name;
        *name = (QualifiedName){arena_string(arena, local), arena_string(arena, uri),
                                arena_string(arena, prefix), namespace_kind(uri), 0};
        name->tag = table->classify(name);
    }
    return *slot;
}

void name_table_free(NameTable *table)
{
    map_free(&table->names);
    buffer_free(&table->key);
    arena_free(&table->arena);
}

const Element *element_child(const Element *element, const char *local)
{
    if (element)
        FOR_CHILDREN(child, element)
            if (string_is(child->name->local, local))
                return child;
    return NULL;
}

static Element *element_in(const TreeBuilder *tree, size_t offset)
{
    return (Element *)(void *)(tree->bytes.data + offset);
}

const Element *tree_current(const TreeBuilder *tree)
{
    return element_in(tree, tree->open[tree->depth - 1]);
}

/* Adds the closing NUL and the padding. */
static void end_text(TreeBuilder *tree)
{
    memset(buffer_reserve(&tree->bytes, ELEMENT_ALIGNMENT), 0, ELEMENT_ALIGNMENT);
    tree->bytes.length = element_align(tree->bytes.length + 1);
}

/* Deals with text that stands between child elements. White space alone is layout and is dropped, unless
 * `keeps_spaces` applies. Any other text becomes a child named "#text". */
static void settle_loose_text(TreeBuilder *tree)
{
    const size_t start = tree->text_start;
    const size_t length = tree->bytes.length - start;
    bool *has_words = &tree->has_words[tree->depth - 1];
    if (text_trim((Text){tree->bytes.data + start, length}).length) {
        *has_words = true;
    } else if (!(*has_words && tree->keeps_spaces && length)) {
        tree->bytes.length = start;
        return;
    }
    buffer_reserve(&tree->bytes, sizeof(Element));
    memmove(tree->bytes.data + start + sizeof(Element), tree->bytes.data + start, length);
    tree->bytes.length += sizeof(Element);
    end_text(tree);
    *element_in(tree, start) = (Element){tree->text_name, (uint32_t)(tree->bytes.length - start),
                                         tree_current(tree)->line, sizeof(Element), (uint32_t)length};
}

void tree_start(TreeBuilder *tree, const QualifiedName *name, uint32_t line)
{
    if (tree->depth) {
        settle_loose_text(tree);
        element_in(tree, tree->open[tree->depth - 1])->text_length = HAS_CHILDREN;
    } else {
        tree->bytes.length = 0;
    }
    const Element element = {name, 0, line, sizeof element, 0};
    tree->has_words[tree->depth] = false;
    tree->open[tree->depth++] = tree->bytes.length;
    buffer_add(&tree->bytes, &element, sizeof element);
    tree->text_start = tree->bytes.length;
}

void tree_attribute(TreeBuilder *tree, const QualifiedName *name, Text value)
{
    const size_t size = attribute_size(value.length);
    char *bytes = buffer_reserve(&tree->bytes, size);
    memset(bytes + size - ELEMENT_ALIGNMENT, 0, ELEMENT_ALIGNMENT); /* the closing NUL and the padding */
    Attribute *attribute = (Attribute *)(void *)bytes;
    attribute->name = name;
    attribute->length = (uint32_t)value.length;
    memcpy(attribute->value, value.data, value.length);
    tree->bytes.length += size;
    tree->text_start = tree->bytes.length;
    element_in(tree, tree->open[tree->depth - 1])->content += (uint32_t)size;
}

void tree_text(TreeBuilder *tree, Text text)
{
    buffer_add_text(&tree->bytes, text);
}

const Element *tree_end(TreeBuilder *tree)
{
    const size_t start = tree->open[tree->depth - 1];
    if (element_has_children(element_in(tree, start))) {
        settle_loose_text(tree);
    } else {
        element_in(tree, start)->text_length = (uint32_t)(tree->bytes.length - tree->text_start);
        end_text(tree);
    }
    tree->depth--;
    tree->text_start = tree->bytes.length;
    element_in(tree, start)->size = (uint32_t)(tree->bytes.length - start);
    return element_in(tree, start);
}

void tree_discard(TreeBuilder *tree, const Element *element)
{
    tree->bytes.length -= element->size;
    tree->text_start = tree->bytes.length;
}

void tree_start_like(TreeBuilder *tree, const Element *element)
{
    tree_start(tree, element->name, element->line);
    FOR_ATTRIBUTES(attribute, element)
        tree_attribute(tree, attribute->name, attribute_text(attribute));
}

const Element *const *tree_ancestors(const Element *ancestors[MAX_ELEMENT_DEPTH], const TreeBuilder *tree)
{
    for (size_t i = 0; i < tree->depth; i++)
        ancestors[i] = element_in(tree, tree->open[i]);
    return ancestors;
}

void tree_report_limits(Context *context, Place place)
{
    report_error(context, O2R_BAD_INPUT, place, "one object is larger than 1 GB, or nested too deeply");
}
