/* This file decides whether a visitor's query may be passed on to the endpoint behind the server. */
#include "serve/response.h"

/* Whether the backslash starts an escape of four or eight hexadecimal digits for a character below 0x80. */
static bool is_ascii_escape(const char *backslash)
{
    if (backslash[1] != 'u' && backslash[1] != 'U')
        return false;
    const char *digits = backslash + 2;
    const size_t zeros = backslash[1] == 'u' ? 2 : 6;
    return strspn(digits, "0") >= zeros && digits[zeros] < '8';
}

/* A visitor's query runs in the store with our credentials, so keywords that reach beyond the data are
 * refused. So are escapes of ASCII characters, which could hide such a keyword. */
static bool stays_within_data(const Query *query)
{
    const Token *token = tokens_find_deep(query->body, WORDS("SERVICE", "DEFINE", "OPTION", "\\"));
    if (token)
        return QUERY_ERROR(query, token, "%.*s is not passed on to the store", TEXT_SHOWN(token->text));
    for (const char *c = strchr(query->text.data, '\\'); c; c = strchr(c + 1, '\\')) {
        if (is_ascii_escape(c))
            return QUERY_ERROR(query, query->body.items, "write ASCII characters without \\u");
    }
    return true;
}

/* Virtuoso lets a query call its own functions, which reach files and the network. */
static bool calls_store(const Query *query, Arena *arena, Tokens tokens)
{
    for (size_t i = 0; i < tokens.count; i++) {
        const char *expanded = query_expand(arena, &query->declared, &tokens.items[i]);
        Text name = text_of(expanded ? expanded : "");
        if (!expanded && tokens.items[i].kind == TOKEN_NAME)
            name = tokens.items[i].text;
        if (text_starts_with(name, "bif:") || text_starts_with(name, "sql:") ||
            text_starts_with(name, "http://www.openlinksw.com/schemas/")) {
            QUERY_ERROR(query, &tokens.items[i], "the store's own functions are not passed on");
            return true;
        }
        if (calls_store(query, arena, tokens.items[i].inner))
            return true;
    }
    return false;
}

bool query_may_be_forwarded(const Query *query)
{
    Arena arena = {0};
    const bool is_harmless = stays_within_data(query) && !calls_store(query, &arena, query->body);
    arena_free(&arena);
    return is_harmless;
}
