/* The lexer gives the words, numbers and signs of an INTERLIS model, each with the comments in front of
 * it. */
#ifndef SCHEMA_INTERLIS_LEXER_H
#define SCHEMA_INTERLIS_LEXER_H

#include "base/arena.h"

#include <stdint.h>

typedef enum IliTokenKind {
    ILI_END,
    ILI_WORD,
    ILI_NUMBER, /* without a sign */
    ILI_STRING, /* with its quotes */
    ILI_EXPLANATION,
    ILI_SYMBOL,
    ILI_FAULT /* its text says what is wrong */
} IliTokenKind;

typedef struct IliToken {
    IliTokenKind kind;
    uint32_t line;
    uint32_t column;
    Text text;
    Text documentation; /* the inside of the documentation comment in front of it */
    Text meta;          /* from the first "!!@" in front of it, up to the token */
} IliToken;

typedef struct IliLexer {
    Text rest;
    uint32_t line;
    uint32_t column;
} IliLexer;

static inline IliLexer ili_lexer(Text source)
{
    return (IliLexer){source, 1, 1};
}

/* After a fault there is only the end. */
IliToken ili_next_token(IliLexer *lexer);

/* What a string token means. */
const char *ili_string_value(Arena *arena, const IliToken *token);
/* The documentation comment without its stars and indentation, or NULL. */
const char *ili_documentation(Arena *arena, const IliToken *token);
/* The value of a meta-attribute, as in "!!@ name=value; other="text"", or NULL. */
const char *ili_meta_attribute(Arena *arena, const IliToken *token, const char *name);

#endif
