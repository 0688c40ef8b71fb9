/* Has one scanner for each kind of Turtle token. A token that reaches the end of the text may go on in the
 * next block. */
#include "rdf/read_token.h"

enum {
    FIRST_SURROGATE = 0xD800,
    LAST_SURROGATE = 0xDFFF,
    LAST_CODE_POINT = 0x10FFFF
};

/* `seen` is the position of the last byte that the scanner needed to look at. */
static TurtleToken token_of(TurtleTokenKind kind, Text text, size_t length, size_t seen)
{
    return (TurtleToken){kind, {text.data, length < text.length ? length : text.length}, seen >= text.length};
}

static TurtleToken space(Text text)
{
    const bool comment = text.data[0] == '#';
    size_t i = 1;
    while (i < text.length &&
           (comment ? text.data[i] != '\n' && text.data[i] != '\r' : char_is_space(text.data[i])))
        i++;
    return token_of(TOKEN_SPACE, text, i, i);
}

static TurtleToken iri(Text text)
{
    size_t i = 1;
    while (i < text.length && text.data[i] != '>' && text.data[i] != '\n')
        i++;
    return token_of(TOKEN_IRI, text, i + 1, i);
}

static TurtleToken string(Text text)
{
    const char quote = text.data[0];
    const char *three = quote == '"' ? "\"\"\"" : "'''";
    const bool is_long = text_starts_with(text, three);
    const size_t quotes = is_long ? 3 : 1;
    size_t i = quotes;
    for (; i < text.length; i++) {
        const char c = text.data[i];
        if (c == '\\') {
            i++;
            continue;
        }
        if (!is_long && (c == quote || c == '\n'))
            break;
        if (is_long && c == quote && text_starts_with(text_from(text, i), three))
            break;
    }
    return token_of(TOKEN_STRING, text, i + quotes, i + quotes);
}

static bool ends_word(char c)
{
    static const bool ends[256] = {
        [' '] = true,  ['\t'] = true, ['\r'] = true, ['\n'] = true, ['<'] = true, ['"'] = true,
        ['\''] = true, ['#'] = true,  ['{'] = true,  ['}'] = true,  ['['] = true, [']'] = true,
        ['('] = true,  [')'] = true,  [','] = true,  [';'] = true};
    return ends[(unsigned char)c];
}

/* A word may have dots inside, but not at its end: in ":a.b." the last dot ends the statement. */
static TurtleToken word(Text text)
{
    size_t length = 1;
    size_t i = 0;
    for (; i < text.length && !ends_word(text.data[i]); i++) {
        const char c = text.data[i];
        if (c == '@' && i > 0)
            break;
        if (c == '\\')
            i++;
        if (c != '.')
            length = i + 1;
    }
    return token_of(TOKEN_WORD, text, length, i);
}

TurtleToken token_first(Text text)
{
    const char c = text.data[0];
    if (c == '#' || char_is_space(c))
        return space(text);
    if (c == '<')
        return iri(text);
    if (c == '"' || c == '\'')
        return string(text);
    if (c == '.' && (text.length == 1 || !char_is_digit(text.data[1])))
        return token_of(TOKEN_DOT, text, 1, 1);
    if (!ends_word(c))
        return word(text);
    if (c == '{')
        return token_of(TOKEN_GRAPH_START, text, 1, 0);
    if (c == '}')
        return token_of(TOKEN_GRAPH_END, text, 1, 0);
    return token_of(TOKEN_OTHER, text, 1, 0);
}

bool token_is_keyword(const TurtleToken *token, const char *keyword)
{
    return token->kind == TOKEN_WORD && text_is_in_any_case(token->text, keyword);
}

bool token_is_at_prefix(const TurtleToken *token)
{
    return text_starts_with(token->text, "@prefix");
}

/* The value of the \u or \U escape that starts the text, or -1. */
static long escaped_code_point(Text text)
{
    if (!text_starts_with(text, "\\u") && !text_starts_with(text, "\\U"))
        return -1;
    const size_t end = strlen("\\u") + (text.data[1] == 'u' ? 4 : 8);
    long value = 0;
    for (size_t i = strlen("\\u"); i < end; i++) {
        if (i >= text.length || char_hex_value(text.data[i]) < 0 || value > LAST_CODE_POINT)
            return -1;
        value = value * 16 + char_hex_value(text.data[i]);
    }
    return value;
}

const char *token_escape_fault(const TurtleToken *token)
{
    for (Text text = token->text;; text = text_from(text, text.length > 1 ? 2 : 1)) {
        const char *at = memchr(text.data, '\\', text.length);
        if (!at)
            return NULL;
        text = text_from(text, (size_t)(at - text.data));
        const long code_point = escaped_code_point(text);
        if (code_point == 0)
            return "the statement that starts here has " NUL_LIMIT;
        if (code_point >= FIRST_SURROGATE && code_point <= LAST_SURROGATE)
            return "the statement that starts here escapes a UTF-16 surrogate, which is no character; write "
                   "\\U and eight digits for a pair";
    }
}
