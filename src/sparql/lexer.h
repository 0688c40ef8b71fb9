/* Splits text into the terminals of SPARQL's grammar. It refuses nothing: a character that starts no terminal
 * is a mark, and the parser decides. */
#ifndef SPARQL_LEXER_H
#define SPARQL_LEXER_H

#include "base/buffer.h"

typedef enum LexemeKind {
    LEXEME_END,
    LEXEME_WORD, /* a keyword, or a built-in function */
    LEXEME_NAME, /* with a prefix */
    LEXEME_IRI,
    LEXEME_VARIABLE,
    LEXEME_BLANK,
    LEXEME_STRING,
    LEXEME_OPEN_STRING, /* lacks its closing quote */
    LEXEME_LANGUAGE,
    LEXEME_INTEGER, /* this and the next two include their sign */
    LEXEME_DECIMAL,
    LEXEME_DOUBLE,
    LEXEME_MARK
} LexemeKind;

typedef struct Lexeme {
    LexemeKind kind;
    uint32_t line;
    Text text; /* as it is written, with quotes, angle brackets and escapes */
} Lexeme;

typedef struct SparqlLexer {
    Text rest;
    uint32_t line;
    const char *no_prefix_before; /* spares searching "a-b-c-d" for a colon again at each word */
} SparqlLexer;

SparqlLexer sparql_lexer_of(Text text);
/* A LEXEME_END at the end of the text, and ever after. */
Lexeme sparql_lexer_next(SparqlLexer *lexer);

/* The length of the escape \uXXXX or \UXXXXXXXX that starts the text, or 0 if none does. An escape must stand
 * for a Unicode character, so half of a surrogate pair is none. */
size_t sparql_decode_escape(unsigned long *code_point, Text text);
/* Whether the grammar allows that character between the angle brackets of an IRI. */
bool sparql_iri_may_hold(unsigned long code_point);

#endif
