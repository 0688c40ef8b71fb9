/* Builds the requests of a load: uploads, updates, counts, and reading a graph back. */
#include "load/protocol.h"

#include "base/iri.h"
#include "io/file.h"
#include "io/input.h"
#include "io/output.h"
#include "io/spill.h"
#include "io/state.h"

#include <inttypes.h>
#include <stdlib.h>

#define UPDATE_TYPE "application/sparql-update; charset=utf-8"
#define FORM_TYPE "application/x-www-form-urlencoded"
#define ONLY_BLANKS "FILTER(isBlank(?s) || isBlank(?o))"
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
    arena_free(&store->arena);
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
    const char *parameter = store->target->kind->graph_parameter;
    http_add_parameter(&store->url, parameter ? parameter : "graph", text_of(graph));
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

static HttpRequest update_request(Store *store, const char *action)
{
    return request_of(store, action, store->target->options.update_url, UPDATE_TYPE);
}

bool store_update(Store *store, const char *action, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    store->body.length = 0;
    buffer_vprintf(&store->body, format, arguments);
    va_end(arguments);
    const HttpRequest request = update_request(store, action);
    return http_send(store->client, &request);
}

Updated store_update_in_time(Store *store, const char *action, const char *update)
{
    store->body.length = 0;
    buffer_add_string(&store->body, update);
    const HttpRequest request = update_request(store, action);
    if (http_try(store->client, &request))
        return UPDATED;
    if (text_contains(http_body(store->client), "SR171"))
        return UPDATE_TOO_SLOW;
    http_report(store->client, &request);
    return UPDATE_FAILED;
}

bool store_refused_last(const Store *store)
{
    const long status = http_status(store->client);
    return status >= 400 && status != 502 && status != 504;
}

static HttpRequest form_request(Store *store, const char *action, const char *url, Text query)
{
    store->body.length = 0;
    http_add_parameter(&store->body, "query", query);
    arena_reset(&store->arena);
    if (store->target->kind->forms_without_parameters)
        url = http_move_parameters(&store->body, &store->arena, url);
    return request_of(store, action, url, FORM_TYPE);
}

/* Frees the query. */
static HttpRequest query_request(Store *store, const char *action, Buffer *query)
{
    const HttpRequest request =
        form_request(store, action, store->target->options.query_url, buffer_text(query));
    buffer_free(query);
    return request;
}

bool store_check_url(Store *store)
{
    if (!target_may_be_query_endpoint(store->target))
        return true;
    HttpRequest request =
        form_request(store, "ask the store", store->target->options.store_url, TEXT("ASK {}"));
    request.retries = 0;
    http_try(store->client, &request);
    return !http_server_is(store->client, "Virtuoso") ||
           target_refuse_query_endpoint(store->target, store->context);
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

bool store_count_triples(uint64_t *count, Store *store, const char *graph, bool blanks_only)
{
    return store_count(count, store, "SELECT (COUNT(*) AS ?n) WHERE { GRAPH <%s> { ?s ?p ?o } %s}", graph,
                       blanks_only ? ONLY_BLANKS " " : "");
}

/* RDF that the store sends, in a temporary file. */
typedef struct Download {
    Store *store;
    int file;
    uint64_t count; /* of the different triples that count_download found */
    Map hashes;
    Buffer line;
} Download;

static bool keep_bytes(void *user, Text bytes)
{
    const Download *download = user;
    return write_fully(download->file, bytes) || report_temporary_failure(download->store->context);
}

static bool fetch(Download *download, HttpRequest request)
{
    HttpClient *client = download->store->client;
    request.accept = "application/n-triples, text/turtle;q=0.9, application/rdf+xml;q=0.8";
    request.receive = keep_bytes;
    request.user = download;
    if (http_try(client, &request))
        return true;
    /* To the Graph Store Protocol an empty graph is one that is not there. */
    return (!request.content_type && http_status(client) == 404) || http_report(client, &request);
}

/* The file stands in for a pipe of that name, so that messages make sense. */
static bool parse(const Download *download, StatementHandler *handler, void *user)
{
    Context *context = download->store->context;
    Pipe *pipe = io_add_pipe(context, ANSWER_NAME);
    pipe->copy = download->file;
    Input *input = input_open(context, ANSWER_NAME);
    Sink *sink = rdf_handler_sink(context, handler, user);
    if (input && input_head(input).length)
        rdf_read(sink, input);
    o2r_sink_free(sink);
    input_close(input);
    pipe->copy = -1;
    return !context_failed(context);
}

static void count_triple(void *user, const Statement *statement)
{
    Download *download = user;
    download->line.length = 0;
    statement_add_ntriples(&download->line, statement);
    const uint64_t hash = hash_text(buffer_text(&download->line));
    map_add(&download->hashes, KEY_OF(hash));
}

static bool count_download(Download *download)
{
    const bool parsed = parse(download, count_triple, download);
    download->count = download->hashes.count;
    map_free(&download->hashes);
    buffer_free(&download->line);
    return parsed;
}

/* A `limit` of 0 asks for all. */
static bool fetch_blanks_page(Download *download, const char *graph, uint64_t limit, uint64_t offset)
{
    Buffer query = {0};
    if (limit)
        buffer_printf(
            &query,
            "CONSTRUCT { ?s ?p ?o } WHERE { { SELECT ?s ?p ?o { GRAPH <%s> { ?s ?p ?o } " ONLY_BLANKS
            " } ORDER BY ?s ?p ?o } } LIMIT %" PRIu64 " OFFSET %" PRIu64,
            graph, limit, offset);
    else
        buffer_printf(&query, "CONSTRUCT { ?s ?p ?o } WHERE { GRAPH <%s> { ?s ?p ?o } " ONLY_BLANKS " }",
                      graph);
    return fetch(download, query_request(download->store, "ask for the graph's blank nodes", &query));
}

/* Virtuoso cuts an answer off without a word. It gives a blank node the same label in every answer, so that
 * pages can be joined into one document; other stores do not promise that. */
static bool fetch_blanks(Download *download, const char *graph)
{
    Store *store = download->store;
    uint64_t expected = 0;
    if (!store_count_triples(&expected, store, graph, true) || expected == 0)
        return !context_failed(store->context);
    if (!fetch_blanks_page(download, graph, 0, 0) || !count_download(download))
        return false;
    const bool keeps_labels = store->target->kind->is_virtuoso || http_server_is(store->client, "Virtuoso");
    if (download->count < expected && download->count > 1 && keeps_labels) {
        const uint64_t page = download->count - 1;
        if (!file_shorten(download->file, 0))
            return report_temporary_failure(store->context);
        for (uint64_t offset = 0; offset < expected && !context_failed(store->context); offset += page)
            fetch_blanks_page(download, graph, page, offset);
        count_download(download);
    }
    return download->count >= expected ||
           report_error(store->context, O2R_IO_ERROR, NOWHERE,
                        "the store gives back only %" PRIu64 " of the %" PRIu64
                        " triples with blank nodes in <%s>, so they could be stored twice; use --replace",
                        download->count, expected, graph);
}

bool store_read(Store *store, const char *graph, bool blanks_only, StatementHandler *handler, void *user)
{
    Download download = {store, temporary_file(), .count = 0};
    if (download.file < 0)
        return report_temporary_failure(store->context);
    const bool fetched =
        blanks_only && store->target->options.query_url
            ? fetch_blanks(&download, graph)
            : fetch(&download, request_of(store, "read the graph back", graph_url(store, graph), NULL));
    if (fetched)
        parse(&download, handler, user);
    file_close(download.file);
    return !context_failed(store->context);
}
