/* Reads the capabilities of a WFS, and finds the type that a user means. */
#include "pipeline/remote/capabilities.h"

#include "base/edit_distance.h"
#include "base/number.h"
#include "xml/tree.h"

enum {
    MAX_TYPOS = 2
};

static const char *const default_crs_elements[] = {"DefaultCRS", "DefaultSRS", "SRS", NULL};
static const char *const other_crs_elements[] = {"OtherCRS", "OtherSRS", NULL};
static const char *const limit_constraints[] = {"CountDefault", "DefaultMaxFeatures", NULL};

static void add_crs_names(FeatureType *type, Arena *arena, const XmlNode *node, const char *const *elements)
{
    FOR_NODES(child, node) {
        const char *name = text_is_one_of(text_of(child->name), elements) ? xml_text(arena, child) : NULL;
        if (name)
            ARRAY_PUSH(arena, type->crs_names, name);
    }
}

static void add_type(Capabilities *capabilities, Arena *arena, const XmlNode *node)
{
    FeatureType type = {.name = xml_text(arena, xml_child(node, "Name")),
                        .title = xml_text(arena, xml_child(node, "Title"))};
    add_crs_names(&type, arena, node, default_crs_elements);
    add_crs_names(&type, arena, node, other_crs_elements);
    if (type.name)
        ARRAY_PUSH(arena, capabilities->types, type);
}

/* The limit may be stated for the whole service, or for one operation. */
static void find_limit(Capabilities *capabilities, Arena *arena, const XmlNode *parent)
{
    FOR_NODES(child, parent) {
        const Text name = text_of(xml_attribute(child, "name"));
        uint32_t limit;
        if (xml_is(child, "Operation") && text_is(name, "GetFeature"))
            find_limit(capabilities, arena, child);
        else if (text_is_one_of(name, limit_constraints) &&
                 number_parse_unsigned(&limit, text_of(xml_text(arena, child))))
            capabilities->limit = limit;
    }
}

bool capabilities_read(Capabilities *capabilities, Arena *arena, Context *context, Input *input)
{
    XmlTree *tree = xml_read_tree(context, input);
    if (!tree)
        return false;
    const char *version = xml_attribute(tree->root, "version");
    *capabilities = (Capabilities){.version = version ? arena_string(arena, version) : "2.0.0"};
    FOR_NODES(node, xml_child(tree->root, "FeatureTypeList"))
        if (xml_is(node, "FeatureType"))
            add_type(capabilities, arena, node);
    find_limit(capabilities, arena, xml_child(tree->root, "OperationsMetadata"));
    xml_free_tree(tree);
    return true;
}

static Text without_prefix(Text name)
{
    return text_after_last(name, ":");
}

static void note_type(const FeatureType *type, Context *context, Place place)
{
    const Text title = text_of(type->title);
    if (title.length && !text_equal(without_prefix(title), without_prefix(text_of(type->name))))
        report(context, O2R_NOTE, place, "type %s (%.*s)", type->name, TEXT_SHOWN(title));
    else
        report(context, O2R_NOTE, place, "type %s", type->name);
}

void capabilities_list_types(const Capabilities *capabilities, Context *context, Place place)
{
    for (size_t i = 0; i < capabilities->types.count; i++)
        note_type(&capabilities->types.items[i], context, place);
}

/* From worse to better. */
typedef enum NameFit {
    FIT_NONE,
    FIT_IN_ANY_CASE,
    FIT_WITHOUT_PREFIX,
    FIT_EXACT
} NameFit;

static NameFit fit_of(const FeatureType *type, Text name)
{
    const Text offered = text_of(type->name);
    if (text_equal(offered, name))
        return FIT_EXACT;
    /* Where both have a prefix, it must be the same. */
    if (text_contains(offered, ":") && text_contains(name, ":"))
        return text_is_in_any_case(name, type->name) ? FIT_IN_ANY_CASE : FIT_NONE;
    if (text_equal(without_prefix(offered), without_prefix(name)))
        return FIT_WITHOUT_PREFIX;
    return text_is_in_any_case(without_prefix(name), without_prefix(offered).data) ? FIT_IN_ANY_CASE
                                                                                   : FIT_NONE;
}

static void report_unknown_type(const Capabilities *capabilities, Context *context, Place place, Text name)
{
    const char *nearest = NULL;
    size_t least = MAX_TYPOS + 1;
    for (size_t i = 0; i < capabilities->types.count; i++) {
        const char *offered = capabilities->types.items[i].name;
        const size_t distance = edit_distance(without_prefix(text_of(offered)),
                                              text_cut(without_prefix(name), EDIT_DISTANCE_MOST_LENGTH));
        if (distance < least) {
            nearest = offered;
            least = distance;
        }
    }
    if (nearest) {
        report_error(context, O2R_BAD_ARGUMENT, place, "the service has no type \"%.*s\"; did you mean %s?",
                     TEXT_SHOWN(name), nearest);
    } else {
        capabilities_list_types(capabilities, context, place);
        report_error(context, O2R_BAD_ARGUMENT, place, "the service has no type \"%.*s\"", TEXT_SHOWN(name));
    }
}

const FeatureType *capabilities_find_type(const Capabilities *capabilities, Context *context, Place place,
                                          Text name)
{
    const FeatureType *found = NULL, *rival = NULL;
    NameFit best = FIT_NONE;
    for (size_t i = 0; i < capabilities->types.count; i++) {
        const FeatureType *type = &capabilities->types.items[i];
        const NameFit fit = fit_of(type, name);
        if (fit > best) {
            found = type;
            rival = NULL;
            best = fit;
        } else if (found && fit == best && !string_is(type->name, found->name)) {
            rival = type;
        }
    }
    if (!found)
        report_unknown_type(capabilities, context, place, name);
    else if (rival)
        report_error(context, O2R_BAD_ARGUMENT, place,
                     "the type \"%.*s\" may be %s or %s; give its whole name", TEXT_SHOWN(name), found->name,
                     rival->name);
    return rival ? NULL : found;
}
