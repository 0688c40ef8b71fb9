/* This file sends queries to a SPARQL endpoint, with the prefixes that they use but do not declare. */
#include "query/endpoint.h"

#include <stdlib.h>

enum {
    RETRIES = 3
};

static bool receive(void *body, Text bytes)
{
    buffer_add_text(body, bytes);
    return true;
}

/* Virtuoso answers 200 with a part of the rows where it meets its limits. */
static bool note_limits(EndpointExchange *exchange)
{
    const char *row_limit = http_header(exchange->client, "X-SPARQL-MaxRows");
    exchange->row_limit = row_limit ? strtoull(row_limit, NULL, 10) : 0;
    return !string_is(http_header(exchange->client, "X-SQL-State"), "S1TAT") ||
           report_error(exchange->data->context, O2R_IO_ERROR, (Place){exchange->data->name, 0},
                        "the store ran out of time, and gave only a part of the answer");
}

bool exchange_send(EndpointExchange *exchange, AnswerKind kind, const char *text, bool may_be_refused)
{
    exchange->body.length = 0;
    Buffer form = {0};
    http_add_parameter(&form, "query",
                       text_of(arena_printf(exchange->arena, "%s%s", exchange->prologue, text)));
    buffer_add_string(&form, exchange->parameters);
    const char *url = exchange->data->endpoint;
    /* This is QLever's parameter, and QLever refuses a form that is posted to a URL with parameters. */
    if (strstr(url, "access-token="))
        url = http_move_parameters(&form, exchange->arena, url);
    const HttpRequest request = {
        .action = "run the query",
        .url = url,
        .content_type = "application/x-www-form-urlencoded",
        .body = buffer_text(&form),
        .accept = kind == ANSWER_GRAPH ? "text/turtle, application/n-triples;q=0.9, application/rdf+xml;q=0.8"
                                       : "application/sparql-results+xml",
        .receive = receive,
        .user = &exchange->body,
        .retries = RETRIES,
    };
    const bool answered = http_try(exchange->client, &request);
    const long status = http_status(exchange->client);
    if (!answered && !(may_be_refused && (status == 400 || status == 500 || status == 501)))
        http_report(exchange->client, &request);
    buffer_free(&form);
    return answered && note_limits(exchange);
}

bool exchange_ask(Answer *answer, EndpointExchange *exchange, AnswerKind kind, const char *text,
                  bool may_be_refused)
{
    return exchange_send(exchange, kind, text, may_be_refused) &&
           endpoint_read_answer(answer, exchange->arena, exchange->data, kind, buffer_text(&exchange->body));
}

const char *endpoint_prologue(Arena *arena, const Snapshot *data, const Query *query, const char *separator)
{
    const Prefixes *prefixes = &data->prefixes;
    const char *prologue = "";
    for (size_t i = 0; i < prefixes->count; i++)
        if (query_needs_prefix(query, prefixes->items[i]->name))
            prologue = arena_printf(arena, "%sPREFIX %s: <%s>%s", prologue, prefixes->items[i]->name,
                                    prefixes->items[i]->iri.data, separator);
    return prologue;
}

bool endpoint_answer(Answer *answer, Arena *arena, Snapshot *data, const Query *query,
                     const QuerySettings *settings)
{
    Context *context = data->context;
    if (query_needs_prefix(query, OKSTRA_PREFIX) && !prefixes_find(&data->prefixes, TEXT(OKSTRA_PREFIX)))
        return report_error(context, O2R_BAD_INPUT, (Place){query->name, 0},
                            "the endpoint has no OKSTRA data to take the prefix okstra: from; "
                            "declare it, or give --namespace");
    HttpClient *client = data->is_foreign ? http_client_new_anonymous(context, data->endpoint)
                                          : http_client_new(context, data->endpoint);
    EndpointExchange exchange = {data, arena, client, "", "", .row_limit = 0};
    if (exchange.client && exchange_choose_view(&exchange, query, settings)) {
        /* The declarations go on the first line, so that the store's line numbers are the query's. */
        exchange.prologue = endpoint_prologue(arena, data, query, " ");
        if (exchange_ask(answer, &exchange, query->kind, query->text.data, false))
            exchange_complete(answer, &exchange, query);
    }
    http_client_free(exchange.client);
    buffer_free(&exchange.body);
    return !context_failed(context);
}

bool endpoint_find_version(Snapshot *data)
{
    /* The classes of objects, since an ontology of another version may be there too. */
    static const char text[] =
        "SELECT DISTINCT ?class { ?s a ?class FILTER(STRSTARTS(STR(?class), '" OKSTRA_NAMESPACES
        "') && !STRSTARTS(STR(?s), '" OKSTRA_NAMESPACES "')) }";
    if (!data->endpoint || prefixes_find(&data->prefixes, TEXT(OKSTRA_PREFIX)))
        return !context_failed(data->context);
    Arena arena = {0};
    Answer answer = {0};
    Query *query = query_parse(data->context, "query", TEXT(text));
    if (query && endpoint_answer(&answer, &arena, data, query, &(QuerySettings){0}))
        for (size_t i = 0; i < answer.rows.count; i++)
            snapshot_note_version(data, answer.rows.items[i][0] ? answer.rows.items[i][0]->text : NO_TEXT);
    o2r_query_free(query);
    arena_free(&arena);
    return !context_failed(data->context);
}
