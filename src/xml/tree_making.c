/* Builds a tree node by node. Until it is finished, the `user` of a node is its last child. */
#include "xml/tree_making.h"

#include "base/memory.h"

static const XmlAttribute *copy_attributes(Arena *arena, const char *const *pairs)
{
    size_t count = 0;
    for (const char *const *pair = pairs; pair[0]; pair += 2)
        if (pair[1])
            count++;
    XmlAttribute *list = arena_zeroed(arena, (count + 1) * sizeof *list);
    XmlAttribute *next = list;
    for (const char *const *pair = pairs; pair[0]; pair += 2) {
        const char *local = text_after_last(text_of(pair[0]), ":").data;
        if (pair[1])
            *next++ =
                (XmlAttribute){arena_string(arena, local), arena_string(arena, pair[1]), local != pair[0]};
    }
    return list;
}

static XmlNode *new_element(XmlTree *tree, const char *name, uint32_t line, const char *const *attributes)
{
    XmlNode *node = ARENA_NEW(&tree->arena, XmlNode);
    *node = (XmlNode){.kind = XML_KIND_ELEMENT,
                      .line = line,
                      .tree = tree,
                      .name = arena_string(&tree->arena, name),
                      .attributes = copy_attributes(&tree->arena, attributes)};
    return node;
}

XmlTree *xml_new_tree(const char *root_name, uint32_t line)
{
    XmlTree *tree = memory_zeroed(1, sizeof *tree);
    tree->root = new_element(tree, root_name, line, (const char *const[]){NULL});
    return tree;
}

XmlNode *xml_add_element(XmlNode *parent, const char *name, uint32_t line, const char *const *attributes)
{
    XmlNode *node = new_element(parent->tree, name, line, attributes);
    XmlNode *last = parent->user;
    if (last)
        last->next = node;
    else
        parent->first_child = node;
    node->parent = parent;
    parent->user = node;
    return node;
}

static void forget_last_children(XmlNode *node)
{
    node->user = NULL;
    FOR_NODES(child, node)
        forget_last_children(child);
}

void xml_finish_tree(XmlTree *tree)
{
    forget_last_children(tree->root);
}
