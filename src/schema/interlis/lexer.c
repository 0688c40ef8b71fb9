/* Splits a model's text into tokens, and reads what strings, documentation comments and meta-attributes
 * say. */
#include "schema/interlis/lexer.h"

#include "base/buffer.h"
#include "base/memory.h"
#include "base/number.h"

#include <utf8proc.h>

static bool ends_line(Text text, size_t i)
{
    return text.data[i] == '\n' ||
           (text.data[i] == '\r' && (i + 1 == text.length || text.data[i + 1] != '\n'));
}

static Text advance(IliLexer *lexer, size_t length)
{
    const Text taken = {lexer->rest.data, length};
    for (size_t i = 0; i < length; i++) {
        const bool continues_character = (taken.data[i] & 0xC0) == 0x80; /* in UTF-8 */
        if (ends_line(lexer->rest, i)) {
            lexer->line++;
            lexer->column = 1;
        } else if (!continues_character) {
            lexer->column++;
        }
    }
    lexer->rest = text_from(lexer->rest, length);
    return taken;
}

static size_t line_length(Text text)
{
    size_t length = 0;
    while (length < text.length && text.data[length] != '\n' && text.data[length] != '\r')
        length++;
    return length;
}

/* Comments nest. 0 for one that is never closed. */
static size_t comment_length(Text text)
{
    size_t depth = 0;
    for (size_t i = 0; i + 1 < text.length; i++) {
        if (text.data[i] == '/' && text.data[i + 1] == '*') {
            depth++;
            i++;
        } else if (text.data[i] == '*' && text.data[i + 1] == '/') {
            i++;
            if (--depth == 0)
                return i + 1;
        }
    }
    return 0;
}

/* Stops in front of a comment that is never closed. */
static void skip_layout(IliLexer *lexer, IliToken *token)
{
    while (lexer->rest.length) {
        const Text rest = lexer->rest;
        size_t length = 0;
        /* Old editors leave form feeds, and a Ctrl-Z at the end. */
        if (char_is_space(rest.data[0]) || rest.data[0] == '\f' || rest.data[0] == '\x1A') {
            length = 1;
        } else if (text_starts_with(rest, "!!")) {
            length = line_length(rest);
            if (!token->meta.data && text_starts_with(rest, "!!@"))
                token->meta = rest;
        } else if (text_starts_with(rest, "/*")) {
            length = comment_length(rest);
            if (length > 4 && rest.data[2] == '*')
                token->documentation = (Text){rest.data + 3, length - 5};
        }
        if (length == 0)
            break;
        advance(lexer, length);
    }
    if (token->meta.data)
        token->meta.length = (size_t)(lexer->rest.data - token->meta.data);
}

static size_t word_length(Text text)
{
    size_t length = 1;
    while (length < text.length && (char_is_letter(text.data[length]) || char_is_digit(text.data[length]) ||
                                    text.data[length] == '_'))
        length++;
    return length;
}

/* In "0..9" the point belongs to the range. */
static size_t unsigned_length(Text text)
{
    const size_t length = number_length(text);
    return text.data[length - 1] == '.' ? length - 1 : length;
}

static size_t string_length(Text text)
{
    for (size_t i = 1; i < text.length && !ends_line(text, i); i += text.data[i] == '\\' ? 2 : 1)
        if (text.data[i] == '"')
            return i + 1;
    return 0;
}

static size_t explanation_length(Text text)
{
    const size_t end = 2 + text_find(text_from(text, 2), "//");
    return end < text.length ? end + 2 : 0;
}

static size_t symbol_length(Text text)
{
    static const char *const symbols[] = {
        "-<#>", "-<>", "--", "->", ":=", "==", "!=", "<>", "<=", ">=", ">>", "=>", ".."};
    for (size_t i = 0; i < COUNT_OF(symbols); i++)
        if (text_starts_with(text, symbols[i]))
            return strlen(symbols[i]);
    const bool is_sign = text.data[0] && strchr("()[]{}<>=;:,.*/+-~#%@\\", text.data[0]);
    return is_sign ? 1 : 0;
}

static IliTokenKind kind_at(Text text)
{
    const char first = text.data[0];
    if (char_is_letter(first))
        return ILI_WORD;
    if (char_is_digit(first))
        return ILI_NUMBER;
    if (first == '"')
        return ILI_STRING;
    if (text_starts_with(text, "//"))
        return ILI_EXPLANATION;
    /* A comment is still here only if it is never closed. */
    return text_starts_with(text, "/*") ? ILI_FAULT : ILI_SYMBOL;
}

/* 0 for a fault, which `fault` then describes. */
static size_t measure(IliTokenKind *kind, const char **fault, Text text)
{
    *kind = kind_at(text);
    switch (*kind) {
    case ILI_WORD:
        return word_length(text);
    case ILI_NUMBER:
        return unsigned_length(text);
    case ILI_STRING:
        *fault = "a string with no closing quote on its line";
        return string_length(text);
    case ILI_EXPLANATION:
        *fault = "an explanation with no closing \"//\"";
        return explanation_length(text);
    case ILI_SYMBOL:
        *fault = "a character that may stand only in comments and strings";
        return symbol_length(text);
    default:
        *fault = "a comment with no closing \"*/\" (comments nest)";
        return 0;
    }
}

IliToken ili_next_token(IliLexer *lexer)
{
    IliToken token = {.kind = ILI_END};
    skip_layout(lexer, &token);
    token.line = lexer->line;
    token.column = lexer->column;
    const char *fault = NULL;
    token.text = advance(lexer, lexer->rest.length ? measure(&token.kind, &fault, lexer->rest) : 0);
    if (fault && token.text.length == 0) {
        token.kind = ILI_FAULT;
        token.text = text_of(fault);
        lexer->rest.length = 0;
    }
    return token;
}

/* Takes "\uXXXX" from the start of the text; -1 if it is not there. */
static int32_t take_code_unit(Text *text)
{
    int32_t unit = 0;
    if (text->length < 6 || !text_starts_with(*text, "\\u"))
        return -1;
    for (size_t i = 2; i < 6; i++) {
        if (char_hex_value(text->data[i]) < 0)
            return -1;
        unit = unit * 16 + char_hex_value(text->data[i]);
    }
    *text = text_from(*text, 6);
    return unit;
}

/* Undoes the escapes. A UTF-16 surrogate pair becomes one character, and an invalid code becomes U+FFFD. */
static const char *unquoted(Arena *arena, Text quoted)
{
    Text text = {quoted.data + 1, quoted.length - 2};
    char *value = arena_zeroed(arena, quoted.length);
    for (char *end = value; text.length;) {
        int32_t code = take_code_unit(&text);
        if (code >= 0xD800 && code < 0xDC00) {
            const int32_t low = take_code_unit(&text);
            code = low >= 0xDC00 && low < 0xE000 ? 0x10000 + (code - 0xD800) * 1024 + low - 0xDC00 : 0;
        }
        if (code >= 0) {
            end += utf8proc_encode_char(code && utf8proc_codepoint_valid(code) ? code : 0xFFFD,
                                        (utf8proc_uint8_t *)end);
            continue;
        }
        if (text_starts_with(text, "\\\"") || text_starts_with(text, "\\\\"))
            text = text_from(text, 1);
        *end++ = text.data[0];
        text = text_from(text, 1);
    }
    return value;
}

const char *ili_string_value(Arena *arena, const IliToken *token)
{
    return token->kind == ILI_STRING ? unquoted(arena, token->text) : "";
}

static Text take_line(Text *text)
{
    const Text line = {text->data, line_length(*text)};
    *text = text_from(*text, line.length);
    if (text->length)
        *text = text_from(*text, text_starts_with(*text, "\r\n") ? 2 : 1);
    return line;
}

const char *ili_documentation(Arena *arena, const IliToken *token)
{
    Buffer lines = {0};
    for (Text rest = token->documentation; rest.length;) {
        Text line = text_trim(take_line(&rest));
        while (text_starts_with(line, "*"))
            line = text_from(line, 1);
        buffer_add_text(&lines, text_trim(line));
        buffer_add_char(&lines, '\n');
    }
    const Text text = text_trim(buffer_text(&lines));
    const char *documentation = text.length ? arena_text(arena, text).data : NULL;
    buffer_free(&lines);
    return documentation;
}

static const char *meta_in_line(Arena *arena, Text line, const char *name)
{
    while (text_contains(line, "=")) {
        const size_t equals = text_find(line, "=");
        const Text key = text_trim(text_after_last((Text){line.data, equals}, ";"));
        line = text_trim(text_from(line, equals + 1));
        const size_t quoted = text_starts_with(line, "\"") ? string_length(line) : 0;
        const Text value = {line.data, quoted ? quoted : text_find(line, ";")};
        if (text_is(key, name))
            return quoted ? unquoted(arena, value) : arena_text(arena, text_trim(value)).data;
        line = text_from(line, value.length);
    }
    return NULL;
}

const char *ili_meta_attribute(Arena *arena, const IliToken *token, const char *name)
{
    const char *value = NULL;
    for (Text rest = token->meta; rest.length && !value;) {
        const Text line = text_trim(take_line(&rest));
        if (text_starts_with(line, "!!@"))
            value = meta_in_line(arena, text_from(line, 3), name);
    }
    return value;
}
