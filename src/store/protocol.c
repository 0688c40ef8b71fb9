#include "store/protocol.h"

#include "base/input.h"
#include "base/iri.h"
#include "base/output.h"
#include "base/spill.h"

#include <stdlib.h>
#include <unistd.h>

#define UPDATE_TYPE "application/sparql-update; charset=utf-8"
#define FORM_TYPE "application/x-www-form-urlencoded"
#define ANSWER_NAME "the store's answer"

bool store_open(Store *store, Context *context, const Target *target)
{
    *store = (Store){context, target, http_client_new(context, target->options.store_url),
                     .batch_size = target->options.batch_size};
    return store->client;
}

void store_close(Store *store)
{
    http_client_free(store->client);
    buffer_free(&store->url);
    buffer_free(&store->body);
}

static HttpRequest request_of(Store *store, const char *action, const char *url, const char *content_type)
{
    const o2r_load_options *options = &store->target->options;
    return (HttpRequest){action,
                         url,
                         content_type,
                         buffer_text(&store->body),
                         .time_limit = options->time_limit,
                         .retries = options->attempts - 1};
}

static const char *graph_url(Store *store, const char *graph)
{
    const char *url = store->target->options.store_url;
    store->url.length = 0;
    buffer_add(&store->url, url, strcspn(url, "#"));
    if (!strchr(buffer_text(&store->url).data, '?'))
        buffer_add_char(&store->url, '?');
    http_add_parameter(&store->url, "graph", text_of(graph));
    return buffer_text(&store->url).data;
}

bool store_takes(const Store *store, size_t bytes, size_t lines)
{
    const size_t max_lines = store->target->options.use_update ? store->target->kind->max_update_lines : 0;
    return bytes <= store->batch_size && (!max_lines || lines <= max_lines);
}

/* Blank nodes that are too many for one update can only take the other way. */
static bool goes_by_update(const Target *target, const Post *post)
{
    const size_t limit = post->has_blanks ? target->kind->max_update_lines : 0;
    return target->options.use_update && (!limit || lines_count(post->lines) <= limit);
}

static HttpRequest post_request(Store *store, const Post *post)
{
    const Target *target = store->target;
    Buffer *body = &store->body;
    body->length = 0;
    if (!goes_by_update(target, post)) {
        /* Virtuoso goes by the content, and takes a long first line for plain text. */
        buffer_printf(body, "@prefix rdf: <%s> .\n", prefix_rdf.iri.data);
        buffer_add_text(body, post->lines);
        return request_of(store, "upload", graph_url(store, post->graph), "text/turtle");
    }
    const bool as_template = post->has_blanks && target->kind->no_blanks_in_data;
    buffer_printf(body, "INSERT %s{ GRAPH <%s> {\n", as_template ? "" : "DATA ", post->graph);
    buffer_add_text(body, post->lines);
    buffer_add_string(body, as_template ? "} } WHERE {}" : "} }");
    return request_of(store, "upload", target->options.update_url, UPDATE_TYPE);
}

Posted store_post(Store *store, const Post *post)
{
    HttpRequest request = post_request(store, post);
    request.once = post->has_blanks;
    if (http_try(store->client, &request))
        return POSTED;
    const long status = http_status(store->client);
    if (status == 413 && post->divisible) {
        store->batch_size = post->lines.length / 2;
        report(store->context, O2R_NOTE, NOWHERE, "the store refuses %zu bytes at once; sending half as many",
               request.body.length);
        return POST_SMALLER;
    }
    if (post->may_be_unknown && (status < 300 || status == 502 || status == 504) &&
        !context_failed(store->context))
        return POST_UNKNOWN;
    if (status == 413)
        request.action = post->has_blanks ? "upload blank nodes that must stay in one request"
                                          : "upload even a single triple";
    http_report(store->client, &request);
    return POST_FAILED;
}

bool store_update(Store *store, const char *action, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    store->body.length = 0;
    buffer_vprintf(&store->body, format, arguments);
    va_end(arguments);
    const HttpRequest request = request_of(store, action, store->target->options.update_url, UPDATE_TYPE);
    return http_send(store->client, &request);
}

/* Frees the query. */
static HttpRequest query_request(Store *store, const char *action, Buffer *query)
{
    store->body.length = 0;
    http_add_parameter(&store->body, "query", buffer_text(query));
    buffer_free(query);
    return request_of(store, action, store->target->options.query_url, FORM_TYPE);
}

static bool parse_count(uint64_t *count, Text csv)
{
    const Text header = text_trim(lines_next(&csv));
    const char *digits = csv.data + (*csv.data == '"');
    char *end = NULL;
    *count = strtoull(digits, &end, 10);
    return (text_is(header, "n") || text_is(header, "\"n\"")) && char_is_digit(*digits) &&
           end[strspn(end, "\"\r\n")] == '\0';
}

bool store_count(uint64_t *count, Store *store, const char *format, ...)
{
    Buffer query = {0};
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&query, format, arguments);
    va_end(arguments);
    HttpRequest request = query_request(store, "ask what the store holds", &query);
    request.accept = "text/csv";
    if (!http_send(store->client, &request))
        return false;
    if (parse_count(count, http_body(store->client)))
        return true;
    Arena arena = {0};
    report_error(store->context, O2R_IO_ERROR, (Place){iri_without_secrets(&arena, request.url), 0},
                 "cannot %s: the answer is no count; name the SPARQL endpoint with --endpoint",
                 request.action);
    arena_free(&arena);
    return false;
}

typedef struct Answer {
    Context *context;
    int file;
} Answer;

static bool keep_answer(void *user, Text bytes)
{
    const Answer *answer = user;
    return write_fully(answer->file, bytes) || report_temporary_failure(answer->context);
}

/* The file stands in for a pipe of that name, so that messages make sense. */
static void parse_answer(Answer answer, StatementHandler *handler, void *user)
{
    Pipe *pipe = context_add_pipe(answer.context, ANSWER_NAME);
    pipe->copy = answer.file;
    Input *input = input_open(answer.context, ANSWER_NAME);
    Sink *sink = rdf_handler_sink(answer.context, handler, user);
    if (input && input_head(input).length)
        rdf_read(sink, input);
    o2r_sink_free(sink);
    input_close(input);
    pipe->copy = -1;
}

static HttpRequest read_request(Store *store, const char *graph, bool blanks_only)
{
    if (!blanks_only || !store->target->options.query_url)
        return request_of(store, "read the graph back", graph_url(store, graph), NULL);
    Buffer query = {0};
    buffer_printf(
        &query, "CONSTRUCT { ?s ?p ?o } WHERE { GRAPH <%s> { ?s ?p ?o } FILTER(isBlank(?s) || isBlank(?o)) }",
        graph);
    return query_request(store, "ask for the graph's blank nodes", &query);
}

bool store_read(Store *store, const char *graph, bool blanks_only, StatementHandler *handler, void *user)
{
    Answer answer = {store->context, temporary_file()};
    if (answer.file < 0)
        return report_temporary_failure(store->context);
    HttpRequest request = read_request(store, graph, blanks_only);
    request.accept = "application/n-triples, text/turtle;q=0.9, application/rdf+xml;q=0.8";
    request.receive = keep_answer;
    request.user = &answer;
    /* To the Graph Store Protocol an empty graph is one that is not there. */
    if (http_try(store->client, &request))
        parse_answer(answer, handler, user);
    else if (request.content_type || http_status(store->client) != 404)
        http_report(store->client, &request);
    close(answer.file);
    return !context_failed(store->context);
}
