/* This file decides by a request's path what to answer and in which format: a page, a query's result, or
 * the triples about an IRI. */
#include "serve/routes.h"

#include "base/encoding.h"
#include "base/iri.h"
#include "base/memory.h"
#include "base/number.h"
#include "io/clock.h"
#include "serve/response.h"

#include <microhttpd.h>

static void show_page(Response *response, const Term *term)
{
    Browser *browser = &response->browser;
    const bool is_described = browser_node(browser, term)->facts.count;
    uint32_t page = 0;
    number_parse_unsigned(&page, text_of(response_parameter(response, "page", "0")));
    if (browser_is_class(browser, term) ||
        (!is_described && browser_subjects(browser, IRI(rdf, "type"), term).count))
        page_class(browser, term, page);
    else if (browser_is_property(browser, term) ||
             (!is_described && browser_match(browser, term, NULL).rows.count))
        page_property(browser, term);
    else if (browser_is_a(browser, term, IRI(owl, "Ontology")))
        page_model(browser);
    else if (!is_described && browser_is_namespace(browser, term))
        page_namespace(browser, term);
    else
        page_object(browser, term);
}

static void show_triples(Response *response, const Term *term, const ResultFormat *format)
{
    const Answer triples = browser_describe(&response->browser, term);
    ResultWriter writer = response_writer(response, format);
    const RowReceiver receiver = results_receiver(&writer, ANSWER_GRAPH);
    answer_replay(&triples, writer.context, &receiver);
    results_finish(&writer);
}

static void show_first_known(Response *response, const Strings *iris)
{
    Browser *browser = &response->browser;
    for (size_t i = 0; i < iris->count; i++) {
        const Term *term =
            answer_term(&browser->arena, &(Term){.kind = TERM_IRI, .text = text_of(iris->items[i])});
        if (!browser_knows(browser, term))
            continue;
        const ResultFormat *format = response_choose_format(response, true);
        if (format == &page_format) {
            show_page(response, term);
        } else if (format) {
            show_triples(response, term, format);
        }
        return;
    }
    response_fail(response, MHD_HTTP_NOT_FOUND, "The data has nothing of that name.");
}

/* An IRI, or a name with a prefix. */
static void show_resource(Response *response)
{
    Browser *browser = &response->browser;
    const Token name = {.kind = TOKEN_NAME, .text = text_of(response_parameter(response, "iri", ""))};
    const char *expanded =
        text_contains(name.text, ":") ? query_expand(&browser->arena, &browser->data->prefixes, &name) : NULL;
    const char *iri = expanded ? expanded : name.text.data;
    show_first_known(response, &(Strings){&iri, 1, 1});
}

/* Finds the IRI that any other path stands for. The path is tried below this server's name, below the base
 * of the objects, and below the host of each namespace, both as sent and unescaped. */
static void show_path(Response *response)
{
    Browser *browser = &response->browser;
    const Prefixes *prefixes = &browser->data->prefixes;
    const Prefix *base = prefixes_find(prefixes, TEXT(""));
    Strings starts = {0}, iris = {0};
    ARRAY_PUSH(&browser->arena, starts, arena_printf(&browser->arena, "http://%s/", response->request->host));
    ARRAY_PUSH(&browser->arena, starts,
               arena_printf(&browser->arena, "https://%s/", response->request->host));
    ARRAY_PUSH(&browser->arena, starts, base ? base->iri.data : "http://example.org/");
    for (size_t i = 0; i < prefixes->count; i++) {
        const Text iri = prefixes->items[i]->iri;
        const size_t host = text_find(iri, "//") + 2;
        const char *start = host < iri.length
                                ? arena_printf(&browser->arena, "%.*s/",
                                               (int)(host + text_find(text_from(iri, host), "/")), iri.data)
                                : NULL;
        if (start && !strings_contain(&starts, start))
            ARRAY_PUSH(&browser->arena, starts, start);
    }
    Buffer plain = {0};
    const char *path = response->request->path + 1;
    iri_add_unescaped(&plain, text_of(path));
    for (size_t i = 0; i < starts.count; i++) {
        ARRAY_PUSH(&browser->arena, iris, arena_printf(&browser->arena, "%s%s", starts.items[i], path));
        if (!text_is(buffer_text(&plain), path) && encoding_utf8_length(buffer_text(&plain)) == plain.length)
            ARRAY_PUSH(&browser->arena, iris,
                       arena_printf(&browser->arena, "%s%s", starts.items[i], plain.data));
    }
    buffer_free(&plain);
    show_first_known(response, &iris);
}

static void show_home(Response *response)
{
    page_home(&response->browser);
}

static void show_model(Response *response)
{
    page_model(&response->browser);
}

static void show_search(Response *response)
{
    page_search(&response->browser, response_parameter(response, "q", ""));
}

static void route(Response *response)
{
    static const struct {
        const char *path;
        void (*respond)(Response *response);
    } routes[] = {{"/", show_home},
                  {"/model", show_model},
                  {"/search", show_search},
                  {"/query", route_query_page},
                  {"/sparql", route_protocol},
                  {"/resource", show_resource}};
    for (size_t i = 0; i < response->request->parameters.count; i++) {
        const Text value = response->request->parameters.items[i].value;
        if (encoding_utf8_length(value) < value.length || strlen(value.data) < value.length) {
            response_fail(response, MHD_HTTP_BAD_REQUEST, "Parameters must be text in UTF-8.");
            return;
        }
    }
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        if (string_is(routes[i].path, response->request->path)) {
            routes[i].respond(response);
            return;
        }
    }
    show_path(response);
}

/* The error goes first, before the notes and warnings that came earlier. */
static void collect(void *user, const o2r_diagnostic *diagnostic)
{
    Buffer *messages = user;
    Buffer earlier = {0};
    if (diagnostic->severity == O2R_ERROR) {
        earlier = *messages;
        *messages = (Buffer){0};
    }
    if (diagnostic->line)
        buffer_printf(messages, "line %lu: ", (unsigned long)diagnostic->line);
    buffer_printf(messages, "%s\n", diagnostic->message);
    buffer_add(messages, earlier.data, earlier.length);
    buffer_free(&earlier);
}

static void explain_failure(Response *response, o2r_status status)
{
    Browser *browser = &response->browser;
    const char *message = buffer_text(&response->messages).data;
    if (status == O2R_TIMED_OUT)
        message = arena_printf(&browser->arena, "Stopped at the time limit of %g s.",
                               response->request->settings->time_limit);
    buffer_free(&browser->out);
    response_fail(response, response_status_for(response, status), message);
}

/* All of them, so that a note does not hide a later warning. */
static const char *messages_in_one_line(Response *response)
{
    enum {
        LONGEST_HEADER = 2000 /* bytes; proxies refuse much more */
    };
    Arena *arena = &response->request->arena;
    const char *line = NULL;
    for (Text rest = buffer_text(&response->messages); rest.length;) {
        const size_t length = text_find(rest, "\n");
        line = arena_printf(arena, "%s%s%.*s", line ? line : "", line ? " | " : "", (int)length, rest.data);
        rest = text_from(rest, length + 1);
    }
    return line ? arena_text(arena, text_cut(text_of(line), LONGEST_HEADER)).data : NULL;
}

Reply routes_respond(Request *request, Context *context)
{
    const ServerSettings *settings = request->settings;
    Snapshot data;
    Response response = {request, {.data = &data, .context = context}, MHD_HTTP_OK, "text/html", NULL, {0}};
    o2r_context_on_diagnostic(context, collect, &response.messages);
    o2r_context_set_strict(context, settings->dataset->context->strict);
    o2r_context_set_memory_limit(context, settings->memory_limit);
    clock_limit_time(context, settings->time_limit);
    if (snapshot_take(&data, settings->dataset, context))
        route(&response);
    if (data.graph && response.status < MHD_HTTP_INTERNAL_SERVER_ERROR)
        graph_check(data.graph, context);
    const o2r_status status = context_end_call(context);
    if (status != O2R_OK)
        explain_failure(&response, status);
    const Reply reply = {response.status, response.media_type, response.file_name,
                         status == O2R_OK ? messages_in_one_line(&response) : NULL, response.browser.out};
    response.browser.out = (Buffer){0};
    o2r_context_on_diagnostic(context, NULL, NULL);
    buffer_free(&response.messages);
    browser_free(&response.browser);
    snapshot_free(&data);
    return reply;
}
