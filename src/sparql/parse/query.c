/* Reads the four forms of a query. The other files of the parser are listed in state.h. */
#include "sparql/parser.h"

#include "base/encoding.h"
#include "sparql/parse/state.h"

static const GroupPattern *parse_where(QueryParser *parser)
{
    parser_accept(parser, "WHERE");
    return parse_group(parser);
}

static void parse_ask(QueryParser *parser)
{
    Select *select = &parser->syntax->select;
    VariableScope visible;
    parse_dataset(parser);
    select->where = parse_where(parser);
    parse_modifiers(parser, select, &visible);
}

static void parse_construct(QueryParser *parser)
{
    Syntax *syntax = parser->syntax;
    if (parser_sees(parser, "{")) {
        parse_template(parser);
        parse_dataset(parser);
        syntax->select.where = parse_where(parser);
    } else {
        parse_dataset(parser);
        if (!parser_accept(parser, "WHERE"))
            parser_fail_expecting(parser, "a template in braces, or WHERE");
        const Lexeme brace = parser->next;
        syntax->select.where = parse_template_as_pattern(parser);
        syntax->template_pattern = parser_span_from(parser, brace);
    }
    VariableScope visible;
    parse_modifiers(parser, &syntax->select, &visible);
    VariableScope used = {0};
    for (size_t i = 0; i < syntax->template.count; i++)
        scope_add_triple(&used, &syntax->template.items[i]);
    syntax->select.columns = parser_named_variables(parser, &used);
}

static void parse_described(QueryParser *parser)
{
    VariableScope used = {0};
    do {
        const PatternTerm described = parse_variable_or_iri(parser);
        ARRAY_PUSH(parser->arena, parser->syntax->described, described);
        scope_add(&used, described.variable);
    } while (parser->next.kind == LEXEME_VARIABLE || parser_sees_iri(parser));
    parser->syntax->select.columns = parser_named_variables(parser, &used);
}

static void parse_describe(QueryParser *parser)
{
    Select *select = &parser->syntax->select;
    const bool describes_all = parser_accept(parser, "*");
    if (!describes_all)
        parse_described(parser);
    parse_dataset(parser);
    const bool has_pattern = parser_sees(parser, "WHERE") || parser_sees(parser, "{");
    select->where = has_pattern ? parse_where(parser) : ARENA_NEW(parser->arena, GroupPattern);
    VariableScope visible;
    parse_modifiers(parser, select, &visible);
    if (!describes_all)
        return;
    select->columns = parser_named_variables(parser, &visible);
    for (size_t i = 0; i < select->columns.count; i++)
        ARRAY_PUSH(parser->arena, parser->syntax->described, (PatternTerm){NULL, select->columns.items[i]});
}

static void parse_query(QueryParser *parser)
{
    Syntax *syntax = parser->syntax;
    parse_prologue(parser);
    if (parser_sees(parser, "SELECT")) {
        syntax->form = FORM_SELECT;
        parse_select(parser, &syntax->select, false);
    } else if (parser_accept(parser, "ASK")) {
        syntax->form = FORM_ASK;
        parse_ask(parser);
    } else if (parser_accept(parser, "CONSTRUCT")) {
        syntax->form = FORM_CONSTRUCT;
        parse_construct(parser);
    } else if (parser_accept(parser, "DESCRIBE")) {
        syntax->form = FORM_DESCRIBE;
        parse_describe(parser);
    } else {
        parser_fail_expecting(parser, "SELECT, ASK, CONSTRUCT or DESCRIBE");
    }
    if (parser->next.kind != LEXEME_END)
        parser_fail_expecting(parser,
                              "the end of the query, or GROUP BY, HAVING, ORDER BY, LIMIT, OFFSET and "
                              "VALUES in this order");
    if (parser->call_fault)
        parser_fail(parser, parser->faulty_call, "%s", parser->call_fault);
}

static void check_encoding(QueryParser *parser)
{
    const size_t length = encoding_utf8_length(parser->text);
    if (length == parser->text.length)
        return;
    const Lexeme start = {.line = 1, .text = parser->text};
    parser_fail(parser, parser_place_within(start, length), "a query must be text in UTF-8");
}

/* The parser has its arena, its context and its lookups. */
static const Syntax *parse_text(QueryParser parser, const char *name, Text text)
{
    parser.origin = text.data;
    parser.lexer = sparql_lexer_of(text);
    parser.text = parser.lexer.rest;
    parser.next = (Lexeme){.line = parser.lexer.line, .text = {parser.text.data, 0}};
    parser.syntax = ARENA_NEW(parser.arena, Syntax);
    parser.syntax->name = arena_string(parser.arena, name);
    check_encoding(&parser);
    parser_advance(&parser);
    parse_query(&parser);
    buffer_free(&parser.buffer);
    map_free(&parser.prefixes);
    map_free(&parser.variables);
    map_free(&parser.pattern_blanks);
    map_free(&parser.template_blanks);
    return parser.has_failed ? NULL : parser.syntax;
}

const Syntax *sparql_parse(Arena *arena, Context *context, const char *name, Text text, PrefixLookup *lookup,
                           const void *user)
{
    return parse_text(
        (QueryParser){.arena = arena, .context = context, .lookup = lookup, .lookup_user = user}, name, text);
}

const Syntax *sparql_parse_for_endpoint(Arena *arena, Context *context, const char *name, Text text,
                                        PrefixLookup *lookup, const void *user)
{
    return parse_text(
        (QueryParser){
            .arena = arena, .context = context, .lookup = lookup, .lookup_user = user, .is_remote = true},
        name, text);
}

const Syntax *sparql_parse_with_functions(Arena *arena, Context *context, const char *name, Text text,
                                          FunctionLookup *lookup, void *user)
{
    return parse_text(
        (QueryParser){.arena = arena, .context = context, .find_function = lookup, .function_user = user},
        name, text);
}
