/* Parses expressions and constraints. Their syntax is checked and their text is kept; nothing evaluates
 * them. */
#include "schema/interlis/parser.h"

static void parse_path(IliParser *parser)
{
    do {
        ili_accept(parser, "\\");
        ili_name(parser);
        if (ili_accept(parser, "[")) {
            if (!ili_accept_kind(parser, ILI_NUMBER))
                ili_reference(parser);
            ili_expect(parser, "]");
        }
    } while (ili_accept(parser, "->"));
}

void ili_parse_paths(IliParser *parser)
{
    do
        parse_path(parser);
    while (ili_accept(parser, ","));
}

static void parse_arguments(IliParser *parser)
{
    if (ili_accept(parser, ")"))
        return;
    do {
        if (!ili_accept(parser, "ALL")) {
            ili_parse_expression(parser);
        } else if (ili_accept(parser, "(")) {
            ili_parse_target(parser, ili_node(parser, NULL, ILI_ROLE));
            ili_expect(parser, ")");
        }
    } while (ili_accept(parser, ","));
    ili_expect(parser, ")");
}

static bool parse_constant(IliParser *parser)
{
    if (ili_at_number(parser) || ili_at(parser, "PI") || ili_at(parser, "LNBASE")) {
        if (!ili_accept_kind(parser, ILI_WORD))
            ili_number(parser);
        if (ili_accept(parser, "[")) {
            ili_reference(parser);
            ili_expect(parser, "]");
        }
    } else if (ili_accept(parser, "#")) {
        do
            ili_word(parser);
        while (ili_accept(parser, "."));
    } else if (ili_accept_any(parser, ILI_LIST(">", ">>", "PARAMETER"))) {
        ili_reference(parser);
        if (ili_accept(parser, "->"))
            parse_path(parser);
    } else {
        return ili_accept_kind(parser, ILI_STRING);
    }
    return true;
}

static void parse_inspection(IliParser *parser)
{
    if (ili_accept(parser, "OF")) {
        ili_parse_view_base(parser, NULL);
        ili_expect(parser, "->");
        parse_path(parser);
    } else {
        ili_reference(parser);
    }
    if (ili_accept(parser, "OF"))
        parse_path(parser);
}

void ili_parse_factor(IliParser *parser)
{
    if (parse_constant(parser))
        return;
    if (ili_next_is(parser, "INSPECTION"))
        ili_expect(parser, "AREA");
    if (ili_accept(parser, "INSPECTION")) {
        parse_inspection(parser);
    } else if (ili_at_name(parser) && ili_next_is(parser, ".")) {
        ili_reference(parser);
        if (ili_accept(parser, "("))
            parse_arguments(parser);
        else if (ili_accept(parser, "->"))
            parse_path(parser);
    } else if (ili_at_name(parser) || ili_at(parser, "\\")) {
        /* DEFINED and UNDEFINED have the form of a call or a path. In a drawing rule, "(name :=" may
         * follow a condition. */
        parse_path(parser);
        const IliToken *token = parser->token;
        if (!(parser->end - token > 2 && text_is(token[2].text, ":=")) && ili_accept(parser, "("))
            parse_arguments(parser);
    } else {
        ili_expected(parser, "an expression");
    }
}

/* Precedence does not change what is well-formed. */
void ili_parse_expression(IliParser *parser)
{
    if (!ili_enter(parser))
        return;
    do {
        ili_accept(parser, "NOT");
        if (ili_accept(parser, "(")) {
            ili_parse_expression(parser);
            ili_expect(parser, ")");
        } else {
            ili_parse_factor(parser);
        }
    } while (ili_accept_any(
        parser, ILI_LIST("=>", "OR", "AND", "+", "-", "*", "/", "==", "!=", "<>", "<=", ">=", "<", ">")));
    ili_leave(parser);
}

static void skip_basket_mark(IliParser *parser)
{
    if (ili_at(parser, "(") && ili_next_is(parser, "BASKET")) {
        ili_advance(parser);
        ili_advance(parser);
        ili_expect(parser, ")");
    }
}

/* What may precede a constraint's body: "name:", with "(BASKET)" before or after it, and "WHERE ...:". */
static void parse_heading(IliParser *parser)
{
    skip_basket_mark(parser);
    if (ili_next_is(parser, ":") && ili_accept_kind(parser, ILI_WORD))
        ili_advance(parser);
    skip_basket_mark(parser);
    if (ili_accept(parser, "WHERE")) {
        ili_parse_expression(parser);
        ili_expect(parser, ":");
    }
}

static void parse_uniqueness(IliParser *parser)
{
    if (ili_accept(parser, "(")) {
        ili_expect(parser, "LOCAL");
        ili_expect(parser, ")");
        parse_path(parser);
        if (!ili_accept(parser, ":"))
            return;
    }
    ili_parse_paths(parser);
}

static void parse_existence(IliParser *parser)
{
    parse_path(parser);
    ili_expect(parser, "REQUIRED");
    ili_expect(parser, "IN");
    do {
        ili_reference(parser);
        ili_expect(parser, ":");
        parse_path(parser);
    } while (ili_accept(parser, "OR"));
}

static void parse_plausibility(IliParser *parser)
{
    if (!ili_accept_any(parser, ILI_LIST("<=", ">=")))
        ili_expected(parser, "\"<=\" or \">=\"");
    ili_number(parser);
    ili_expect(parser, "%");
    ili_parse_expression(parser);
}

void ili_parse_constraints(IliParser *parser, IliNode *node)
{
    static const char *const starts[] = {"MANDATORY", "SET", "EXISTENCE", "UNIQUE", "CONSTRAINT", NULL};
    while (text_is_one_of(parser->token->text, starts)) {
        const IliToken *first = ili_advance(parser);
        if (!text_is(first->text, "UNIQUE") && !text_is(first->text, "CONSTRAINT"))
            ili_expect(parser, "CONSTRAINT");
        parse_heading(parser);
        if (text_is(first->text, "UNIQUE"))
            parse_uniqueness(parser);
        else if (text_is(first->text, "CONSTRAINT"))
            parse_plausibility(parser);
        else if (text_is(first->text, "EXISTENCE"))
            parse_existence(parser);
        else
            ili_parse_expression(parser);
        ARRAY_PUSH(parser->arena, node->constraints, ili_source_since(parser, first));
        ili_expect(parser, ";");
    }
}
