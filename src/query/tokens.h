/* SPARQL text is read into a tree of tokens, nested by brackets. The lexer knows no grammar, so that whatever
 * an endpoint understands gets through. */
#ifndef QUERY_TOKENS_H
#define QUERY_TOKENS_H

#include "base/context.h"

typedef enum TokenKind {
    TOKEN_END,
    TOKEN_WORD, /* a keyword, or a built-in function */
    TOKEN_NAME, /* with a prefix */
    TOKEN_IRI,
    TOKEN_VARIABLE, /* its text lacks the "?" */
    TOKEN_BLANK,
    TOKEN_STRING,
    TOKEN_LANGUAGE,
    TOKEN_NUMBER, /* with its sign */
    TOKEN_MARK,
    TOKEN_BRACKETS /* its text is the opening one */
} TokenKind;

typedef struct Tokens {
    const struct Token *items;
    size_t count;
} Tokens;

typedef struct Token {
    TokenKind kind;
    Text text;
    uint32_t line;
    Tokens inner;
} Token;

/* The tokens point into the text. Reports unbalanced brackets and quotes. */
bool tokens_read(Tokens *tokens, Arena *arena, Context *context, const char *name, Text text);

/* A TOKEN_END past the last. */
const Token *tokens_at(Tokens tokens, size_t index);
/* Removes the first few tokens, and returns them. */
Tokens tokens_take(Tokens *tokens, size_t count);
/* The position of the first token that is one of these, or the count. The list ends with NULL. */
size_t tokens_find(Tokens tokens, const char *const *texts);
/* The first of these at any depth, or NULL. */
const Token *tokens_find_deep(Tokens tokens, const char *const *texts);

/* Whether it is that word, in any case, or that mark or opening bracket. */
bool token_is(const Token *token, const char *text);
bool token_is_one_of(const Token *token, const char *const *texts);

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

#endif
