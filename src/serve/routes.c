/* This file decides by a request's path what to answer and in which format: a page, a query's result, or
 * the triples about an IRI. */
#include "serve/routes.h"

#include "base/encoding.h"
#include "base/iri.h"
#include "base/memory.h"
#include "base/number.h"
#include "serve/browser.h"

#include <microhttpd.h>

#define FIRST_QUERY                                                                                          \
    "SELECT ?object ?class\nWHERE {\n  ?object a ?class ;\n          geo:hasGeometry ?geometry .\n}\nLIMIT " \
    "100\n"

typedef struct Response {
    Request *request;
    Browser browser; /* its output is the body */
    unsigned status;
    const char *media_type, *file_name;
    Buffer messages;
} Response;

static const ResultFormat page_format = {.name = "html", .media_type = "text/html"};

static void collect(void *user, const o2r_diagnostic *diagnostic)
{
    Buffer *messages = user;
    if (diagnostic->line)
        buffer_printf(messages, "line %lu: ", (unsigned long)diagnostic->line);
    buffer_printf(messages, "%s\n", diagnostic->message);
}

static size_t count_of(const Response *response, const char *name)
{
    size_t count = 0;
    for (size_t i = 0; i < response->request->parameters.count; i++)
        if (string_is(response->request->parameters.items[i].name, name))
            count++;
    return count;
}

static const char *parameter(const Response *response, const char *name, const char *fallback)
{
    for (size_t i = 0; i < response->request->parameters.count; i++)
        if (string_is(response->request->parameters.items[i].name, name))
            return response->request->parameters.items[i].value.data;
    return fallback;
}

static bool prefers_page(const Response *response)
{
    return negotiate(response->request->accept, WORDS("text/plain", "text/html"), 2) == 1;
}

static void fail(Response *response, unsigned status, const char *message)
{
    response->status = status;
    response->file_name = "";
    response->browser.out.length = 0;
    const bool as_page = prefers_page(response);
    response->media_type = as_page ? "text/html" : "text/plain";
    if (as_page)
        page_error(&response->browser, MHD_get_reason_phrase_for(status), message);
    else
        buffer_printf(&response->browser.out, "%s%s", message,
                      text_ends_with(text_of(message), "\n") ? "" : "\n");
}

/* By the parameter "format", or else by Accept. NULL after a failure. */
static const ResultFormat *choose_format(Response *response, bool for_graph)
{
    enum {
        MAX_FORMATS = 16,
        ADDED_FORMATS = 3 /* the page, and plain JSON and XML as other names */
    };
    const ResultFormat *formats[MAX_FORMATS];
    const char *types[MAX_FORMATS], *name = parameter(response, "format", NULL);
    size_t count = 0;
    for (const ResultFormat *format = result_formats; format->name && count < MAX_FORMATS - ADDED_FORMATS;
         format++)
        if (format->is_rdf == for_graph)
            formats[count++] = format;
    formats[count++] = &page_format;
    for (size_t i = 0; i < count; i++)
        types[i] = formats[i]->media_type;
    formats[count] = result_format(for_graph ? "jsonld" : "json");
    types[count++] = "application/json";
    formats[count] = result_format(for_graph ? "rdfxml" : "xml");
    types[count++] = "application/xml";
    size_t chosen = name ? 0 : negotiate(response->request->accept, types, count);
    while (name && chosen < count && !string_is(formats[chosen]->name, name) &&
           !string_is(types[chosen], name))
        chosen++;
    if (chosen < count)
        return formats[chosen];
    Buffer message = {0};
    for (size_t i = 0; i < count; i++)
        buffer_printf(&message, "%s%s", i ? ", " : "There is no such format here. There are: ", types[i]);
    fail(response, MHD_HTTP_NOT_ACCEPTABLE, buffer_text(&message).data);
    buffer_free(&message);
    return NULL;
}

static void write_answer(Response *response, const Answer *answer, const ResultFormat *format,
                         bool for_spreadsheets)
{
    Browser *browser = &response->browser;
    response->media_type = format->media_type;
    format->write(
        &(ResultWriter){browser->context, &browser->out, &browser->dataset->prefixes, for_spreadsheets, 0},
        answer);
}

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
static bool may_forward(const Query *query)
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

static bool may_run(Browser *browser, const Query *query)
{
    return browser->dataset->graph ||
           (may_forward(query) && !calls_store(query, &browser->arena, query->body));
}

/* Without a format, the request chooses one that suits the kind of query. */
static void run_query(Response *response, const char *text, const ResultFormat *format, bool is_download)
{
    Browser *browser = &response->browser;
    Query *query = query_parse(browser->context, "query", text_of(text));
    Answer answer = {0};
    if (query && !format) {
        format = choose_format(response, query->kind == ANSWER_GRAPH);
        if (!format) {
            o2r_query_free(query);
            return;
        }
    }
    const bool answered =
        query && may_run(browser, query) && dataset_answer(&answer, &browser->arena, browser->dataset, query);
    if (format == &page_format) {
        if (answered)
            dataset_explain_emptiness(&answer, browser->dataset, query);
        response->status = context_end_call(browser->context) == O2R_OK ? MHD_HTTP_OK : MHD_HTTP_BAD_REQUEST;
        page_query(browser, text, answered ? &answer : NULL, buffer_text(&response->messages).data);
    } else if (answered) {
        response->file_name = is_download ? arena_printf(&browser->arena, "answer%s", format->extension) : "";
        write_answer(response, &answer, format, is_download);
    }
    o2r_query_free(query);
}

static void show_query(Response *response)
{
    const char *text = parameter(response, "query", NULL), *name = parameter(response, "name", NULL);
    const ReadyQueries list = ready_queries(&response->browser.arena);
    for (size_t i = 0; i < list.count; i++)
        if (string_is(list.items[i].name, name))
            text = list.items[i].text.data;
    const bool is_download = count_of(response, "format");
    if (text)
        run_query(response, text, is_download ? NULL : &page_format, is_download);
    else if (name)
        fail(response, MHD_HTTP_NOT_FOUND, "There is no ready query of that name.");
    else
        page_query(&response->browser, FIRST_QUERY, NULL, "");
}

static void serve_protocol(Response *response)
{
    if (count_of(response, "update"))
        fail(response, MHD_HTTP_FORBIDDEN, "This endpoint only reads.");
    else if (count_of(response, "default-graph-uri") || count_of(response, "named-graph-uri"))
        fail(response, MHD_HTTP_BAD_REQUEST, "This endpoint does not take a data set as parameters.");
    else if (count_of(response, "query") == 1)
        run_query(response, parameter(response, "query", ""), NULL, false);
    else if (count_of(response, "query") == 0 && prefers_page(response))
        show_query(response);
    else
        fail(response, MHD_HTTP_BAD_REQUEST, "Give exactly one parameter \"query\".");
}

static void show_page(Response *response, const Term *term)
{
    Browser *browser = &response->browser;
    const bool is_described = browser_node(browser, term)->facts.count;
    uint32_t page = 0;
    number_parse_unsigned(&page, text_of(parameter(response, "page", "0")));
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

static void show_first_known(Response *response, const Strings *iris)
{
    Browser *browser = &response->browser;
    for (size_t i = 0; i < iris->count; i++) {
        const Term *term =
            answer_term(&browser->arena, &(Term){.kind = TERM_IRI, .text = text_of(iris->items[i])});
        if (!browser_knows(browser, term))
            continue;
        const ResultFormat *format = choose_format(response, true);
        if (format == &page_format) {
            show_page(response, term);
        } else if (format) {
            const Answer triples = browser_describe(browser, term);
            write_answer(response, &triples, format, false);
        }
        return;
    }
    fail(response, MHD_HTTP_NOT_FOUND, "The data has nothing of that name.");
}

/* An IRI, or a name with a prefix. */
static void show_resource(Response *response)
{
    Browser *browser = &response->browser;
    const Token name = {.kind = TOKEN_NAME, .text = text_of(parameter(response, "iri", ""))};
    const char *expanded = text_contains(name.text, ":")
                               ? query_expand(&browser->arena, &browser->dataset->prefixes, &name)
                               : NULL;
    const char *iri = expanded ? expanded : name.text.data;
    show_first_known(response, &(Strings){&iri, 1, 1});
}

/* Finds the IRI that any other path stands for. The path is tried below this server's name, below the base
 * of the objects, and below the host of each namespace, both as sent and unescaped. */
static void show_path(Response *response)
{
    Browser *browser = &response->browser;
    const Prefixes *prefixes = &browser->dataset->prefixes;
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
    page_search(&response->browser, parameter(response, "q", ""));
}

static void route(Response *response)
{
    static const struct {
        const char *path;
        void (*respond)(Response *response);
    } routes[] = {{"/", show_home},       {"/model", show_model},      {"/search", show_search},
                  {"/query", show_query}, {"/sparql", serve_protocol}, {"/resource", show_resource}};
    for (size_t i = 0; i < response->request->parameters.count; i++) {
        const Text value = response->request->parameters.items[i].value;
        if (encoding_utf8_length(value) < value.length || strlen(value.data) < value.length) {
            fail(response, MHD_HTTP_BAD_REQUEST, "Parameters must be text in UTF-8.");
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

void routes_respond(Buffer *out, void *user)
{
    Request *request = user;
    Context *context = request->dataset->context;
    Response response = {
        request, {.dataset = request->dataset, .context = context}, MHD_HTTP_OK, "text/html", "", {0}};
    o2r_context_on_diagnostic(context, collect, &response.messages);
    route(&response);
    const o2r_status status = context_end_call(context);
    Text messages = buffer_text(&response.messages);
    if (status != O2R_OK)
        fail(&response, status == O2R_IO_ERROR ? MHD_HTTP_BAD_GATEWAY : MHD_HTTP_BAD_REQUEST, messages.data);
    messages.length = status == O2R_OK ? text_find(messages, "\n") : 0;
    buffer_printf(out, "%u\n%s\n%s\n%.*s\n", response.status, response.media_type, response.file_name,
                  TEXT_SHOWN(messages));
    buffer_add_text(out, buffer_text(&response.browser.out));
    buffer_free(&response.messages);
    browser_free(&response.browser);
}
