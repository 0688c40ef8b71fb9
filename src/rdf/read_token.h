/* Splits Turtle and its relatives into tokens, just well enough to see where a statement ends. */
#ifndef RDF_READ_TOKEN_H
#define RDF_READ_TOKEN_H

#include "base/text.h"

typedef enum TurtleTokenKind {
    TOKEN_SPACE, /* or a comment */
    TOKEN_IRI,
    TOKEN_STRING,
    TOKEN_WORD, /* a name, number, keyword, language tag or "^^" */
    TOKEN_DOT,
    TOKEN_GRAPH_START,
    TOKEN_GRAPH_END,
    TOKEN_OTHER
} TurtleTokenKind;

typedef struct TurtleToken {
    TurtleTokenKind kind;
    Text text;
    bool may_go_on; /* more text could make it another token */
} TurtleToken;

/* The token that starts a text that is not empty. Wrong syntax is left for the parser to find. */
TurtleToken token_first(Text text);
/* Ignores case. */
bool token_is_keyword(const TurtleToken *token, const char *keyword);
/* The prefix's name may follow "@prefix" without a space, and is then part of the token. */
bool token_is_at_prefix(const TurtleToken *token);

#define NUL_LIMIT "the character U+0000, which RDF allows, but which is the one character that cannot be read"

/* A message if a string or IRI has an escape that raptor2 would misread, else NULL. It would cut the text off
 * at U+0000, and make bytes that are no UTF-8 of a surrogate. */
const char *token_escape_fault(const TurtleToken *token);

#endif
