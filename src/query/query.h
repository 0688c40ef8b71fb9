/* A query is kept as it was written, with its tokens and its own prefixes. */
#ifndef QUERY_QUERY_H
#define QUERY_QUERY_H

#include "query/answer.h"
#include "query/tokens.h"

#include <okstra2rdf/query.h>

/* What a prefix stands for while only the data or a store can tell. */
#define UNDECLARED_NAMESPACE "urn:okstra2rdf:undeclared:"

typedef struct o2r_query {
    Context *context;
    Arena arena;
    const char *name;
    Text text;
    Prefixes declared; /* by the query itself */
    Tokens body;       /* from SELECT, ASK, CONSTRUCT or DESCRIBE on */
    AnswerKind kind;
    struct o2r_query *for_endpoint; /* of a ready query that an endpoint gets in another form, else NULL */
} Query;

/* Copies the name and the text. Reports and returns NULL for what is no query, updates among it. */
Query *query_parse(Context *context, const char *name, Text text);
/* Reports an error at the token's line, and returns false. */
#define QUERY_ERROR(query, token, ...)                                                                       \
    report_error((query)->context, O2R_BAD_INPUT, (Place){(query)->name, (token)->line}, __VA_ARGS__)

/* Whether it is a ready query, unchanged. */
bool query_is_ready(const Query *query);
/* The given prefixes, and then the query's own. */
Prefixes query_prefixes(Arena *arena, const Query *query, const Prefixes *given);
/* Whether the query uses the prefix without declaring it. */
bool query_needs_prefix(const Query *query, const char *name);
/* Whether it has an IRI with that start, written whole or with a prefix of its own or a given one. */
bool query_uses_namespace(const Query *query, const Prefixes *given, const char *start);
/* The IRI that a TOKEN_NAME or TOKEN_IRI stands for. NULL for other tokens and for an unknown prefix. */
const char *query_expand(Arena *arena, const Prefixes *prefixes, const Token *token);

#endif
