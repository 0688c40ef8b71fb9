/* Parses views and graphics. A view's attributes and constraints are kept; a graphic is only checked. */
#include "schema/interlis/parser.h"

IliNode *ili_parse_view_base(IliParser *parser, IliNode *view)
{
    IliNode *base = ili_node(parser, view, ILI_VIEW_BASE);
    const char *name = ili_next_is(parser, "~") ? ili_name(parser) : NULL;
    if (name)
        ili_advance(parser);
    base->type.kind = ILI_TYPE_NAMED;
    base->type.named = ili_reference(parser);
    base->name = name ? name : base->type.named.names.items[base->type.named.names.count - 1];
    return base;
}

static void parse_bases(IliParser *parser, IliNode *view)
{
    do {
        ili_parse_view_base(parser, view);
        if (ili_accept(parser, "(")) {
            ili_expect(parser, "OR");
            ili_expect(parser, "NULL");
            view->unsupported_formation = "OR NULL";
            ili_expect(parser, ")");
        }
    } while (ili_accept(parser, ","));
}

static void parse_formation(IliParser *parser, IliNode *view)
{
    view->is_union = ili_at(parser, "UNION");
    if (text_is_one_of(parser->token->text, ILI_LIST("AGGREGATION", "AREA")))
        view->unsupported_formation = arena_text(parser->arena, parser->token->text).data;
    if (ili_accept_any(parser, ILI_LIST("PROJECTION", "JOIN", "UNION"))) {
        ili_expect(parser, "OF");
        parse_bases(parser, view);
    } else if (ili_accept(parser, "AGGREGATION")) {
        ili_expect(parser, "OF");
        ili_parse_view_base(parser, view);
        if (!ili_accept(parser, "ALL")) {
            ili_expect(parser, "EQUAL");
            ili_expect(parser, "(");
            ili_parse_paths(parser);
            ili_expect(parser, ")");
        }
    } else if (ili_accept(parser, "AREA") || ili_at(parser, "INSPECTION")) {
        ili_expect(parser, "INSPECTION");
        ili_expect(parser, "OF");
        IliNode *base = ili_parse_view_base(parser, view);
        ili_expect(parser, "->");
        do
            ARRAY_PUSH(parser->arena, base->type.path, ili_name(parser));
        while (ili_accept(parser, "->"));
    } else {
        return;
    }
    ili_expect(parser, ";");
}

static void parse_selections(IliParser *parser, IliNode *node)
{
    while (ili_at(parser, "WHERE")) {
        const IliToken *first = ili_advance(parser);
        ARRAY_PUSH(parser->arena, node->definitions, ili_parse_expression(parser));
        ARRAY_PUSH(parser->arena, node->constraints, ili_source_since(parser, first));
        ili_expect(parser, ";");
    }
}

static void parse_view_attributes(IliParser *parser, IliNode *view)
{
    ili_accept(parser, "ATTRIBUTE");
    while (ili_at_name(parser)) {
        if (!ili_accept(parser, "ALL")) {
            ili_parse_attribute(parser, view);
            continue;
        }
        ili_expect(parser, "OF");
        IliNode *all = ili_node(parser, view, ILI_ALL_OF);
        all->name = ili_name(parser);
        ili_expect(parser, ";");
    }
}

void ili_parse_view(IliParser *parser, IliNode *container)
{
    IliNode *view = ili_node(parser, container, ILI_VIEW);
    ili_advance(parser);
    view->name = ili_name(parser);
    view->flags = ili_properties(parser, ILI_ABSTRACT | ILI_EXTENDED | ILI_FINAL | ILI_TRANSIENT);
    if (ili_accept(parser, "EXTENDS"))
        view->extends = ili_reference(parser);
    else
        parse_formation(parser, view);
    while (ili_accept(parser, "BASE")) {
        view->unsupported_formation = "EXTENDED BY";
        ili_name(parser);
        ili_expect(parser, "EXTENDED");
        ili_expect(parser, "BY");
        parse_bases(parser, view);
    }
    parse_selections(parser, view);
    ili_expect(parser, "=");
    parse_view_attributes(parser, view);
    ili_parse_constraints(parser, view);
    ili_end(parser, view->name, ";");
}

static void parse_sign_value(IliParser *parser)
{
    if (ili_accept(parser, "{")) {
        ili_reference(parser);
        ili_expect(parser, "}");
    } else {
        ili_parse_expression(parser);
    }
}

static void parse_sign_choices(IliParser *parser)
{
    ili_parse_paths(parser);
    ili_expect(parser, "(");
    do {
        parse_sign_value(parser);
        ili_expect(parser, "WHEN");
        ili_expect(parser, "IN");
        ili_parse_factor(parser);
        if (ili_accept(parser, ".."))
            ili_parse_factor(parser);
    } while (ili_accept(parser, ","));
    ili_expect(parser, ")");
}

static void parse_sign_parameters(IliParser *parser)
{
    if (ili_accept(parser, "WHERE"))
        ili_parse_expression(parser);
    ili_expect(parser, "(");
    do {
        ili_name(parser);
        ili_expect(parser, ":=");
        if (ili_accept(parser, "ACCORDING"))
            parse_sign_choices(parser);
        else
            parse_sign_value(parser);
    } while (ili_accept(parser, ";"));
    ili_expect(parser, ")");
}

static void parse_drawing_rule(IliParser *parser)
{
    ili_name(parser);
    ili_properties(parser, ILI_ABSTRACT | ILI_EXTENDED | ILI_FINAL);
    if (ili_accept(parser, "OF"))
        ili_reference(parser);
    ili_expect(parser, ":");
    do
        parse_sign_parameters(parser);
    while (ili_accept(parser, ","));
    ili_expect(parser, ";");
}

void ili_parse_graphic(IliParser *parser, IliNode *container)
{
    (void)container;
    ili_advance(parser);
    const char *name = ili_name(parser);
    ili_properties(parser, ILI_ABSTRACT | ILI_EXTENDED | ILI_FINAL);
    if (ili_accept(parser, "EXTENDS"))
        ili_reference(parser);
    if (ili_accept(parser, "BASED")) {
        ili_expect(parser, "ON");
        ili_reference(parser);
    }
    ili_expect(parser, "=");
    parse_selections(parser, ili_node(parser, NULL, ILI_VIEW));
    while (ili_at_name(parser))
        parse_drawing_rule(parser);
    ili_end(parser, name, ";");
}
