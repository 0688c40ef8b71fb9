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
static GmlTag stated_tag(const Element *element)
{
    const GmlTag namesake = gml_tag_of(element->name->local);
    const Text interpolation = element_attribute(element, TAG_INTERPOLATION);
    if (gml_tag_has_positions(namesake) || namesake == TAG_UNSUPPORTED)
        return namesake;
    if (namesake == TAG_MULTI_POINT)
        return TAG_SIMPLE_MULTI_POINT;
    if (namesake == TAG_POLYGON)
        return TAG_SIMPLE_POLYGON;
    return interpolation.length ? gml_tag_of_interpolation(interpolation) : TAG_OTHER;
}

static GmlTag tag_by_positions(const Element *element, const Element *first)
{
    if (element_child(element, "lowerCorner"))
        return TAG_ENVELOPE;
    const GmlTag stated = stated_tag(element);
    if (stated != TAG_OTHER)
        return stated;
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

/* The arcs and circles of S-100 derive from no arc of GML, so they are known by their parameters. */
static GmlTag tag_by_radius(const Element *segment)
{
    if (!element_child(segment, "radius"))
        return TAG_OTHER;
    const bool has_angle = element_child(segment, "angularDistance") || element_child(segment, "endAngle");
    if (has_angle && element_child(segment, "startAngle"))
        return TAG_CENTER_ARC;
    return text_contains(text_of(segment->name->local), "Circle") ? TAG_CENTER_CIRCLE : TAG_UNSUPPORTED;
}

/* GML has many kinds of segment with a list of positions, but few such geometries. */
static bool may_be_curved(const Element *element, bool is_segment)
{
    static const char *const words[] = {"Arc", "Circle", "Spline"};
    const Text name = text_of(element->name->local);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (text_contains(name, words[i]))
            return true;
    return is_segment && !text_contains(name, "Line");
}

static GmlTag tag_without_schema(SubtypeTagger *tagger, const Element *element, bool is_segment)
{
    const GmlTag tag = tag_by_content(element, true);
    if (tag != TAG_LINE || stated_tag(element) == TAG_LINE || !tagger->on_guess)
        return tag;
    const bool doubtful = may_be_curved(element, is_segment);
    const uintptr_t key[] = {(uintptr_t)element->name, doubtful};
    if (map_add(&tagger->guessed, KEY_OF(key)))
        tagger->on_guess(tagger->user, element, doubtful);
    return tag;
}

static GmlTag tag_of_subtype(SubtypeTagger *tagger, const Element *element, bool is_segment)
{
    const char *base = tagger->find_base ? tagger->find_base(tagger->user, element->name) : NULL;
    if (base && !*base)
        return TAG_OTHER;
    GmlTag tag = base ? gml_tag_of(base) : TAG_ABSTRACT;
    if (tag == TAG_ABSTRACT && is_segment && tag_by_radius(element) != TAG_OTHER)
        return tag_by_radius(element);
    if (!base)
        return tag_without_schema(tagger, element, is_segment);
    /* What an abstract base leaves open cannot be guessed from positions: they may be control points. */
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
static void tag_tree(SubtypeTagger *tagger, Element *element, bool is_segment)
{
    const bool holds_segments =
        element->name->tag == TAG_PARTS && string_is(element->name->local, "segments");
    FOR_CHILDREN(child, element)
        tag_tree(tagger, (Element *)child, holds_segments);
    if (element->name->kind == NAMESPACE_GML || element->name->tag != TAG_OTHER)
        return;
    const GmlTag tag = tag_of_subtype(tagger, element, is_segment);
    if (tag != TAG_OTHER)
        element->name = twin_of(tagger, element->name, tag);
}

const Element *gml_tag_subtypes(SubtypeTagger *tagger, Arena *arena, const Element *tree)
{
    Element *copy = memcpy(arena_alloc(arena, tree->size), tree, tree->size);
    tag_tree(tagger, copy, false);
    return copy;
}

void subtype_tagger_free(SubtypeTagger *tagger)
{
    map_free(&tagger->twins);
    map_free(&tagger->guessed);
}
