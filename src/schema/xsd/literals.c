/* Reads what an XSD says of literals: facets, lists and unions, and default and fixed values. */
#include "base/memory.h"
#include "schema/xsd/types.h"

enum {
    MAX_MEMBERS = 256 /* unions that each name the next twice would grow without end */
};

#define NAME_WITHOUT_COLON "[\\i-[:]][\\c-[:]]*"

/* The kinds of string that XSD derives from xs:token. */
static const struct {
    const char *name;
    const char *pattern;
    bool is_list;
} token_types[] = {
    {"token", NULL, false},
    {"language", "[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*", false},
    {"Name", "\\i\\c*", false},
    {"NCName", NAME_WITHOUT_COLON, false},
    {"ID", NAME_WITHOUT_COLON, false},
    {"IDREF", NAME_WITHOUT_COLON, false},
    {"IDREFS", NAME_WITHOUT_COLON, true},
    {"NMTOKEN", "\\c+", false},
    {"NMTOKENS", "\\c+", true},
    {"QName", "(" NAME_WITHOUT_COLON ":)?" NAME_WITHOUT_COLON, false},
};

void xsd_describe_built_in_literal(Model *model, LiteralType *literal, const char *name)
{
    literal->datatype = datatype_find(name);
    if (string_is(name, "normalizedString"))
        literal->white_space = WHITE_SPACE_REPLACE;
    for (size_t i = 0; i < COUNT_OF(token_types); i++) {
        if (!string_is(token_types[i].name, name))
            continue;
        literal->white_space = WHITE_SPACE_COLLAPSE;
        literal->is_list = token_types[i].is_list;
        /* As a member the pattern stays out of the shapes, whose validators often lack \i and \c. */
        const LiteralType form = {datatype_string, .facets[FACET_PATTERN] = token_types[i].pattern};
        if (token_types[i].pattern)
            ARRAY_PUSH(&model->arena, literal->members, form);
    }
}

static void read_facet(Model *model, LiteralType *literal, const XmlNode *node)
{
    static const struct {
        const char *name;
        FacetKind kind;
    } facets[] = {
        {"length", FACET_MIN_LENGTH},          {"length", FACET_MAX_LENGTH},
        {"minLength", FACET_MIN_LENGTH},       {"maxLength", FACET_MAX_LENGTH},
        {"minInclusive", FACET_MIN_INCLUSIVE}, {"maxInclusive", FACET_MAX_INCLUSIVE},
        {"minExclusive", FACET_MIN_EXCLUSIVE}, {"maxExclusive", FACET_MAX_EXCLUSIVE},
        {"totalDigits", FACET_TOTAL_DIGITS},   {"fractionDigits", FACET_FRACTION_DIGITS},
    };
    const char *value = arena_string(&model->arena, xml_attribute(node, "value"));
    const char **pattern = &literal->facets[FACET_PATTERN];
    if (xml_is(node, "attribute") && string_is(xml_attribute(node, "name"), "uom"))
        literal->unit = arena_string(&model->arena, xml_attribute(node, "fixed"));
    else if (value && xml_is(node, "enumeration"))
        ARRAY_PUSH(&model->arena, literal->enumeration, value);
    else if (value && xml_is(node, "pattern"))
        *pattern = *pattern ? arena_printf(&model->arena, "%s|%s", *pattern, value) : value;
    else if (value && xml_is(node, "whiteSpace") && !string_is(value, "preserve"))
        literal->white_space = string_is(value, "replace") ? WHITE_SPACE_REPLACE : WHITE_SPACE_COLLAPSE;
    for (size_t i = 0; i < COUNT_OF(facets); i++)
        if (xml_is(node, facets[i].name))
            literal->facets[facets[i].kind] = value;
}

/* A member that is a union gives its own members instead, unless it lists its values itself. */
static void add_member(XsdTypes *types, XsdType *type, const LiteralType *member)
{
    Arena *arena = &types->model->arena;
    const bool is_union = member->members.count && !member->is_list && member->enumeration.count == 0;
    for (size_t i = 0; is_union && i < member->members.count; i++)
        add_member(types, type, &member->members.items[i]);
    if (is_union)
        return;
    if (type->literal.members.count == MAX_MEMBERS) {
        report_error(types->set->context, O2R_BAD_INPUT, xsd_place(type->node),
                     "the union has more than %d members", MAX_MEMBERS);
        return;
    }
    LiteralType plain = *member;
    memset(&plain.members, 0, sizeof plain.members);
    if (!plain.datatype)
        plain.datatype = datatype_string;
    ARRAY_PUSH(arena, type->literal.members, plain);
}

static void read_union(XsdTypes *types, XsdType *type, XmlNode *definition)
{
    Text names = text_of(xml_attribute(definition, "memberTypes"));
    for (Text name = text_take_word(&names); name.length; name = text_take_word(&names)) {
        const QName resolved = xsd_resolve(types->set, definition, arena_text(&types->set->arena, name).data);
        add_member(types, type, &xsd_named_type(types, resolved)->literal);
    }
    FOR_NODES(node, definition)
        if (xml_is(node, "simpleType"))
            add_member(types, type, &xsd_type(types, node)->literal);
}

static void read_list(XsdTypes *types, XsdType *type, XmlNode *definition)
{
    const XsdType *item = xsd_referenced_type(types, definition, "itemType");
    type->literal.is_list = true;
    type->literal.white_space = WHITE_SPACE_COLLAPSE;
    if (item)
        add_member(types, type, &item->literal);
}

void xsd_describe_literal(XsdTypes *types, XsdType *type)
{
    LiteralType *literal = &type->literal;
    const LiteralType *base = &type->base->literal;
    type->property_kind = PROPERTY_LITERAL;
    FOR_NODES(node, type->derivation)
        read_facet(types->model, literal, node);
    xsd_read_attribute_defaults(types, literal, type->derivation);
    FOR_NODES(node, type->node) {
        if (xml_is(node, "union"))
            read_union(types, type, node);
        else if (xml_is(node, "list"))
            read_list(types, type, node);
    }
    /* A pattern does not replace that of the base: both must match. */
    if (literal->facets[FACET_PATTERN] && base->facets[FACET_PATTERN] && !base->is_list &&
        base->members.count == 0)
        add_member(types, type, base);
    literal_type_complete(types->model, literal, base);
    /* Lists and unions keep their text. */
    if (!literal->datatype)
        literal->datatype = datatype_string;
}

static const char *default_of(const XmlNode *declaration)
{
    const char *fixed = xml_attribute(declaration, "fixed");
    return fixed ? fixed : xml_attribute(declaration, "default");
}

static void add_attribute_default(XsdTypes *types, LiteralType *literal, XmlNode *use)
{
    Arena *arena = &types->model->arena;
    const XmlNode *attribute = xml_attribute(use, "ref")
                                   ? xsd_find(types->set, "attribute", xsd_qname(types->set, use, "ref"))
                                   : use;
    const XmlNode *holder = default_of(use) ? use : attribute;
    const char *name = xml_attribute(attribute, "name");
    /* A fixed unit is part of the type, and is not repeated beside each value. */
    if (!name || !default_of(holder) || (literal->unit && string_is(name, "uom")))
        return;
    const AttributeDefault added = {arena_string(arena, name), arena_string(arena, default_of(holder)),
                                    xml_attribute(holder, "fixed") != NULL};
    ARRAY_PUSH(arena, literal->attribute_defaults, added);
}

static void walk_attributes(XsdTypes *types, LiteralType *literal, XmlNode *content, Map *visited,
                            unsigned depth)
{
    FOR_NODES(node, content) {
        if (xml_is(node, "attribute"))
            add_attribute_default(types, literal, node);
        if (!xml_is(node, "attributeGroup") || depth == MAX_ATTRIBUTE_GROUP_DEPTH)
            continue;
        XmlNode *group = xsd_find(types->set, "attributeGroup", xsd_qname(types->set, node, "ref"));
        if (group && map_add(visited, KEY_OF(group)))
            walk_attributes(types, literal, group, visited, depth + 1);
    }
}

void xsd_read_attribute_defaults(XsdTypes *types, LiteralType *literal, XmlNode *content)
{
    Map visited = {0};
    walk_attributes(types, literal, content, &visited, 0);
    map_free(&visited);
}

/* The two spellings of a boolean, or NULL for another text. */
static const char *const *boolean_spellings(Text text)
{
    static const char *const spellings[][3] = {{"true", "1", NULL}, {"false", "0", NULL}};
    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        if (text_is_one_of(text, spellings[i]))
            return spellings[i];
    return NULL;
}

void xsd_read_default(Model *model, Property *property, const XmlNode *declaration)
{
    LiteralType *literal = &property->literal;
    Text value = text_of(default_of(declaration));
    if (!value.data)
        return;
    if (literal->datatype != datatype_string || literal->white_space == WHITE_SPACE_COLLAPSE)
        value = text_trim(value);
    property->default_value = arena_text(&model->arena, value).data;
    if (!xml_attribute(declaration, "fixed") || !literal->datatype)
        return;
    /* A fixed value is an enumeration of one, for the validator and the shapes alike. */
    const char *const only[] = {property->default_value, NULL};
    const char *const *spellings =
        string_is(literal->datatype->name, "boolean") ? boolean_spellings(value) : NULL;
    literal->enumeration = (Strings){0};
    for (const char *const *spelling = spellings ? spellings : only; *spelling; spelling++)
        ARRAY_PUSH(&model->arena, literal->enumeration, *spelling);
}
