/* This file splits SPARQL text into tokens, nests them by their brackets, and searches lists of tokens. */
#include "query/tokens.h"

#include "base/number.h"

enum {
    MAX_NESTING = 64
};

typedef struct QueryLexer {
    Arena *arena;
    Context *context;
    Place place;
    Text rest;
} QueryLexer;

static char peek(Text text, size_t index)
{
    return (char)(index < text.length ? text.data[index] : '\0');
}

static bool is_word_char(char c)
{
    return char_is_letter(c) || char_is_digit(c) || c == '_' || (unsigned char)c >= 0x80;
}

static bool is_one_of(char c, const char *set)
{
    return c && strchr(set, c);
}

static size_t word_end(Text text, size_t at, const char *also)
{
    while (is_word_char(peek(text, at)) || is_one_of(peek(text, at), also))
        at++;
    return at;
}

/* From the colon on. A full stop at the end belongs to the triple. */
static size_t local_name_end(Text text, size_t at)
{
    size_t end = at;
    while (is_word_char(peek(text, at)) || is_one_of(peek(text, at), "-.:%\\")) {
        const bool stop = text.data[at] == '.';
        const bool escape = text.data[at] == '\\';
        if (escape && !is_one_of(peek(text, at + 1), "_~.-!$&'()*+,;=/?#@%"))
            break;
        at += escape ? 2 : 1;
        if (!stop)
            end = at;
    }
    return end;
}

/* 0 if it is not closed. */
static size_t string_length(Text text)
{
    const char quote = text.data[0];
    const size_t quotes = peek(text, 1) == quote && peek(text, 2) == quote ? 3 : 1;
    for (size_t at = quotes; at + quotes <= text.length; at++) {
        if (memcmp(text.data + at, text.data, quotes) == 0)
            return at + quotes;
        if (quotes == 1 && is_one_of(text.data[at], "\r\n"))
            break;
        if (text.data[at] == '\\')
            at++;
    }
    return 0;
}

/* 0 where the "<" is a comparison. */
static size_t iri_length(Text text)
{
    size_t at = 1;
    while ((unsigned char)peek(text, at) > ' ' && !is_one_of(text.data[at], "<>\"{}|^`"))
        at++;
    return peek(text, at) == '>' ? at + 1 : 0;
}

static size_t mark_length(Text text)
{
    const Text two = {text.data, text.length < 2 ? 1 : 2};
    return text_is_one_of(two, WORDS("^^", "&&", "||", "!=", "<=", ">=")) ? 2 : 1;
}

static Token token_at(Text text)
{
    const char first = text.data[0];
    size_t number = number_length(text);
    if (number && text.data[number - 1] == '.')
        number--; /* the full stop ends the triple */
    Token token = {.kind = TOKEN_MARK, .text = {text.data, mark_length(text)}};
    if (number) {
        token = (Token){.kind = TOKEN_NUMBER, .text = {text.data, number}};
    } else if (first == '"' || first == '\'') {
        token = (Token){.kind = TOKEN_STRING, .text = {text.data, string_length(text)}};
    } else if (first == '<' && iri_length(text)) {
        token = (Token){.kind = TOKEN_IRI, .text = {text.data, iri_length(text)}};
    } else if (is_one_of(first, "?$") && is_word_char(peek(text, 1))) {
        token = (Token){.kind = TOKEN_VARIABLE, .text = {text.data, word_end(text, 1, "")}};
    } else if (first == '@') {
        token = (Token){.kind = TOKEN_LANGUAGE, .text = {text.data, word_end(text, 1, "-")}};
    } else if (is_word_char(first) || first == ':') {
        const size_t colon = word_end(text, 0, "-.");
        const bool named = peek(text, colon) == ':' && !(colon && text.data[colon - 1] == '.');
        token.kind = TOKEN_WORD;
        if (named)
            token.kind = first == '_' ? TOKEN_BLANK : TOKEN_NAME;
        token.text.length = named ? local_name_end(text, colon) : word_end(text, 0, "");
    }
    return token;
}

static void advance(QueryLexer *lexer, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (lexer->rest.data[i] == '\n')
            lexer->place.line++;
    lexer->rest = text_from(lexer->rest, length);
}

static void skip_space(QueryLexer *lexer)
{
    for (bool comment = false; lexer->rest.length; advance(lexer, 1)) {
        const char c = lexer->rest.data[0];
        comment = (comment || c == '#') && !is_one_of(c, "\r\n");
        if (!comment && !char_is_space(c))
            break;
    }
}

static char closing_bracket(char opening)
{
    if (opening == '(')
        return ')';
    return opening == '[' ? ']' : '}';
}

/* Reads up to the closing bracket, or to the end of the text if `closing` is NUL. */
static bool read_until(Tokens *tokens, QueryLexer *lexer, char closing, unsigned depth)
{
    const Place start = lexer->place;
    ARRAY(Token) list = {0};
    if (depth > MAX_NESTING)
        return report_error(lexer->context, O2R_BAD_INPUT, start, "brackets are nested more than %d deep",
                            MAX_NESTING);
    for (skip_space(lexer); lexer->rest.length && !(closing && lexer->rest.data[0] == closing);
         skip_space(lexer)) {
        const char first = lexer->rest.data[0];
        Token token = token_at(lexer->rest);
        token.line = (uint32_t)lexer->place.line;
        if (token.text.length == 0)
            return report_error(lexer->context, O2R_BAD_INPUT, lexer->place, "a string is not closed");
        if (is_one_of(first, ")]}"))
            return report_error(lexer->context, O2R_BAD_INPUT, lexer->place, "unexpected \"%c\"", first);
        advance(lexer, token.text.length);
        if (token.kind == TOKEN_VARIABLE)
            token.text = text_from(token.text, 1);
        if (is_one_of(first, "([{")) {
            token.kind = TOKEN_BRACKETS;
            if (!read_until(&token.inner, lexer, closing_bracket(first), depth + 1))
                return false;
        }
        ARRAY_PUSH(lexer->arena, list, token);
    }
    if (closing && lexer->rest.length == 0)
        return report_error(lexer->context, O2R_BAD_INPUT, start, "a bracket lacks its \"%c\"", closing);
    if (closing)
        advance(lexer, 1);
    *tokens = (Tokens){list.items, list.count};
    return true;
}

bool tokens_read(Tokens *tokens, Arena *arena, Context *context, const char *name, Text text)
{
    QueryLexer lexer = {arena, context, {name, 1}, text};
    return read_until(tokens, &lexer, '\0', 0);
}

const Token *tokens_at(Tokens tokens, size_t index)
{
    static const Token end = {.kind = TOKEN_END, .text = TEXT_INIT("the end")};
    return index < tokens.count ? &tokens.items[index] : &end;
}

Tokens tokens_take(Tokens *tokens, size_t count)
{
    const Tokens taken = {tokens->items, count < tokens->count ? count : tokens->count};
    if (taken.count)
        *tokens = (Tokens){tokens->items + taken.count, tokens->count - taken.count};
    return taken;
}

const Token *tokens_next(Tokens *tokens)
{
    return tokens_at(tokens_take(tokens, 1), 0);
}

bool tokens_skip(Tokens *tokens, const char *text)
{
    if (!token_is(tokens_at(*tokens, 0), text))
        return false;
    tokens_take(tokens, 1);
    return true;
}

size_t tokens_find(Tokens tokens, const char *const *texts)
{
    size_t index = 0;
    while (index < tokens.count && !token_is_one_of(&tokens.items[index], texts))
        index++;
    return index;
}

const Token *tokens_find_deep(Tokens tokens, const char *const *texts)
{
    for (size_t i = 0; i < tokens.count; i++) {
        if (token_is_one_of(&tokens.items[i], texts))
            return &tokens.items[i];
        const Token *found = tokens_find_deep(tokens.items[i].inner, texts);
        if (found)
            return found;
    }
    return NULL;
}

bool token_is(const Token *token, const char *text)
{
    return (token->kind == TOKEN_WORD || token->kind == TOKEN_MARK || token->kind == TOKEN_BRACKETS) &&
           text_is_in_any_case(token->text, text);
}

bool token_is_one_of(const Token *token, const char *const *texts)
{
    while (*texts && !token_is(token, *texts))
        texts++;
    return *texts;
}
