/* Moves the parser through the text, keeps it within its limits, and words its errors. */
#include "sparql/parse/state.h"

#include <utf8proc.h>

enum {
    LONGEST_CHARACTER = 4,
    LONGEST_QUOTATION = 60,
    DELETE_CHARACTER = 0x7F
};

void parser_add_unescaped(Buffer *buffer, Text text)
{
    while (text.length) {
        unsigned long code_point = 0;
        size_t length = sparql_decode_escape(&code_point, text);
        if (length) {
            uint8_t *room = (uint8_t *)buffer_reserve(buffer, LONGEST_CHARACTER);
            buffer->length += (size_t)utf8proc_encode_char((int32_t)code_point, room);
        } else {
            const char *escape = memchr(text.data + 1, '\\', text.length - 1);
            length = escape ? (size_t)(escape - text.data) : text.length;
            buffer_add(buffer, text.data, length);
        }
        text = text_from(text, length);
    }
}

static Text spelling_of(QueryParser *parser, Lexeme lexeme)
{
    if (lexeme.kind == LEXEME_STRING || lexeme.kind == LEXEME_IRI ||
        !memchr(lexeme.text.data, '\\', lexeme.text.length))
        return lexeme.text;
    Buffer unescaped = {0};
    parser_add_unescaped(&unescaped, lexeme.text);
    const Text spelling = arena_text(parser->arena, buffer_text(&unescaped));
    buffer_free(&unescaped);
    return spelling;
}

static void stop(QueryParser *parser)
{
    parser->has_failed = true;
    parser->next.kind = LEXEME_END;
}

Lexeme parser_advance(QueryParser *parser)
{
    parser->previous = parser->next;
    if (context_failed(parser->context)) {
        stop(parser);
        return parser->previous;
    }
    parser->next = sparql_lexer_next(&parser->lexer);
    parser->spelling = spelling_of(parser, parser->next);
    if (parser->next.kind == LEXEME_OPEN_STRING)
        parser_fail(parser, parser->next, "a string is not closed");
    return parser->previous;
}

TextSpan parser_span_from(const QueryParser *parser, Lexeme first)
{
    const Text last = parser->previous.text;
    if (parser->has_failed)
        return (TextSpan){0};
    return (TextSpan){(size_t)(first.text.data - parser->origin),
                      (size_t)(last.data - parser->origin) + last.length};
}

bool parser_sees(const QueryParser *parser, const char *spelling)
{
    if (parser->next.kind == LEXEME_MARK)
        return text_is(parser->spelling, spelling);
    return parser->next.kind == LEXEME_WORD && text_is_in_any_case(parser->spelling, spelling);
}

bool parser_sees_one_of(const QueryParser *parser, const char *const *spellings)
{
    for (; *spellings; spellings++)
        if (parser_sees(parser, *spellings))
            return true;
    return false;
}

bool parser_accept(QueryParser *parser, const char *spelling)
{
    if (!parser_sees(parser, spelling))
        return false;
    parser_advance(parser);
    return true;
}

void parser_expect(QueryParser *parser, const char *spelling)
{
    if (parser_accept(parser, spelling))
        return;
    const bool is_keyword = char_is_letter(spelling[0]);
    parser_fail_expecting(parser, is_keyword ? spelling : arena_printf(parser->arena, "\"%s\"", spelling));
}

void parser_open(QueryParser *parser, const char *bracket)
{
    parser->nesting++;
    if (parser->nesting > SPARQL_MAX_NESTING)
        parser_fail(parser, parser->next, "brackets are nested more than %d deep", SPARQL_MAX_NESTING);
    parser_expect(parser, bracket);
}

void parser_close(QueryParser *parser, const char *bracket)
{
    parser->nesting--;
    parser_expect(parser, bracket);
}

bool parser_is_before(const QueryParser *parser, const char *bracket)
{
    return parser->next.kind != LEXEME_END && !parser_sees(parser, bracket);
}

void parser_count_element(QueryParser *parser)
{
    parser->element_count++;
    if (parser->element_count > SPARQL_MAX_ELEMENTS)
        parser_fail(parser, parser->previous,
                    "a query may have %d triple patterns, filters and other parts of patterns; "
                    "VALUES takes any number of rows",
                    SPARQL_MAX_ELEMENTS);
}

static bool starts_character(char byte)
{
    return (byte & 0xC0) != 0x80;
}

static size_t column_of(const QueryParser *parser, Lexeme lexeme)
{
    size_t column = 1;
    for (const char *at = lexeme.text.data; at > parser->text.data && at[-1] != '\n'; at--)
        if (starts_character(at[-1]))
            column++;
    return column;
}

Lexeme parser_place_within(Lexeme lexeme, size_t offset)
{
    for (size_t i = 0; i < offset; i++)
        if (lexeme.text.data[i] == '\n')
            lexeme.line++;
    lexeme.text = text_from(lexeme.text, offset);
    return lexeme;
}

void parser_fail(QueryParser *parser, Lexeme place, const char *format, ...)
{
    if (parser->has_failed)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(parser->arena, format, arguments);
    va_end(arguments);
    report_error(parser->context, O2R_BAD_INPUT, (Place){parser->syntax->name, place.line}, "column %zu: %s",
                 column_of(parser, place), message);
    stop(parser);
}

/* The start of the next lexeme, on one line. */
static const char *describe_next(QueryParser *parser)
{
    const Text text = parser->next.text;
    if (parser->next.kind == LEXEME_END)
        return "the end of the query";
    unsigned long first = 0;
    text_decode_utf8(&first, text);
    if (parser->next.kind == LEXEME_MARK && (first < ' ' || first >= DELETE_CHARACTER))
        return arena_printf(parser->arena, "the character U+%04lX", first);
    size_t length = 0;
    while (length < text.length && (unsigned char)text.data[length] >= ' ' &&
           (length < LONGEST_QUOTATION || !starts_character(text.data[length])))
        length++;
    const char *quote = parser->next.kind == LEXEME_STRING ? "" : "\"";
    return arena_printf(parser->arena, "%s%.*s%s%s", quote, (int)length, text.data,
                        length < text.length ? "..." : "", quote);
}

/* What the author probably meant, or "". */
static const char *advice(const QueryParser *parser)
{
    static const char *const updates[] = {"INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE",
                                          "ADD",    "MOVE",   "COPY", "WITH",  NULL};
    if (parser_sees_one_of(parser, updates))
        return "; that is an update, and queries only read";
    if (parser->next.kind == LEXEME_IRI && text_contains(parser->next.text, "&&"))
        return "; if \"<\" and \">\" compare, put spaces around them";
    if (parser_sees(parser, "<"))
        return "; an IRI ends with \">\", and holds no spaces, quotes or braces";
    if (parser_sees(parser, "=") && text_is(parser->previous.text, "="))
        return "; the comparison is a single \"=\"";
    if (parser_sees(parser, "AND") || parser_sees(parser, "OR"))
        return "; conditions are joined with \"&&\" and \"||\"";
    if (parser->next.kind == LEXEME_LANGUAGE && text_is(parser->spelling, "@prefix"))
        return "; a query declares a prefix as PREFIX name: <IRI>, without a dot";
    if (parser_sees(parser, "/") && parser->previous.kind == LEXEME_NAME)
        return "; in a prefixed name, \"/\" is written \"\\/\"";
    return "";
}

void parser_fail_expecting(QueryParser *parser, const char *expected)
{
    if (!parser->has_failed)
        parser_fail(parser, parser->next, "expected %s, but found %s%s", expected, describe_next(parser),
                    advice(parser));
}
