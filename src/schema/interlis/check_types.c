/* Checks that a type makes sense by itself, and that an extension only narrows the type that it extends. */
#include "base/number.h"
#include "schema/interlis/check.h"

#include <math.h>

/* An extension and its base, each with the nearest definition that gives it a type. */
typedef struct Extension {
    IliChecker *checker;
    IliNode *node;
    IliNode *base;
    IliNode *typed;
    IliNode *base_typed;
    const char *base_name;
} Extension;

static const char *line_family(const char *keyword)
{
    const Text word = text_of(keyword);
    return text_ends_with(word, "SURFACE") || text_ends_with(word, "AREA") ? "a surface" : "a line";
}

/* A type can extend only one of its own family. */
static const char *family_of(const IliNode *typed)
{
    static const char *const families[] = {
        [ILI_TYPE_TEXT] = "a text",
        [ILI_TYPE_URI] = "a text",
        [ILI_TYPE_BINARY] = "a black box",
        [ILI_TYPE_XML] = "a black box",
        [ILI_TYPE_BOOLEAN] = "an enumeration",
        [ILI_TYPE_NUMBER] = "a number",
        [ILI_TYPE_FORMATTED] = "a formatted value",
        [ILI_TYPE_ENUMERATION] = "an enumeration",
        [ILI_TYPE_POINT] = "a coordinate",
        [ILI_TYPE_REFERENCE] = "a reference",
        [ILI_TYPE_ANY_STRUCTURE] = "a structure",
    };
    const IliType *type = &typed->type;
    if (typed->kind & ILI_VIEWABLE)
        return "a structure";
    if (string_is(type->keyword, "OID"))
        return "an OID";
    if (type->axes)
        return families[ILI_TYPE_POINT];
    return type->kind == ILI_TYPE_LINE ? line_family(type->keyword) : families[type->kind];
}

static uint32_t length_of(const IliType *type)
{
    enum {
        URI_LENGTH = 1023
    };
    uint32_t length = type->kind == ILI_TYPE_URI ? URI_LENGTH : UNBOUNDED;
    number_parse_unsigned(&length, text_of(type->length));
    return length;
}

static void check_text(const Extension *extension)
{
    const IliType *own = &extension->typed->type, *base = &extension->base_typed->type;
    const char *name = extension->node->name;
    if (string_is(own->keyword, "MTEXT") != string_is(base->keyword, "MTEXT"))
        ili_reject(extension->checker, extension->node, "%s extends %s, and changes between TEXT and MTEXT",
                   name, extension->base_name);
    else if (length_of(own) > length_of(base))
        ili_reject(extension->checker, extension->node, "%s may be longer than the %u characters of %s", name,
                   length_of(base), extension->base_name);
}

static double rounded(const char *number, unsigned decimals)
{
    double value = 0;
    number_parse(&value, text_of(number));
    return round(value * pow(10, decimals));
}

static bool is_wider(const IliType *own, const IliType *base, unsigned decimals)
{
    return rounded(own->minimum, decimals) < rounded(base->minimum, decimals) ||
           rounded(own->maximum, decimals) > rounded(base->maximum, decimals);
}

/* The reference compiler compares the bounds only after it has rounded them to whole numbers. */
static void check_range(const Extension *extension)
{
    const IliType *own = &extension->typed->type, *base = &extension->base_typed->type;
    if (!base->minimum)
        return;
    if (!own->minimum) {
        ili_reject(extension->checker, extension->node, "%s has no range, and extends %s, which has one",
                   extension->node->name, extension->base_name);
    } else if (is_wider(own, base, ili_decimals(base->maximum))) {
        const bool is_sure = is_wider(own, base, 0) && !strpbrk(base->maximum, "eE");
        (is_sure ? ili_reject : ili_doubt)(
            extension->checker, extension->node, "the range of %s is wider than the %s .. %s of %s",
            extension->node->name, base->minimum, base->maximum, extension->base_name);
    }
}

static void check_unit(const Extension *extension)
{
    const IliNode *own = ili_original(extension->typed->type.unit.target);
    const IliNode *base = NULL;
    for (IliNode *step = extension->base; step && !base; step = ili_refined(step))
        base = ili_original(step->type.unit.target);
    if (own && base && own != base && !(base->flags & ILI_ABSTRACT))
        ili_reject(extension->checker, extension->node, "%s is in %s, and extends %s, which is in %s",
                   extension->node->name, own->name, extension->base_name, base->name);
    else if (own && !base && extension->base_typed->type.minimum)
        ili_reject(extension->checker, extension->node, "%s has a unit, and extends %s, which has none",
                   extension->node->name, extension->base_name);
}

/* The bounds are a minimum and a maximum for each axis, with a space after each. */
static bool has_wider_bounds(Text own, Text base)
{
    bool is_minimum = true;
    while (own.length && base.length) {
        double limit = 0, base_limit = 0;
        const size_t length = number_read(&limit, own), base_length = number_read(&base_limit, base);
        if (length == 0 || base_length == 0)
            break;
        if (is_minimum ? limit < base_limit : limit > base_limit)
            return true;
        own = text_from(own, length + 1);
        base = text_from(base, base_length + 1);
        is_minimum = !is_minimum;
    }
    return false;
}

static void check_axes(const Extension *extension)
{
    const IliType *own = &extension->typed->type, *base = &extension->base_typed->type;
    if (own->axes && base->axes && own->axes != base->axes)
        ili_doubt(extension->checker, extension->node, "%s has %u axes, and extends %s, which has %u",
                  extension->node->name, own->axes, extension->base_name, base->axes);
    else if (has_wider_bounds(text_of(own->bounds), text_of(base->bounds)))
        ili_doubt(extension->checker, extension->node,
                  "the coordinates of %s have a wider range than those of %s", extension->node->name,
                  extension->base_name);
}

/* ANYCLASS has no target. */
static bool extends_one_of(IliNode *type, const IliReferences *choices)
{
    for (size_t i = 0; i < choices->count; i++)
        if (!choices->items[i].target || ili_extends(type, choices->items[i].target))
            return true;
    return choices->count == 0;
}

/* The reference compiler looks only at the first class, and not at the base's RESTRICTION. */
static void check_targets(const Extension *extension)
{
    const IliType *own = &extension->typed->type, *base = &extension->base_typed->type;
    for (size_t i = 0; i < own->allowed.count; i++) {
        IliNode *target = own->allowed.items[i].target;
        if (extends_one_of(target, &base->allowed))
            continue;
        const bool is_sure =
            i == 0 && !((extension->base_typed->flags | extension->typed->flags) & ILI_RESTRICTED);
        (is_sure ? ili_reject : ili_doubt)(
            extension->checker, extension->node, "%s leads to %s, which extends nothing that %s leads to",
            extension->node->name, target ? target->name : "ANYCLASS", extension->base_name);
    }
}

static void check_kind(const Extension *extension)
{
    const IliNode *typed = extension->typed, *base = extension->base_typed;
    const char *family = family_of(typed), *base_family = family_of(base);
    if (!string_is(family, base_family)) {
        ili_reject(extension->checker, extension->node, "%s is %s, and extends %s, which is %s",
                   extension->node->name, family, extension->base_name, base_family);
    } else if (base->kind & ILI_VIEWABLE) {
        if (!ili_extends(extension->typed, extension->base_typed))
            ili_reject(extension->checker, extension->node, "%s extends %s, so its structure must extend %s",
                       extension->node->name, extension->base_name, base->name);
    } else if (base->type.axes) {
        check_axes(extension);
    } else if (base->type.kind == ILI_TYPE_NUMBER && typed->type.kind == ILI_TYPE_NUMBER) {
        check_range(extension);
        check_unit(extension);
    } else if (base->type.kind == ILI_TYPE_TEXT || base->type.kind == ILI_TYPE_URI) {
        check_text(extension);
    } else if (base->type.kind == ILI_TYPE_REFERENCE) {
        check_targets(extension);
    }
}

static IliCounts counts_of(const IliNode *node)
{
    if (node->kind == ILI_ROLE)
        return ili_role_counts(node);
    bool is_collection = false;
    for (; node; node = ili_parent(node)) {
        if (node->flags & ILI_COUNTED)
            return (IliCounts){node->minimum, node->maximum};
        is_collection |= (node->flags & ILI_COLLECTION) != 0;
    }
    return (IliCounts){0, is_collection ? UNBOUNDED : 1};
}

static void check_cardinality(const Extension *extension)
{
    const IliNode *node = extension->node, *base = extension->base;
    const IliCounts own = counts_of(node), inherited = counts_of(base);
    const bool is_many = node->kind == ILI_ROLE || node->flags & ILI_COLLECTION;
    if (own.minimum < inherited.minimum || own.maximum > inherited.maximum)
        ili_reject(extension->checker, node, "the cardinality of %s is wider than that of %s", node->name,
                   extension->base_name);
    else if (is_many && own.maximum > 1 && base->flags & ILI_ORDERED && !(node->flags & ILI_ORDERED))
        ili_reject(extension->checker, node, "%s has no order, and extends %s, which has one", node->name,
                   extension->base_name);
    if (base->flags & ILI_COMPOSITE && !(node->flags & ILI_COMPOSITE))
        ili_reject(extension->checker, node, "%s is no composition, and extends %s, which is one", node->name,
                   extension->base_name);
}

/* A value that is followed by a point only leads to an inherited one, as "red" does in "red.dark (a, b)". */
static bool is_path_step(const IliNode *value)
{
    return text_is(value->token[1].text, ".");
}

/* Adds the values that `container` lists under that name. */
static void add_namesakes(IliNodes *found, Arena *arena, const IliNode *container, const char *name)
{
    for (size_t i = 0; i < container->members.count; i++) {
        IliNode *value = container->members.items[i];
        bool matches = string_is(value->name, name);
        for (size_t j = 0; j < value->translations.count; j++)
            matches |= string_is(value->translations.items[j]->name, name);
        if (matches)
            ARRAY_PUSH(arena, *found, value);
    }
}

/* `bases` are the same place in the tree in each of the enumerations that this one extends. */
static void check_values(IliChecker *checker, const IliNode *container, const IliNodes *bases)
{
    bool is_final = false;
    for (size_t i = 0; i < bases->count; i++)
        is_final |= bases->items[i]->type.has_final_values;
    Map names = {0};
    for (size_t i = 0; i < container->members.count && !context_failed(checker->context); i++) {
        const IliNode *value = container->members.items[i];
        IliNodes inherited = {0};
        for (size_t j = 0; j < bases->count; j++)
            add_namesakes(&inherited, checker->arena, bases->items[j], value->name);
        if (!is_path_step(value) && !map_add(&names, text_of(value->name)))
            ili_reject(checker, value, "the value %s is defined twice in %s", value->name, container->name);
        else if (inherited.count == 0 && is_final)
            ili_reject(checker, value, "the value %s is added to values that are FINAL", value->name);
        else if (inherited.count == 0 && is_path_step(value))
            ili_doubt(checker, value, "%s is followed by a point, and is no inherited value", value->name);
        check_values(checker, value, &inherited);
    }
    map_free(&names);
}

static void check_enumeration(IliChecker *checker, const IliNode *node)
{
    IliNodes bases = {0};
    for (IliNode *base = ili_typed(ili_parent(node)); base && base->type.kind == ILI_TYPE_ENUMERATION;
         base = ili_typed(ili_parent(base)))
        ARRAY_PUSH(checker->arena, bases, base);
    check_values(checker, node, &bases);
}

static void check_alone(IliChecker *checker, IliNode *node)
{
    const IliType *type = &node->type;
    double minimum = 0, maximum = 0;
    if (node->flags & ILI_COUNTED && node->minimum > node->maximum)
        ili_reject(checker, node, "the cardinality of %s has its minimum above its maximum", node->name);
    if (node->flags & ILI_COMPOSITE && node->flags & ILI_COUNTED && node->maximum > 1)
        ili_doubt(checker, node, "%s lets a part have more than one whole", node->name);
    if (type->kind == ILI_TYPE_NUMBER && number_parse(&minimum, text_of(type->minimum)) &&
        number_parse(&maximum, text_of(type->maximum)) && minimum > maximum)
        ili_reject(checker, node, "the range of %s has its minimum above its maximum", node->name);
    if (type->kind == ILI_TYPE_NUMBER && !type->minimum && !type->keyword &&
        !(node->flags & (ILI_ABSTRACT | ILI_TRANSIENT)))
        ili_doubt(checker, node, "%s has no range, and is not ABSTRACT", node->name);
    if (type->kind == ILI_TYPE_TEXT && length_of(type) == 0)
        ili_reject(checker, node, "%s has the length 0", node->name);
    if (type->kind == ILI_TYPE_NONE && !node->extends.target && !(node->flags & ILI_DERIVED))
        ili_reject(checker, node, "%s has no type, and extends nothing", node->name);
    if (type->kind == ILI_TYPE_ENUMERATION)
        check_enumeration(checker, node);
}

void ili_check_type(IliChecker *checker, IliNode *node)
{
    /* A translation has the types of its original. */
    if (node->original)
        return;
    check_alone(checker, node);
    IliNode *base = ili_parent(node);
    if (!base)
        return;
    const Extension extension = {
        checker, node, base, ili_typed(node), ili_typed(base), ili_full_name(checker->arena, base)};
    if (extension.typed && extension.base_typed && extension.typed != extension.base_typed)
        check_kind(&extension);
    check_cardinality(&extension);
}
