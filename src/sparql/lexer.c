/* Finds the terminals of SPARQL's grammar. Each function named *_end takes a position in the text, and
 * returns the position after what it matches there, or the same position if it matches nothing. */
#include "sparql/lexer.h"

#include "base/memory.h"

enum {
    LAST_CODE_POINT = 0x10FFFF,
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    SHORT_ESCAPE_LENGTH = 6,
    LONG_ESCAPE_LENGTH = 10,
    LONG_QUOTE_LENGTH = 3,
    MIDDLE_DOT = 0xB7
};

typedef struct Character {
    unsigned long code; /* 0 at the end of the text, and for a byte that is not UTF-8 */
    size_t end;
} Character;

typedef bool CharacterClass(unsigned long code);

size_t sparql_decode_escape(unsigned long *code_point, Text text)
{
    if (!text_starts_with(text, "\\u") && !text_starts_with(text, "\\U"))
        return 0;
    const size_t length = text.data[1] == 'u' ? SHORT_ESCAPE_LENGTH : LONG_ESCAPE_LENGTH;
    if (length > text.length)
        return 0;
    unsigned long value = 0;
    for (size_t i = strlen("\\u"); i < length; i++) {
        const int digit = char_hex_value(text.data[i]);
        if (digit < 0)
            return 0;
        value = value * 16 + (unsigned long)digit;
    }
    if (value > LAST_CODE_POINT || (value >= FIRST_SURROGATE && value <= LAST_SURROGATE))
        return 0;
    *code_point = value;
    return length;
}

/* The standard lets an escape stand for any character of a query. */
static Character character_at(Text text, size_t at)
{
    if (at >= text.length)
        return (Character){0, at};
    const unsigned char first = (unsigned char)text.data[at];
    if (first < 0x80 && first != '\\')
        return (Character){first, at + 1};
    unsigned long code = 0;
    size_t length = sparql_decode_escape(&code, text_from(text, at));
    if (length == 0)
        length = text_decode_utf8(&code, text_from(text, at));
    return length ? (Character){code, at + length} : (Character){0, at + 1};
}

static bool is_one_of(unsigned long code, const char *set)
{
    return code > 0 && code < 0x80 && strchr(set, (int)code);
}

static bool is_digit(unsigned long code)
{
    return code >= '0' && code <= '9';
}

static bool is_hex_digit(unsigned long code)
{
    return code < 0x80 && char_hex_value((char)code) >= 0;
}

static bool is_ascii_letter(unsigned long code)
{
    return code < 0x80 && char_is_letter((char)code);
}

static bool is_ascii_letter_or_digit(unsigned long code)
{
    return is_ascii_letter(code) || is_digit(code);
}

/* PN_CHARS_BASE. */
static bool is_letter(unsigned long code)
{
    static const struct {
        unsigned long first, last;
    } ranges[] = {{0xC0, 0xD6},     {0xD8, 0xF6},     {0xF8, 0x2FF},    {0x370, 0x37D},
                  {0x37F, 0x1FFF},  {0x200C, 0x200D}, {0x2070, 0x218F}, {0x2C00, 0x2FEF},
                  {0x3001, 0xD7FF}, {0xF900, 0xFDCF}, {0xFDF0, 0xFFFD}, {0x10000, 0xEFFFF}};
    for (size_t i = 0; i < COUNT_OF(ranges) && code >= ranges[i].first; i++)
        if (code <= ranges[i].last)
            return true;
    return is_ascii_letter(code);
}

static bool starts_label(unsigned long code)
{
    return is_letter(code) || is_digit(code) || code == '_';
}

static bool continues_variable(unsigned long code)
{
    const bool combines = (code >= 0x300 && code <= 0x36F) || code == 0x203F || code == 0x2040;
    return starts_label(code) || combines || code == MIDDLE_DOT;
}

/* PN_CHARS. */
static bool continues_name(unsigned long code)
{
    return continues_variable(code) || code == '-';
}

bool sparql_iri_may_hold(unsigned long code_point)
{
    return code_point > ' ' && !is_one_of(code_point, "<>\"{}|^`\\");
}

static size_t run_end(Text text, size_t at, CharacterClass *fits)
{
    for (Character next = character_at(text, at); fits(next.code); next = character_at(text, at))
        at = next.end;
    return at;
}

static size_t one_of_end(Text text, size_t at, const char *set)
{
    const Character next = character_at(text, at);
    return is_one_of(next.code, set) ? next.end : at;
}

static size_t label_part_end(Text text, size_t at)
{
    return run_end(text, at, continues_name);
}

/* A character of a local name, "%41", or an escaped mark. */
static size_t local_part_end(Text text, size_t at)
{
    const Character first = character_at(text, at);
    if (continues_name(first.code) || first.code == ':')
        return first.end;
    const Character second = character_at(text, first.end);
    if (first.code == '\\' && is_one_of(second.code, "_~.-!$&'()*+,;=/?#@%"))
        return second.end;
    const Character third = character_at(text, second.end);
    return first.code == '%' && is_hex_digit(second.code) && is_hex_digit(third.code) ? third.end : at;
}

static bool is_dot(unsigned long code)
{
    return code == '.';
}

/* Parts with dots between them. A dot at the end belongs to the triple. */
static size_t dotted_end(Text text, size_t at, size_t (*part_end)(Text text, size_t at))
{
    for (;;) {
        const size_t start = run_end(text, at, is_dot);
        const size_t end = part_end(text, start);
        if (end == start)
            return at;
        at = end;
    }
}

static size_t local_name_end(Text text, size_t at)
{
    const unsigned long first = character_at(text, at).code;
    return starts_label(first) || is_one_of(first, ":%\\") ? dotted_end(text, at, local_part_end) : at;
}

static size_t language_end(Text text, size_t at)
{
    at = run_end(text, at, is_ascii_letter);
    for (;;) {
        const size_t start = one_of_end(text, at, "-");
        const size_t end = run_end(text, start, is_ascii_letter_or_digit);
        if (start == at || end == start)
            return at;
        at = end;
    }
}

static size_t exponent_end(Text text, size_t at)
{
    const size_t letter = one_of_end(text, at, "eE");
    const size_t sign = one_of_end(text, letter, "+-");
    const size_t end = run_end(text, sign, is_digit);
    return letter > at && end > sign ? end : at;
}

static Lexeme lexeme_of(LexemeKind kind, Text text, size_t length)
{
    return (Lexeme){.kind = kind, .text = {text.data, length}};
}

static Lexeme read_mark(Text text)
{
    static const char *const pairs[] = {"^^", "&&", "||", "!=", "<=", ">="};
    const Character first = character_at(text, 0);
    const Character second = character_at(text, first.end);
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (first.code == (unsigned char)pairs[i][0] && second.code == (unsigned char)pairs[i][1])
            return lexeme_of(LEXEME_MARK, text, second.end);
    return lexeme_of(LEXEME_MARK, text, first.end);
}

static Lexeme read_number_or_mark(Text text)
{
    const size_t sign = one_of_end(text, 0, "+-");
    const size_t whole = run_end(text, sign, is_digit);
    const size_t point = one_of_end(text, whole, ".");
    const size_t fraction = run_end(text, point, is_digit);
    if (whole == sign && fraction == point)
        return read_mark(text);
    const size_t exponent = exponent_end(text, fraction);
    if (exponent > fraction)
        return lexeme_of(LEXEME_DOUBLE, text, exponent);
    if (fraction > point)
        return lexeme_of(LEXEME_DECIMAL, text, fraction);
    return lexeme_of(LEXEME_INTEGER, text, whole);
}

/* As in Turtle, an escaped quote is part of the string and does not end it. */
static Lexeme read_string(Text text)
{
    const char *long_quote = text.data[0] == '"' ? "\"\"\"" : "'''";
    const size_t quotes = text_starts_with(text, long_quote) ? LONG_QUOTE_LENGTH : 1;
    for (size_t at = quotes; at + quotes <= text.length; at++) {
        const char c = text.data[at];
        if (c == text.data[0] && memcmp(text.data + at, text.data, quotes) == 0)
            return lexeme_of(LEXEME_STRING, text, at + quotes);
        if (quotes == 1 && (c == '\r' || c == '\n'))
            return lexeme_of(LEXEME_OPEN_STRING, text, at);
        if (c == '\\')
            at++;
    }
    return lexeme_of(LEXEME_OPEN_STRING, text, text.length);
}

static Lexeme read_iri_or_mark(Text text)
{
    const size_t end = run_end(text, strlen("<"), sparql_iri_may_hold);
    if (end < text.length && text.data[end] == '>')
        return lexeme_of(LEXEME_IRI, text, end + 1);
    return read_mark(text);
}

static Lexeme read_name_or_word(SparqlLexer *lexer)
{
    const Text text = lexer->rest;
    if (text.data >= lexer->no_prefix_before) {
        const size_t prefix = dotted_end(text, 0, label_part_end);
        const size_t colon = one_of_end(text, prefix, ":");
        if (colon > prefix)
            return lexeme_of(LEXEME_NAME, text, local_name_end(text, colon));
        lexer->no_prefix_before = text.data + prefix;
    }
    return lexeme_of(LEXEME_WORD, text, run_end(text, 0, continues_variable));
}

static Lexeme read_lexeme(SparqlLexer *lexer)
{
    const Text text = lexer->rest;
    if (text.length == 0)
        return lexeme_of(LEXEME_END, text, 0);
    if (text.data[0] == '"' || text.data[0] == '\'')
        return read_string(text);
    if (text.data[0] == '<')
        return read_iri_or_mark(text);
    const Character first = character_at(text, 0);
    const Character second = character_at(text, first.end);
    if (is_letter(first.code) || first.code == ':')
        return read_name_or_word(lexer);
    if (is_one_of(first.code, "?$") && starts_label(second.code))
        return lexeme_of(LEXEME_VARIABLE, text, run_end(text, first.end, continues_variable));
    if (first.code == '@' && is_ascii_letter(second.code))
        return lexeme_of(LEXEME_LANGUAGE, text, language_end(text, first.end));
    if (first.code == '_' && second.code == ':' && starts_label(character_at(text, second.end).code))
        return lexeme_of(LEXEME_BLANK, text, dotted_end(text, second.end, label_part_end));
    return read_number_or_mark(text);
}

static void skip(SparqlLexer *lexer, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (lexer->rest.data[i] == '\n')
            lexer->line++;
    lexer->rest = text_from(lexer->rest, length);
}

static size_t space_length(Text text)
{
    bool is_in_comment = false;
    for (size_t at = 0; at < text.length; at++) {
        const char c = text.data[at];
        if (c == '#')
            is_in_comment = true;
        else if (c == '\r' || c == '\n')
            is_in_comment = false;
        else if (!is_in_comment && !char_is_space(c))
            return at;
    }
    return text.length;
}

SparqlLexer sparql_lexer_of(Text text)
{
    const Text rest = text.data ? text : TEXT("");
    return (SparqlLexer){.rest = rest, .line = 1, .no_prefix_before = rest.data};
}

Lexeme sparql_lexer_next(SparqlLexer *lexer)
{
    skip(lexer, space_length(lexer->rest));
    Lexeme lexeme = read_lexeme(lexer);
    lexeme.line = lexer->line;
    skip(lexer, lexeme.text.length);
    return lexeme;
}
