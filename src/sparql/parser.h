/* Parses SPARQL 1.1 Query. */
#ifndef SPARQL_PARSER_H
#define SPARQL_PARSER_H

#include "sparql/syntax.h"

/* A query that passes one of these limits is refused. They bound the recursion of parser and evaluator. */
enum {
    SPARQL_MAX_NESTING = 100,          /* of brackets of any kind */
    SPARQL_MAX_EXPRESSION_DEPTH = 500, /* "1 + 2 + 3" is two calls deep; "&&", "||" and IN are flat */
    SPARQL_MAX_ELEMENTS = 2000,     /* of all groups, with further steps of paths and conditions of HAVING */
    SPARQL_MAX_VARIABLES = 10000,   /* with the hidden ones */
    SPARQL_MAX_PREFIX_LENGTH = 2048 /* in bytes, of the IRI of PREFIX or BASE, which each use copies */
};

/* Gives the IRI of a prefix that the query does not declare, or absent text if there is none. */
typedef Text PrefixLookup(const void *user, Text name);

/* `name` is for messages, and `lookup` may be NULL. The tree lives in the arena, and does not point into the
 * text. After an error, which is reported with line, column and what was expected, the result is NULL. */
const Syntax *sparql_parse(Arena *arena, Context *context, const char *name, Text text, PrefixLookup *lookup,
                           const void *user);

/* As sparql_parse, for a query that an endpoint will answer, and that may call functions that we lack. */
const Syntax *sparql_parse_for_endpoint(Arena *arena, Context *context, const char *name, Text text,
                                        PrefixLookup *lookup, const void *user);

/* Gives a function of the caller's own, which must live as long as the tree, or NULL. */
typedef const struct Function *FunctionLookup(void *user, Text iri);

/* As sparql_parse, for a query that declares its prefixes and may call such functions. */
const Syntax *sparql_parse_with_functions(Arena *arena, Context *context, const char *name, Text text,
                                          FunctionLookup *lookup, void *user);

#endif
