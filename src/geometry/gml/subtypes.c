/* Finds the GML geometry that an element is a subtype of: by the schema if that knows the element, and else
 * by the GML elements that it holds. */
#include "geometry/gml/subtypes.h"

#include "base/memory.h"

static const struct {
    const char *child;
    GmlTag parent;
} parents[] = {
    {"segments", TAG_CHAIN},
    {"patches", TAG_PATCHES},
    {"polygonPatches", TAG_MULTI_SURFACE},
    {"trianglePatches", TAG_MULTI_SURFACE},
    {"baseCurve", TAG_ORIENTABLE},
    {"baseSurface", TAG_ORIENTABLE},
    {"pointMember", TAG_MULTI_POINT},
    {"pointMembers", TAG_MULTI_POINT},
    {"curveMember", TAG_MULTI_CURVE},
    {"curveMembers", TAG_MULTI_CURVE},
    {"lineStringMember", TAG_MULTI_CURVE},
    {"surfaceMember", TAG_MULTI_SURFACE},
    {"surfaceMembers", TAG_MULTI_SURFACE},
    {"polygonMember", TAG_MULTI_SURFACE},
    {"solidMember", TAG_MULTI_SURFACE},
    {"solidMembers", TAG_MULTI_SURFACE},
    {"geometryMember", TAG_MULTI_GEOMETRY},
    {"geometryMembers", TAG_MULTI_GEOMETRY},
};

static GmlTag tag_by_parts(const Element *element, const Element *parts)
{
    GmlTag tag = TAG_OTHER;
    for (size_t i = 0; i < COUNT_OF(parents); i++)
        if (string_is(parts->name->local, parents[i].child))
            tag = parents[i].parent;
    if (element_child(element, "controlPoint") && (tag == TAG_PATCHES || tag == TAG_MULTI_SURFACE))
        return TAG_TIN;
    /* A CompositeCurve and a MultiCurve have the same members. */
    return tag == TAG_MULTI_CURVE && gml_tag_of(element->name->local) == TAG_CHAIN ? TAG_CHAIN : tag;
}

static GmlTag tag_by_exterior(const Element *exterior)
{
    FOR_CHILDREN(boundary, exterior)
        if (boundary->name->tag == TAG_MULTI_SURFACE || boundary->name->tag == TAG_PATCHES)
            return TAG_MULTI_SURFACE;
    return TAG_POLYGON;
}

static bool is_one_tuple(const Element *coordinates)
{
    const Text text = text_trim(element_text(coordinates));
    for (size_t i = 1; i < text.length; i++)
        if (char_is_space(text.data[i]) && text.data[i - 1] != ',' && !char_is_space(text.data[i - 1]))
            return false;
    return !element_attribute(coordinates, TAG_TUPLE_SEPARATOR).length;
}

/* Lines, arcs and splines all hold positions, so the name or the interpolation must tell them apart. */
static GmlTag tag_by_positions(const Element *element, const Element *first)
{
    const GmlTag namesake = gml_tag_of(element->name->local);
    const Text interpolation = element_attribute(element, TAG_INTERPOLATION);
    if (element_child(element, "lowerCorner"))
        return TAG_ENVELOPE;
    if (gml_tag_has_positions(namesake) || namesake == TAG_UNSUPPORTED)
        return namesake;
    if (interpolation.length)
        return gml_tag_of_interpolation(interpolation);
    size_t count = 0;
    FOR_CHILDREN(child, element)
        if (child->name->tag >= TAG_POS && child->name->tag <= TAG_POINT_PROPERTY)
            count++;
    const bool is_list =
        first->name->tag == TAG_POS_LIST || (first->name->tag == TAG_COORDINATES && !is_one_tuple(first));
    return count > 1 || is_list ? TAG_LINE : TAG_POINT;
}

/* A pointProperty or a curveProperty proves nothing, since features have them too. */
static GmlTag tag_by_content(const Element *element, bool trusts_positions)
{
    const Element *positions = NULL;
    FOR_CHILDREN(child, element) {
        const int tag = child->name->tag;
        if (tag == TAG_PARTS)
            return tag_by_parts(element, child);
        if (tag == TAG_EXTERIOR)
            return tag_by_exterior(child);
        if (tag >= TAG_POS && tag <= TAG_COORD)
            positions = child;
    }
    return positions && trusts_positions ? tag_by_positions(element, positions) : TAG_OTHER;
}

static GmlTag tag_of_subtype(const SubtypeTagger *tagger, const Element *element)
{
    const char *base = tagger->find_base ? tagger->find_base(tagger->user, element->name) : NULL;
    if (!base)
        return tag_by_content(element, true);
    if (!*base)
        return TAG_OTHER;
    /* What an abstract base leaves open cannot be guessed from positions: they may be control points. */
    GmlTag tag = gml_tag_of(base);
    if (tag == TAG_ABSTRACT)
        tag = tag_by_content(element, false);
    return tag == TAG_OTHER ? TAG_UNSUPPORTED : tag;
}

static const QualifiedName *twin_of(SubtypeTagger *tagger, const QualifiedName *name, GmlTag tag)
{
    const uintptr_t key[] = {(uintptr_t)name, tag};
    void **slot = map_slot(&tagger->twins, KEY_OF(key));
    if (!*slot) {
        QualifiedName *twin = ARENA_NEW(tagger->lasting, QualifiedName);
        *twin = *name;
        twin->tag = (int)tag;
        *slot = twin;
    }
    return *slot;
}

/* Children come first, because a solid is known by its shell. */
static void tag_tree(SubtypeTagger *tagger, Element *element)
{
    FOR_CHILDREN(child, element)
        tag_tree(tagger, (Element *)child);
    if (element->name->kind == NAMESPACE_GML || element->name->tag != TAG_OTHER)
        return;
    const GmlTag tag = tag_of_subtype(tagger, element);
    if (tag != TAG_OTHER)
        element->name = twin_of(tagger, element->name, tag);
}

const Element *gml_tag_subtypes(SubtypeTagger *tagger, Arena *arena, const Element *tree)
{
    Element *copy = memcpy(arena_alloc(arena, tree->size), tree, tree->size);
    tag_tree(tagger, copy);
    return copy;
}
