/* Reads IRIs, literals and variables, and the declarations that IRIs depend on. */
#include "sparql/parse/state.h"

#include "base/iri_reference.h"

#define XSD_TYPE(name)                                                                                       \
    {                                                                                                        \
        .kind = TERM_IRI, .text = TEXT_INIT("http://www.w3.org/2001/XMLSchema#" name)                        \
    }

static const Term xsd_string = XSD_TYPE("string");
static const Term xsd_boolean = XSD_TYPE("boolean");
static const Term xsd_integer = XSD_TYPE("integer");
static const Term xsd_decimal = XSD_TYPE("decimal");
static const Term xsd_double = XSD_TYPE("double");

/* What is returned after an error. */
static const Term no_term = {.kind = TERM_IRI, .text = TEXT_INIT("")};

static Term *new_term(QueryParser *parser, TermKind kind, Text text)
{
    Term *term = ARENA_NEW(parser->arena, Term);
    *term = (Term){.kind = kind, .text = arena_text(parser->arena, text)};
    return term;
}

static Text without_ends(Text text, size_t length)
{
    return (Text){text.data + length, text.length - 2 * length};
}

/* Reads an IRI in angle brackets. */
static const Term *parse_reference(QueryParser *parser)
{
    if (parser->next.kind != LEXEME_IRI) {
        parser_fail_expecting(parser, "an IRI in angle brackets");
        return &no_term;
    }
    Text reference = without_ends(parser_advance(parser).text, 1);
    if (memchr(reference.data, '\\', reference.length)) {
        parser->buffer.length = 0;
        parser_add_unescaped(&parser->buffer, reference);
        reference = arena_text(parser->arena, buffer_text(&parser->buffer));
    }
    parser->buffer.length = 0;
    iri_add_resolved(&parser->buffer, parser->syntax->base, reference);
    return new_term(parser, TERM_IRI, buffer_text(&parser->buffer));
}

static Text parse_declared_iri(QueryParser *parser)
{
    const Text iri = parse_reference(parser)->text;
    if (iri.length > SPARQL_MAX_PREFIX_LENGTH)
        parser_fail(parser, parser->previous, "the IRI of PREFIX or BASE may have %d bytes",
                    SPARQL_MAX_PREFIX_LENGTH);
    return iri;
}

static QueryPrefix *declare_prefix(QueryParser *parser, Text name, Text iri)
{
    QueryPrefix *prefix = ARENA_NEW(parser->arena, QueryPrefix);
    prefix->name = arena_text(parser->arena, name);
    prefix->iri = iri;
    *map_slot(&parser->prefixes, name) = prefix;
    return prefix;
}

static Text prefix_name_of(Text name)
{
    return (Text){name.data, text_find(name, ":")};
}

static void parse_prefix_declaration(QueryParser *parser)
{
    const Text name = prefix_name_of(parser->spelling);
    if (parser->next.kind != LEXEME_NAME || name.length + 1 != parser->spelling.length) {
        parser_fail_expecting(parser, "the name of a prefix and its colon");
        return;
    }
    parser_advance(parser);
    declare_prefix(parser, name, parse_declared_iri(parser));
}

void parse_prologue(QueryParser *parser)
{
    for (;;) {
        if (parser_accept(parser, "BASE"))
            parser->syntax->base = parse_declared_iri(parser);
        else if (parser_accept(parser, "PREFIX"))
            parse_prefix_declaration(parser);
        else
            return;
    }
}

static QueryPrefix *find_prefix(QueryParser *parser, Text name)
{
    QueryPrefix *declared = map_get(&parser->prefixes, name);
    if (declared || !parser->lookup)
        return declared;
    const Text iri = parser->lookup(parser->lookup_user, name);
    return iri.data ? declare_prefix(parser, name, arena_text(parser->arena, iri)) : NULL;
}

static const Term *parse_prefixed_name(QueryParser *parser)
{
    const Text spelling = parser->spelling;
    const Text name = prefix_name_of(spelling);
    QueryPrefix *prefix = find_prefix(parser, name);
    if (!prefix) {
        parser_fail(parser, parser->next,
                    "the prefix \"%.*s:\" is not declared; start the query with PREFIX %.*s: <IRI>, or put a "
                    "whole IRI in angle brackets",
                    TEXT_SHOWN(name), TEXT_SHOWN(name));
        return &no_term;
    }
    if (parser->is_remote && prefix->last_service != parser->service_count) {
        prefix->last_service = parser->service_count;
        ARRAY_PUSH(parser->arena, parser->service_prefixes, prefix);
    }
    parser_advance(parser);
    parser->buffer.length = 0;
    buffer_add_text(&parser->buffer, prefix->iri);
    for (size_t i = name.length + 1; i < spelling.length; i++)
        if (spelling.data[i] != '\\')
            buffer_add_char(&parser->buffer, spelling.data[i]);
    return new_term(parser, TERM_IRI, buffer_text(&parser->buffer));
}

bool parser_sees_iri(const QueryParser *parser)
{
    return parser->next.kind == LEXEME_IRI || parser->next.kind == LEXEME_NAME;
}

const Term *parse_iri(QueryParser *parser)
{
    if (!parser_sees_iri(parser)) {
        parser_fail_expecting(parser, "an IRI");
        return &no_term;
    }
    return parser->next.kind == LEXEME_NAME ? parse_prefixed_name(parser) : parse_reference(parser);
}

/* Adds what the escape at the start of the text stands for. Returns its length, or 0 if it is none. */
static size_t add_escape(Buffer *buffer, Text text)
{
    static const char letters[] = "tbnrf\"'\\";
    static const char meanings[] = "\t\b\n\r\f\"'\\";
    const char *letter = memchr(letters, text.data[1], sizeof letters - 1);
    if (letter) {
        buffer_add_char(buffer, meanings[letter - letters]);
        return strlen("\\t");
    }
    unsigned long code_point = 0;
    const size_t length = sparql_decode_escape(&code_point, text);
    parser_add_unescaped(buffer, (Text){text.data, length});
    return length;
}

static void fail_at_escape(QueryParser *parser, Text escape)
{
    const Lexeme place = parser_place_within(parser->next, (size_t)(escape.data - parser->next.text.data));
    if (escape.data[1] == 'u' || escape.data[1] == 'U')
        parser_fail(parser, place,
                    "expected the number of a Unicode character, with 4 hexadecimal digits after \\u or 8 "
                    "after \\U");
    else
        parser_fail(parser, place,
                    "expected one of t, b, n, r, f, u, U, a quote or a backslash after a backslash; in a "
                    "regular expression, write \\\\d for \\d");
}

/* The value of the string that is next, in the parser's buffer. */
static Text string_value(QueryParser *parser)
{
    const Text quoted = parser->next.text;
    /* A short string that starts with two quotes is empty, and so has no third character. */
    const bool is_long = quoted.length > strlen("''") && quoted.data[1] == quoted.data[0];
    Text rest = without_ends(quoted, is_long ? strlen("'''") : 1);
    parser->buffer.length = 0;
    for (;;) {
        const size_t plain = text_find(rest, "\\");
        buffer_add(&parser->buffer, rest.data, plain);
        rest = text_from(rest, plain);
        if (rest.length == 0)
            break;
        const size_t length = add_escape(&parser->buffer, rest);
        if (length == 0) {
            fail_at_escape(parser, rest);
            break;
        }
        rest = text_from(rest, length);
    }
    return buffer_text(&parser->buffer);
}

static Term *read_string(QueryParser *parser)
{
    Term *term = new_term(parser, TERM_LITERAL, string_value(parser));
    parser_advance(parser);
    return term;
}

const Term *parse_string(QueryParser *parser)
{
    if (parser->next.kind == LEXEME_STRING)
        return read_string(parser);
    parser_fail_expecting(parser, "a string");
    return &no_term;
}

/* RDF does not tell "de-CH" from "de-ch", and the graph keeps the latter. */
static const char *parse_language(QueryParser *parser)
{
    const Text tag = text_from(parser->spelling, strlen("@"));
    char *language = arena_zeroed(parser->arena, tag.length + 1);
    for (size_t i = 0; i < tag.length; i++) {
        const char c = tag.data[i];
        language[i] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    }
    parser_advance(parser);
    return language;
}

static const Term *parse_quoted_literal(QueryParser *parser)
{
    Term *term = read_string(parser);
    if (parser->next.kind == LEXEME_LANGUAGE) {
        term->language = parse_language(parser);
    } else if (parser_accept(parser, "^^")) {
        const Term *datatype = parse_iri(parser);
        if (!term_is(datatype, &xsd_string))
            term->datatype = datatype;
    }
    return term;
}

/* NULL unless a number is next. */
static const Term *number_type(const QueryParser *parser)
{
    switch (parser->next.kind) {
    case LEXEME_INTEGER:
        return &xsd_integer;
    case LEXEME_DECIMAL:
        return &xsd_decimal;
    case LEXEME_DOUBLE:
        return &xsd_double;
    default:
        return NULL;
    }
}

bool parser_sees_number(const QueryParser *parser)
{
    return number_type(parser) != NULL;
}

bool parser_sees_literal(const QueryParser *parser)
{
    return parser->next.kind == LEXEME_STRING || parser_sees_number(parser) || parser_sees(parser, "true") ||
           parser_sees(parser, "false");
}

static const Term *take_as_literal(QueryParser *parser, Text text, const Term *datatype)
{
    Term *term = new_term(parser, TERM_LITERAL, text);
    term->datatype = datatype;
    parser_advance(parser);
    return term;
}

const Term *parse_magnitude(QueryParser *parser)
{
    return take_as_literal(parser, text_from(parser->spelling, strlen("-")), number_type(parser));
}

const Term *parse_literal(QueryParser *parser)
{
    if (parser->next.kind == LEXEME_STRING)
        return parse_quoted_literal(parser);
    if (parser_sees_number(parser))
        return take_as_literal(parser, parser->spelling, number_type(parser));
    return take_as_literal(parser, text_of(parser_sees(parser, "true") ? "true" : "false"), &xsd_boolean);
}

static Variable new_variable(QueryParser *parser, VariableInfo info)
{
    Syntax *syntax = parser->syntax;
    if (syntax->variables.count == SPARQL_MAX_VARIABLES) {
        parser_fail(parser, parser->previous, "a query may have %d variables, blank nodes and aggregates",
                    SPARQL_MAX_VARIABLES);
        return NO_VARIABLE;
    }
    ARRAY_PUSH(parser->arena, syntax->variables, info);
    return (Variable)(syntax->variables.count - 1);
}

Variable parser_hidden_variable(QueryParser *parser, const char *stem)
{
    const char *name = arena_printf(parser->arena, "_:%s%zu", stem, parser->syntax->variables.count);
    return new_variable(parser, (VariableInfo){name, .is_hidden = true});
}

const char *parser_variable_name(const QueryParser *parser, Variable variable)
{
    return variable == NO_VARIABLE ? "" : parser->syntax->variables.items[variable].name;
}

Variable parse_variable(QueryParser *parser)
{
    if (parser->next.kind != LEXEME_VARIABLE) {
        parser_fail_expecting(parser, "a variable");
        return NO_VARIABLE;
    }
    const Text name = text_from(parser->spelling, strlen("?"));
    parser_advance(parser);
    Variable *variable = map_get(&parser->variables, name);
    if (!variable) {
        variable = ARENA_NEW(parser->arena, Variable);
        *variable = new_variable(parser, (VariableInfo){.name = arena_text(parser->arena, name).data});
        *map_slot(&parser->variables, name) = variable;
    }
    return *variable;
}

PatternTerm parse_variable_or_iri(QueryParser *parser)
{
    if (parser->next.kind == LEXEME_VARIABLE)
        return (PatternTerm){NULL, parse_variable(parser)};
    if (!parser_sees_iri(parser))
        parser_fail_expecting(parser, "a variable or an IRI");
    return (PatternTerm){parse_iri(parser), NO_VARIABLE};
}
