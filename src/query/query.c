/* This file reads a query from a file, from its text or by the name of a ready one, and parses just enough
 * of it to know its prefixes and its kind. */
#include "query/query.h"

#include "base/encoding.h"
#include "base/memory.h"
#include "io/path.h"
#include "io/source.h"
#include "io/text_input.h"
#include "query/ready.h"
#include "sparql/parser.h"

#include <strings.h>

enum {
    MAX_QUERY_SIZE = 16 << 20
};

static Text without_angles(Text iri)
{
    return (Text){iri.data + 1, iri.length - 2};
}

static bool read_prologue(Query *query)
{
    Tokens *rest = &query->body;
    for (;;) {
        const Token *first = tokens_at(*rest, 0), *second = tokens_at(*rest, 1), *third = tokens_at(*rest, 2);
        if (token_is(first, "BASE") && second->kind == TOKEN_IRI) {
            tokens_take(rest, 2);
        } else if (token_is(first, "PREFIX")) {
            if (second->kind != TOKEN_NAME || !text_ends_with(second->text, ":") || third->kind != TOKEN_IRI)
                return QUERY_ERROR(query, first, "expected PREFIX name: <IRI>");
            prefixes_add(&query->declared, &query->arena, (Text){second->text.data, second->text.length - 1},
                         without_angles(third->text));
            tokens_take(rest, 3);
        } else {
            return true;
        }
    }
}

static Text prefix_of(const Token *name)
{
    return (Text){name->text.data, text_find(name->text, ":")};
}

/* Which prefixes the data gives is not known yet, so all are taken. */
static Text any_prefix(const void *usual, Text name)
{
    const Prefix *prefix = prefixes_find(usual, name);
    return prefix ? prefix->iri : TEXT(UNDECLARED_NAMESPACE);
}

/* Only the data can tell whether such a function exists. */
static bool may_call_by_data_prefix(Tokens tokens, const Prefixes *known)
{
    for (size_t i = 0; i < tokens.count; i++) {
        const Token *token = &tokens.items[i];
        const bool is_call = token->kind == TOKEN_NAME && token_is(tokens_at(tokens, i + 1), "(");
        if ((is_call && !prefixes_find(known, prefix_of(token))) ||
            may_call_by_data_prefix(token->inner, known))
            return true;
    }
    return false;
}

/* False if the query is wrong whatever the data is. */
static bool check_syntax(const Query *query)
{
    Arena arena = {0};
    Prefixes usual = {0};
    prefixes_add_usual(&usual, &arena);
    const Prefixes known = query_prefixes(&arena, query, &usual);
    const bool may_be_right =
        may_call_by_data_prefix(query->body, &known) ||
        sparql_parse(&arena, query->context, query->name, query->text, any_prefix, &usual);
    arena_free(&arena);
    return may_be_right;
}

o2r_status o2r_query_check_for_files(const o2r_query *query)
{
    check_syntax(query);
    return context_end_call(query->context);
}

static bool read_kind(Query *query)
{
    const Token *form = tokens_at(query->body, 0);
    const Token *update = tokens_find_deep(
        query->body, WORDS("INSERT", "DELETE", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY"));
    if (update)
        return QUERY_ERROR(query, update, "%.*s is an update, and queries only read",
                           TEXT_SHOWN(update->text));
    if (!token_is_one_of(form, WORDS("SELECT", "ASK", "CONSTRUCT", "DESCRIBE")))
        return check_syntax(query) &&
               QUERY_ERROR(query, form, "expected SELECT, ASK, CONSTRUCT or DESCRIBE, not %.*s",
                           TEXT_SHOWN(form->text));
    if (token_is(form, "SELECT"))
        query->kind = ANSWER_TABLE;
    else if (token_is(form, "ASK"))
        query->kind = ANSWER_BOOLEAN;
    else
        query->kind = ANSWER_GRAPH;
    return true;
}

static void keep_diagnostic(void *bytes, const Diagnostic *diagnostic)
{
    diagnostic_pack(bytes, diagnostic);
}

/* An endpoint may know more than SPARQL 1.1, so only the outline of a query is read here. If even that is
 * wrong, the parser can say better where and why. */
static bool read_outline(Query *query)
{
    Context *context = query->context;
    Buffer error = {0};
    query->context = context_new_child(context, keep_diagnostic, &error);
    const bool is_read = tokens_read(&query->body, &query->arena, query->context, query->name, query->text) &&
                         read_prologue(query);
    o2r_context_free(query->context);
    query->context = context;
    if (!is_read && check_syntax(query))
        diagnostic_replay(context, buffer_text(&error));
    buffer_free(&error);
    return is_read && read_kind(query);
}

Query *query_parse(Context *context, const char *name, Text text)
{
    Query *query = memory_zeroed(1, sizeof *query);
    query->context = context;
    query->name = arena_string(&query->arena, name);
    query->text = arena_text(&query->arena, text);
    if (encoding_utf8_length(text) < text.length || strlen(query->text.data) < text.length)
        report_error(context, O2R_BAD_INPUT, (Place){name, 0}, "a query must be text in UTF-8");
    else if (read_outline(query))
        return query;
    o2r_query_free(query);
    return NULL;
}

void o2r_query_free(o2r_query *query)
{
    if (!query)
        return;
    o2r_query_free(query->for_endpoint);
    arena_free(&query->arena);
    memory_free(query);
}

bool query_is_ready(const Query *query)
{
    Arena arena = {0};
    const ReadyQueries ready = ready_queries(&arena);
    bool is_ready = false;
    for (size_t i = 0; i < ready.count && !is_ready; i++)
        is_ready = text_equal(ready.items[i].text, query->text) ||
                   text_equal(ready.items[i].endpoint_text, query->text);
    arena_free(&arena);
    return is_ready;
}

Prefixes query_prefixes(Arena *arena, const Query *query, const Prefixes *given)
{
    Prefixes all = {0};
    for (size_t i = 0; i < given->count; i++)
        ARRAY_PUSH(arena, all, given->items[i]);
    for (size_t i = 0; i < query->declared.count; i++)
        ARRAY_PUSH(arena, all, query->declared.items[i]);
    return all;
}

static bool uses_prefix(Tokens tokens, const char *name)
{
    for (size_t i = 0; i < tokens.count; i++) {
        const Token *token = &tokens.items[i];
        if (token->kind == TOKEN_NAME ? text_is(prefix_of(token), name) : uses_prefix(token->inner, name))
            return true;
    }
    return false;
}

bool query_needs_prefix(const Query *query, const char *name)
{
    return !prefixes_find(&query->declared, text_of(name)) && uses_prefix(query->body, name);
}

const char *query_expand(Arena *arena, const Prefixes *prefixes, const Token *token)
{
    if (token->kind == TOKEN_IRI)
        return arena_text(arena, without_angles(token->text)).data;
    const Prefix *prefix = token->kind == TOKEN_NAME ? prefixes_find(prefixes, prefix_of(token)) : NULL;
    if (!prefix)
        return NULL;
    char *iri = arena_zeroed(arena, prefix->iri.length + token->text.length);
    char *end = mempcpy(iri, prefix->iri.data, prefix->iri.length);
    for (size_t i = strlen(prefix->name) + 1; i < token->text.length; i++)
        if (token->text.data[i] != '\\')
            *end++ = token->text.data[i];
    return iri;
}

static bool uses_namespace(Arena *arena, const Prefixes *prefixes, Tokens tokens, const char *start)
{
    for (size_t i = 0; i < tokens.count; i++)
        if (text_starts_with(text_of(query_expand(arena, prefixes, &tokens.items[i])), start) ||
            uses_namespace(arena, prefixes, tokens.items[i].inner, start))
            return true;
    return false;
}

bool query_uses_namespace(const Query *query, const Prefixes *given, const char *start)
{
    Arena arena = {0};
    const Prefixes prefixes = query_prefixes(&arena, query, given);
    const bool uses = uses_namespace(&arena, &prefixes, query->body, start);
    arena_free(&arena);
    return uses;
}

/* The path may be the query's text itself, a file, or the name of a ready query. A file that exists wins. */
static Input *open_query(const ReadyQuery **ready, Arena *arena, Context *context, const char *path)
{
    if ((strchr(path, '{') || strncasecmp(path, "DESCRIBE ", strlen("DESCRIBE ")) == 0) &&
        !source_exists(context, path))
        return input_open_text(context, "query", text_of(path));
    if (string_is(path, "-") || (source_exists(context, path) && !path_is_folder(path)) || strchr(path, '/'))
        return input_open(context, path);
    *ready = ready_query_find(arena, path);
    if (!*ready)
        report_error(context, O2R_IO_ERROR, (Place){path, 0},
                     "there is no such file, and no ready query of that name; \"query --list\" shows those");
    return *ready ? input_open_text(context, path, (*ready)->text) : NULL;
}

o2r_status o2r_query_read(o2r_query **query, o2r_context *context, const char *path)
{
    Arena arena = {0};
    Buffer text = {0};
    const ReadyQuery *ready = NULL;
    TextInput reader = {.context = context, .input = open_query(&ready, &arena, context, path)};
    while (reader.input && text_input_read(&text, &reader)) {
        if (text.length > MAX_QUERY_SIZE) {
            report_error(context, O2R_BAD_INPUT, (Place){path, 0}, "a query may have %d MB",
                         MAX_QUERY_SIZE >> 20);
            break;
        }
    }
    *query =
        context_failed(context) ? NULL : query_parse(context, input_name(reader.input), buffer_text(&text));
    if (*query && ready && ready->endpoint_text.length < ready->text.length)
        (*query)->for_endpoint = query_parse(context, path, ready->endpoint_text);
    text_input_free(&reader);
    input_close(reader.input);
    buffer_free(&text);
    arena_free(&arena);
    return context_end_call(context);
}

o2r_status o2r_query_parse(o2r_query **query, o2r_context *context, const char *text)
{
    *query = query_parse(context, "query", text_of(text));
    return context_end_call(context);
}
