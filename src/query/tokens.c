/* This file nests the lexemes of a query by their brackets, and searches lists of tokens. */
#include "query/tokens.h"

#include "sparql/lexer.h"
#include "sparql/parser.h"

typedef struct TokenReader {
    Arena *arena;
    Context *context;
    const char *name;
    SparqlLexer lexer;
} TokenReader;

static Token token_of(Lexeme lexeme)
{
    static const TokenKind kinds[] = {[LEXEME_END] = TOKEN_END,           [LEXEME_WORD] = TOKEN_WORD,
                                      [LEXEME_NAME] = TOKEN_NAME,         [LEXEME_IRI] = TOKEN_IRI,
                                      [LEXEME_VARIABLE] = TOKEN_VARIABLE, [LEXEME_BLANK] = TOKEN_BLANK,
                                      [LEXEME_STRING] = TOKEN_STRING,     [LEXEME_OPEN_STRING] = TOKEN_STRING,
                                      [LEXEME_LANGUAGE] = TOKEN_LANGUAGE, [LEXEME_INTEGER] = TOKEN_NUMBER,
                                      [LEXEME_DECIMAL] = TOKEN_NUMBER,    [LEXEME_DOUBLE] = TOKEN_NUMBER,
                                      [LEXEME_MARK] = TOKEN_MARK};
    Token token = {.kind = kinds[lexeme.kind], .text = lexeme.text, .line = lexeme.line};
    if (token.kind == TOKEN_VARIABLE)
        token.text = text_from(token.text, strlen("?"));
    return token;
}

static const char *closing_bracket(const Token *opening)
{
    if (text_is(opening->text, "("))
        return ")";
    return text_is(opening->text, "[") ? "]" : "}";
}

/* Reads up to the bracket that closes `opening`, or to the end of the text if that is NULL. */
static bool read_within(Tokens *tokens, TokenReader *reader, const Token *opening, unsigned depth)
{
    ARRAY(Token) list = {0};
    while (!context_failed(reader->context)) {
        const Lexeme lexeme = sparql_lexer_next(&reader->lexer);
        const Place place = {reader->name, lexeme.line};
        Token token = token_of(lexeme);
        if (opening ? token_is(&token, closing_bracket(opening)) : token.kind == TOKEN_END) {
            *tokens = (Tokens){list.items, list.count};
            return true;
        }
        if (opening && token.kind == TOKEN_END)
            return report_error(reader->context, O2R_BAD_INPUT, (Place){reader->name, opening->line},
                                "a bracket lacks its \"%s\"", closing_bracket(opening));
        if (lexeme.kind == LEXEME_OPEN_STRING)
            return report_error(reader->context, O2R_BAD_INPUT, place, "a string is not closed");
        if (token_is_one_of(&token, WORDS(")", "]", "}")))
            return report_error(reader->context, O2R_BAD_INPUT, place, "unexpected \"%.*s\"",
                                TEXT_SHOWN(token.text));
        if (token_is_one_of(&token, WORDS("(", "[", "{"))) {
            token.kind = TOKEN_BRACKETS;
            if (depth == SPARQL_MAX_NESTING)
                return report_error(reader->context, O2R_BAD_INPUT, place,
                                    "brackets are nested more than %d deep", SPARQL_MAX_NESTING);
            if (!read_within(&token.inner, reader, &token, depth + 1))
                return false;
        }
        ARRAY_PUSH(reader->arena, list, token);
    }
    return false;
}

bool tokens_read(Tokens *tokens, Arena *arena, Context *context, const char *name, Text text)
{
    TokenReader reader = {arena, context, name, sparql_lexer_of(text)};
    return read_within(tokens, &reader, NULL, 0);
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
