#include "rdf/read_token.h"

static Token token_of(TokenKind kind, Text text, size_t length, size_t seen)
{
    return (Token){kind, {text.data, length < text.length ? length : text.length}, seen >= text.length};
}

static Token space(Text text)
{
    const bool comment = text.data[0] == '#';
    size_t i = 1;
    while (i < text.length &&
           (comment ? text.data[i] != '\n' && text.data[i] != '\r' : char_is_space(text.data[i])))
        i++;
    return token_of(TOKEN_SPACE, text, i, i);
}

static Token iri(Text text)
{
    size_t i = 1;
    while (i < text.length && text.data[i] != '>' && text.data[i] != '\n')
        i++;
    return token_of(TOKEN_IRI, text, i + 1, i);
}

static Token string(Text text)
{
    const char *three = text.data[0] == '"' ? "\"\"\"" : "'''";
    const size_t quotes = text_starts_with(text, three) ? 3 : 1;
    size_t i = quotes;
    for (; i < text.length; i++) {
        const char c = text.data[i];
        if (c == '\\')
            i++;
        else if (quotes == 1 ? c == *three || c == '\n'
                             : c == *three && text_starts_with(text_from(text, i), three))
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

/* Dots belong to a word only within it. */
static Token word(Text text)
{
    size_t length = 1;
    size_t i = 0;
    for (; i < text.length && !ends_word(text.data[i]); i++) {
        const char c = text.data[i];
        i += c == '\\';
        if (c != '.')
            length = i + 1;
    }
    return token_of(TOKEN_WORD, text, length, i);
}

Token token_first(Text text)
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
    return token_of(c == '{' ? TOKEN_GRAPH_START : c == '}' ? TOKEN_GRAPH_END : TOKEN_OTHER, text, 1, 0);
}

bool token_is_keyword(const Token *token, const char *keyword)
{
    return token->kind == TOKEN_WORD && text_is_in_any_case(token->text, keyword);
}
