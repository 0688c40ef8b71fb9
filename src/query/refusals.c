/* This file refuses, with a reason, the queries that the built-in engine cannot answer correctly. */
#include "base/memory.h"
#include "query/repair.h"

#define ENDPOINT "load the data into a store and use --endpoint"

static const struct {
    const char *word;
    const char *way_out;
} keywords[] = {
    {"EXISTS", "use OPTIONAL with BOUND, or " ENDPOINT},
    {"MINUS", "use OPTIONAL with !BOUND, or " ENDPOINT},
    {"REPLACE", "use STRBEFORE, STRAFTER or SUBSTR, or " ENDPOINT},
    {"FROM", "the files that are given are the data; for named graphs, " ENDPOINT},
    {"GRAPH", "all files form one graph; for named graphs, " ENDPOINT},
    {"SERVICE", "it never uses the network; " ENDPOINT},
};

static const char *const casts[] = {"string",  "double", "float",    "decimal", "integer",
                                    "boolean", "date",   "dateTime", NULL};

/* The words of SPARQL 1.1 that may stand before a round bracket. */
static const char *const callable[] = {"a",
                                       "true",
                                       "false",
                                       "SELECT",
                                       "DISTINCT",
                                       "REDUCED",
                                       "FILTER",
                                       "BIND",
                                       "VALUES",
                                       "BY",
                                       "HAVING",
                                       "ASC",
                                       "DESC",
                                       "IN",
                                       "COUNT",
                                       "SUM",
                                       "AVG",
                                       "MIN",
                                       "MAX",
                                       "SAMPLE",
                                       "GROUP_CONCAT",
                                       "STR",
                                       "LANG",
                                       "LANGMATCHES",
                                       "DATATYPE",
                                       "BOUND",
                                       "IRI",
                                       "URI",
                                       "BNODE",
                                       "RAND",
                                       "ABS",
                                       "CEIL",
                                       "FLOOR",
                                       "ROUND",
                                       "CONCAT",
                                       "SUBSTR",
                                       "STRLEN",
                                       "UCASE",
                                       "LCASE",
                                       "ENCODE_FOR_URI",
                                       "CONTAINS",
                                       "STRSTARTS",
                                       "STRENDS",
                                       "STRBEFORE",
                                       "STRAFTER",
                                       "YEAR",
                                       "MONTH",
                                       "DAY",
                                       "HOURS",
                                       "MINUTES",
                                       "SECONDS",
                                       "TIMEZONE",
                                       "TZ",
                                       "NOW",
                                       "UUID",
                                       "STRUUID",
                                       "MD5",
                                       "SHA1",
                                       "SHA256",
                                       "SHA384",
                                       "SHA512",
                                       "COALESCE",
                                       "IF",
                                       "STRLANG",
                                       "STRDT",
                                       "sameTerm",
                                       "isIRI",
                                       "isURI",
                                       "isBlank",
                                       "isLiteral",
                                       "isNumeric",
                                       "REGEX",
                                       NULL};

static bool refuse(const Query *query, const Token *token, const char *what, const char *way_out)
{
    return QUERY_ERROR(query, token, "the built-in engine cannot do %s%.*s: %s", what,
                       TEXT_SHOWN(token->text), way_out);
}

typedef struct Check {
    const Query *query;
    Prefixes prefixes;
    Arena arena;
    Map bound;                 /* the variables that something gives a value */
    ARRAY(const Token *) used; /* variables in all other places */
} Check;

static bool is_iri(const Token *token)
{
    return token->kind == TOKEN_NAME || token->kind == TOKEN_IRI;
}

static bool check_function(Check *check, const Token *name, bool is_call)
{
    const Text iri = text_of(query_expand(&check->arena, &check->prefixes, name));
    if (text_starts_with(iri, "http://www.opengis.net/def/function/") && is_call)
        return refuse(check->query, name, "the function ",
                      "derive the relations with \"okstra2rdf link spatial\" or \"link nearest\", or use a "
                      "GeoSPARQL store with --endpoint");
    if (text_starts_with(iri, prefix_xsd.iri.data) &&
        text_is_one_of(text_from(iri, prefix_xsd.iri.length), casts))
        return true;
    return !is_call || refuse(check->query, name, "the function ", ENDPOINT);
}

/* In a pattern, operators can belong to nothing but a path. */
static bool is_path(const Token *token, const Token *before)
{
    return token_is_one_of(token, WORDS("/", "|", "^", "!", "+", "?")) ||
           (token_is(token, "*") && !token_is_one_of(before, WORDS("SELECT", "DISTINCT", "REDUCED")));
}

/* rasqal would end the string there. */
static bool has_null(Text string)
{
    for (size_t i = 0; i < string.length; i += string.data[i] == '\\' ? 2 : 1)
        if (text_starts_with(text_from(string, i), "\\u0000") ||
            text_starts_with(text_from(string, i), "\\U00000000"))
            return true;
    return false;
}

static bool check_tokens(Check *check, Tokens tokens, bool in_pattern)
{
    for (size_t i = 0; i < tokens.count; i++) {
        const Token *token = &tokens.items[i], *before = tokens_at(tokens, i - 1);
        for (size_t k = 0; k < COUNT_OF(keywords); k++)
            if (token_is(token, keywords[k].word))
                return refuse(check->query, token, "", keywords[k].way_out);
        if (token->kind == TOKEN_STRING && has_null(token->text))
            return refuse(check->query, token, "the character U+0000 in ", ENDPOINT);
        if (in_pattern && is_path(token, before))
            return QUERY_ERROR(
                check->query, token,
                "the built-in engine cannot do property paths (\"%.*s\"): write the steps out, "
                "derive links with \"okstra2rdf link network\", or " ENDPOINT,
                TEXT_SHOWN(token->text));
        const bool is_call =
            token_is(tokens_at(tokens, i + 1), "(") && (!in_pattern || token_is(before, "FILTER"));
        if (is_iri(token) && !check_function(check, token, is_call))
            return false;
        if (token->kind == TOKEN_WORD && is_call && !token_is_one_of(token, callable))
            return refuse(check->query, token, "the function ", "check its spelling, or " ENDPOINT);
        if (token->kind == TOKEN_VARIABLE && (in_pattern || token_is_one_of(before, WORDS("AS", "VALUES"))))
            map_add(&check->bound, token->text);
        else if (token->kind == TOKEN_VARIABLE)
            ARRAY_PUSH(&check->arena, check->used, token);
        const bool is_expression = !in_pattern || (before->kind == TOKEN_WORD && !token_is(before, "a")) ||
                                   (token_is(tokens_at(tokens, i - 2), "FILTER") && is_iri(before));
        const bool inner_pattern = token_is(token, "{") ? !token_is(tokens_at(token->inner, 0), "SELECT")
                                                        : !is_expression || token_is(before, "VALUES");
        if (!check_tokens(check, token->inner, inner_pattern))
            return false;
    }
    return true;
}

static bool check_query(const Query *query, bool warns)
{
    Check check = {.query = query};
    Prefixes usual = {0};
    prefixes_add_usual(&usual, &check.arena);
    check.prefixes = query_prefixes(&check.arena, query, &usual);
    const bool accepted = check_tokens(&check, query->body, false);
    for (size_t i = 0; accepted && warns && i < check.used.count; i++)
        if (map_add(&check.bound, check.used.items[i]->text))
            report_warning(query->context, (Place){query->name, check.used.items[i]->line},
                           "nothing gives ?%.*s a value; is it misspelt?",
                           TEXT_SHOWN(check.used.items[i]->text));
    map_free(&check.bound);
    arena_free(&check.arena);
    return accepted;
}

bool repair_accepts(const Query *query)
{
    return check_query(query, true);
}

o2r_status o2r_query_check_for_files(const o2r_query *query)
{
    check_query(query, false);
    return context_end_call(query->context);
}
