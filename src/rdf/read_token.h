/* Just enough of the lexical rules of Turtle and its relatives to see where a statement ends. */
#ifndef RDF_READ_TOKEN_H
#define RDF_READ_TOKEN_H

#include "base/text.h"

typedef enum TokenKind {
    TOKEN_SPACE, /* or a comment */
    TOKEN_IRI,
    TOKEN_STRING,
    TOKEN_WORD, /* a name, number, keyword, language tag or "^^" */
    TOKEN_DOT,
    TOKEN_GRAPH_START,
    TOKEN_GRAPH_END,
    TOKEN_OTHER
} TokenKind;

typedef struct Token {
    TokenKind kind;
    Text text;
    bool may_go_on; /* more text could make it another token */
} Token;

/* The token that starts a text that is not empty. Wrong syntax is left for the parser to find. */
Token token_first(Text text);
/* Ignores case. */
bool token_is_keyword(const Token *token, const char *keyword);

#endif
