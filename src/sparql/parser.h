/* Parses SPARQL 1.1 Query. */
#ifndef SPARQL_PARSER_H
#define SPARQL_PARSER_H

#include "sparql/syntax.h"

/* Gives the IRI of a prefix that the query does not declare, or absent text if there is none. */
typedef Text PrefixLookup(const void *user, Text name);

/* `name` is for messages, and `lookup` may be NULL. The tree lives in the arena, and does not point into the
 * text. After an error, which is reported with line, column and what was expected, the result is NULL. */
const Syntax *sparql_parse(Arena *arena, Context *context, const char *name, Text text, PrefixLookup *lookup,
                           const void *user);

#endif
