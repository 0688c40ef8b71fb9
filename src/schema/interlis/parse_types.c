/* Parses the types of attributes and domains. */
#include "base/memory.h"
#include "base/number.h"
#include "schema/interlis/parser.h"

#include <math.h>

void ili_parse_cardinality(IliParser *parser, IliNode *node)
{
    if (!ili_accept(parser, "{"))
        return;
    node->flags |= ILI_COUNTED;
    node->maximum = UNBOUNDED;
    if (!ili_accept(parser, "*")) {
        node->minimum = node->maximum = ili_count(parser);
        if (ili_accept(parser, ".."))
            node->maximum = ili_accept(parser, "*") ? UNBOUNDED : ili_count(parser);
    }
    ili_expect(parser, "}");
}

/* The manual has ";" between the names in its rules, and "," in its examples. */
static IliReferences parse_restriction(IliParser *parser, IliNode *node)
{
    IliReferences allowed = {0};
    if (!ili_accept(parser, "RESTRICTION"))
        return allowed;
    node->flags |= ILI_RESTRICTED;
    ili_expect(parser, "(");
    do {
        const IliReference choice = ili_reference(parser);
        ARRAY_PUSH(parser->arena, allowed, choice);
        ARRAY_PUSH(parser->arena, node->type.allowed, choice);
    } while (ili_accept_any(parser, ILI_LIST(";", ",")));
    ili_expect(parser, ")");
    return allowed;
}

void ili_parse_target(IliParser *parser, IliNode *node)
{
    node->type.kind = ILI_TYPE_REFERENCE;
    const IliReference named = ili_accept(parser, "ANYCLASS") ? (IliReference){0} : ili_reference(parser);
    const IliReferences allowed = parse_restriction(parser, node);
    if (allowed.count == 0)
        ARRAY_PUSH(parser->arena, node->type.allowed, named);
    if (named.token || allowed.count == 0)
        ARRAY_PUSH(parser->arena, node->type.choices, named);
    for (size_t i = 0; i < allowed.count && !named.token; i++)
        ARRAY_PUSH(parser->arena, node->type.choices, allowed.items[i]);
}

static void parse_reference(IliParser *parser, IliNode *node)
{
    ili_expect(parser, "TO");
    node->flags |= ili_properties(parser, ILI_EXTERNAL);
    ili_parse_target(parser, node);
}

static void parse_length(IliParser *parser, IliNode *node)
{
    const IliToken *number = ili_accept(parser, "*") ? parser->token : NULL;
    if (number && ili_count(parser) != UNBOUNDED)
        node->type.length = ili_source_since(parser, number);
}

static void parse_values(IliParser *parser, IliNode *container)
{
    if (!ili_enter(parser))
        return;
    ili_expect(parser, "(");
    container->type.has_final_values = ili_accept(parser, "FINAL");
    if (!container->type.has_final_values) {
        do {
            IliNode *value = container;
            do {
                value = ili_node(parser, value, ILI_VALUE);
                value->name = ili_word(parser);
            } while (ili_accept(parser, ".") && ili_enter(parser));
            if (ili_at(parser, "("))
                parse_values(parser, value);
            for (; value->container != container; value = value->container)
                ili_leave(parser);
        } while (ili_accept(parser, ","));
        container->type.has_final_values = ili_accept(parser, ":");
        if (container->type.has_final_values)
            ili_expect(parser, "FINAL");
    }
    if (!ili_accept(parser, ")"))
        ili_expected(parser, "\",\" or \")\"");
    ili_leave(parser);
}

static void parse_reference_system(IliParser *parser, IliType *type)
{
    const char *close = ili_at(parser, "{") ? "}" : ">";
    if (!ili_accept_any(parser, ILI_LIST("{", "<")))
        return;
    const Strings names = ili_reference(parser).names;
    type->system = names.items[names.count - 1];
    if (ili_accept(parser, "[")) {
        ili_count(parser);
        ili_expect(parser, "]");
    }
    ili_expect(parser, close);
}

static void parse_numeric(IliParser *parser, IliType *type)
{
    type->kind = ILI_TYPE_NUMBER;
    if (!ili_accept(parser, "NUMERIC")) {
        type->minimum = ili_number(parser);
        ili_expect(parser, "..");
        type->maximum = ili_number(parser);
    }
    ili_accept(parser, "CIRCULAR");
    if (ili_accept(parser, "[")) {
        type->unit = ili_reference(parser);
        ili_expect(parser, "]");
    }
    ili_accept_any(parser, ILI_LIST("CLOCKWISE", "COUNTERCLOCKWISE"));
    parse_reference_system(parser, type);
}

static bool could_be_latitude(const IliType *axis)
{
    double low = 0, high = 0;
    return number_parse(&low, text_of(axis->minimum)) && number_parse(&high, text_of(axis->maximum)) &&
           fmax(-low, high) <= 90;
}

/* EPSG has the latitude first in these, and most software the longitude. */
static void warn_of_axis_order(IliParser *parser, const IliNode *node)
{
    static const char *const geographic[] = {"4326", "4979", "4258", "4937", "4149", "4150", "4151", NULL};
    const char *crs = node->type.crs ? node->type.crs : ili_meta_attribute(parser->arena, node->token, "CRS");
    if (crs && text_is_one_of(text_after_last(text_of(crs), ":"), geographic))
        report_warning(
            parser->context, (Place){parser->file, node->token->line},
            "either axis of %s could be the latitude; the second is taken for it. \"ROTATION 1 -> 2\" "
            "says that it is the first, and \"ROTATION 2 -> 1\" that it is the second",
            node->name);
}

static void parse_coordinate(IliParser *parser, IliNode *node)
{
    IliType *type = &node->type;
    IliType others[2] = {0};
    uint32_t null_axis = 0;
    if (ili_at(parser, "NUMERIC") || ili_at_number(parser)) {
        parse_numeric(parser, type);
        type->axes = 1;
    }
    while (type->axes && !null_axis && ili_accept(parser, ",")) {
        if (type->axes < 3 && !ili_at(parser, "ROTATION")) {
            parse_numeric(parser, &others[type->axes - 1]);
            type->axes++;
            continue;
        }
        ili_expect(parser, "ROTATION");
        null_axis = ili_count(parser);
        ili_expect(parser, "->");
        ili_count(parser);
    }
    if (ili_accept(parser, "REFSYS"))
        type->crs = ili_string(parser);
    for (unsigned axis = 0; axis < type->axes && type->minimum; axis++) {
        const IliType *range = axis ? &others[axis - 1] : type;
        if (!range->minimum)
            break;
        type->bounds =
            arena_printf(parser->arena, "%s%s %s ", axis ? type->bounds : "", range->minimum, range->maximum);
    }
    type->latitude_first = could_be_latitude(type) && (null_axis == 1 || !could_be_latitude(&others[0]));
    if (!null_axis && could_be_latitude(type) && could_be_latitude(&others[0]))
        warn_of_axis_order(parser, node);
    /* With one axis it is a number, and no place. */
    type->kind = type->axes == 1 ? ILI_TYPE_NUMBER : ILI_TYPE_POINT;
}

static void parse_line(IliParser *parser, IliNode *node)
{
    if (ili_accept(parser, "WITH")) {
        ili_expect(parser, "(");
        node->type.forms = "";
        do {
            const Strings names = ili_reference(parser).names;
            if (names.count)
                node->type.forms =
                    arena_printf(parser->arena, "%s%s ", node->type.forms, names.items[names.count - 1]);
        } while (ili_accept(parser, ","));
        ili_expect(parser, ")");
    }
    if (ili_accept(parser, "VERTEX"))
        node->type.vertex = ili_reference(parser);
    if (ili_accept(parser, "WITHOUT")) {
        ili_expect(parser, "OVERLAPS");
        node->type.overlap = ili_accept(parser, ">") ? ili_number(parser) : "";
    }
    if (ili_accept(parser, "LINE")) {
        ili_expect(parser, "ATTRIBUTES");
        ili_reference(parser);
    }
}

static void parse_directed(IliParser *parser, IliNode *node)
{
    node->type.keyword = ili_at(parser, "MULTIPOLYLINE") ? "MULTIPOLYLINE" : "POLYLINE";
    ili_expect(parser, node->type.keyword);
    parse_line(parser, node);
}

static void parse_oid_type(IliParser *parser, IliNode *node)
{
    node->type.is_any_id = ili_accept(parser, "ANY");
    if (node->type.is_any_id)
        return;
    if (ili_accept_any(parser, ILI_LIST("TEXT", "MTEXT", "NAME", "URI")))
        parse_length(parser, node);
    else
        parse_numeric(parser, &node->type);
}

static void parse_black_box(IliParser *parser, IliNode *node)
{
    node->type.kind = ili_at(parser, "XML") ? ILI_TYPE_XML : ILI_TYPE_BINARY;
    if (!ili_accept_any(parser, ILI_LIST("XML", "BINARY")))
        ili_expected(parser, "XML or BINARY");
}

static void parse_tree_value(IliParser *parser, IliNode *node)
{
    ili_expect(parser, "OF");
    node->type.named = ili_reference(parser);
}

static void parse_restricted(IliParser *parser, IliNode *node)
{
    parse_restriction(parser, node);
}

static void parse_path_type(IliParser *parser, IliNode *node)
{
    if (ili_accept(parser, "OF")) {
        node->type.limits_paths = true;
        ili_accept(parser, "@");
        ili_parse_factor(parser);
    }
    if (!ili_accept(parser, "RESTRICTION") || !ili_enter(parser))
        return;
    node->type.limits_paths = true;
    ili_expect(parser, "(");
    do
        ili_parse_attribute_type(parser, ili_node(parser, NULL, ILI_ATTRIBUTE));
    while (ili_accept(parser, ";"));
    ili_expect(parser, ")");
    ili_leave(parser);
}

static const struct {
    const char *keyword;
    void (*rest)(IliParser *parser, IliNode *node);
    const char *domain; /* of the predefined model, where the keyword stands for one */
    IliTypeKind kind;
    bool since_24; /* and an ordinary name before */
} keywords[] = {
    {"TEXT", parse_length, NULL, ILI_TYPE_TEXT, false},
    {"MTEXT", parse_length, NULL, ILI_TYPE_TEXT, false},
    {"NAME", NULL, "NAME", ILI_TYPE_NAMED, false},
    {"URI", NULL, NULL, ILI_TYPE_URI, false},
    {"BOOLEAN", NULL, NULL, ILI_TYPE_BOOLEAN, false},
    {"HALIGNMENT", NULL, "HALIGNMENT", ILI_TYPE_NAMED, false},
    {"VALIGNMENT", NULL, "VALIGNMENT", ILI_TYPE_NAMED, false},
    {"DATE", NULL, "XMLDate", ILI_TYPE_NAMED, true},
    {"TIMEOFDAY", NULL, "XMLTime", ILI_TYPE_NAMED, true},
    {"DATETIME", NULL, "XMLDateTime", ILI_TYPE_NAMED, true},
    {"ALL", parse_tree_value, NULL, ILI_TYPE_NAMED, false},
    {"FORMAT", ili_parse_format, NULL, ILI_TYPE_FORMATTED, false},
    {"COORD", parse_coordinate, NULL, ILI_TYPE_POINT, false},
    {"MULTICOORD", parse_coordinate, NULL, ILI_TYPE_POINT, true},
    {"DIRECTED", parse_directed, NULL, ILI_TYPE_LINE, false},
    {"POLYLINE", parse_line, NULL, ILI_TYPE_LINE, false},
    {"SURFACE", parse_line, NULL, ILI_TYPE_LINE, false},
    {"AREA", parse_line, NULL, ILI_TYPE_LINE, false},
    {"MULTIPOLYLINE", parse_line, NULL, ILI_TYPE_LINE, true},
    {"MULTISURFACE", parse_line, NULL, ILI_TYPE_LINE, true},
    {"MULTIAREA", parse_line, NULL, ILI_TYPE_LINE, true},
    {"OID", parse_oid_type, NULL, ILI_TYPE_TEXT, false},
    {"BLACKBOX", parse_black_box, NULL, ILI_TYPE_XML, false},
    {"CLASS", parse_restricted, NULL, ILI_TYPE_TEXT, false},
    {"STRUCTURE", parse_restricted, NULL, ILI_TYPE_TEXT, false},
    {"ATTRIBUTE", parse_path_type, NULL, ILI_TYPE_TEXT, false},
    {"REFERENCE", parse_reference, NULL, ILI_TYPE_REFERENCE, false},
    {"ANYSTRUCTURE", parse_restricted, NULL, ILI_TYPE_ANY_STRUCTURE, false},
};

static bool parse_keyword_type(IliParser *parser, IliNode *node)
{
    const IliToken *token = parser->token;
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if ((keywords[i].since_24 && !parser->version_24) || !ili_accept(parser, keywords[i].keyword))
            continue;
        node->type.kind = keywords[i].kind;
        node->type.keyword = keywords[i].keyword;
        if (keywords[i].rest)
            keywords[i].rest(parser, node);
        if (keywords[i].domain) {
            node->type.named.token = token;
            ARRAY_PUSH(parser->arena, node->type.named.names, "INTERLIS");
            ARRAY_PUSH(parser->arena, node->type.named.names, keywords[i].domain);
        }
        return true;
    }
    return false;
}

static void parse_type(IliParser *parser, IliNode *node)
{
    if (parse_keyword_type(parser, node))
        return;
    if (ili_at(parser, "(")) {
        node->type.kind = ILI_TYPE_ENUMERATION;
        parse_values(parser, node);
        node->type.has_ordered_values = ili_accept_any(parser, ILI_LIST("ORDERED", "CIRCULAR"));
    } else if (ili_at(parser, "NUMERIC") || ili_at_number(parser)) {
        parse_numeric(parser, &node->type);
    } else if (parser->token->kind == ILI_STRING) {
        ili_parse_text_range(parser, &node->type);
    } else if (ili_at_name(parser)) {
        node->type.kind = ILI_TYPE_NAMED;
        node->type.named = ili_reference(parser);
        parse_restriction(parser, node);
    } else {
        ili_expected(parser, "a type");
    }
}

void ili_parse_attribute_type(IliParser *parser, IliNode *node)
{
    if (ili_accept(parser, "MANDATORY")) {
        node->flags |= ILI_MANDATORY;
        if (text_is_one_of(parser->token->text, ILI_LIST(";", ":=", ")", "CONSTRAINTS")))
            return;
    }
    const bool ordered = ili_at(parser, "LIST");
    if (ili_accept_any(parser, ILI_LIST("BAG", "LIST"))) {
        node->flags |= ILI_COLLECTION | (ordered ? ILI_ORDERED : 0);
        ili_parse_cardinality(parser, node);
        ili_expect(parser, "OF");
    }
    parse_type(parser, node);
}
