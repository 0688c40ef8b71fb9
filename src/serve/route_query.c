/* This file answers the two routes that run a visitor's query: the query page and the SPARQL protocol. */
#include "base/iri.h"
#include "io/clock.h"
#include "query/ready.h"
#include "query/run.h"
#include "serve/response.h"

#include <microhttpd.h>

#define FIRST_QUERY                                                                                          \
    "# For one class of OKSTRA, write ok:Abschnitt or ok:Baum in the place of ?class.\n"                     \
    "SELECT *\nWHERE {\n  ?object a ?class ;\n          geo:hasGeometry [] .\n}\nLIMIT 100\n"

static bool read_graph_names(TermList *names, Response *response, const char *parameter_name)
{
    const Request *request = response->request;
    Browser *browser = &response->browser;
    for (size_t i = 0; i < request->parameters.count; i++) {
        const Parameter *given = &request->parameters.items[i];
        /* Some clients always send the parameter, and leave it empty. */
        if (!string_is(given->name, parameter_name) || given->value.length == 0)
            continue;
        if (!iri_is_valid(given->value))
            return report_error(browser->context, O2R_BAD_INPUT, NOWHERE, "%s must be an absolute IRI",
                                parameter_name);
        const Term name = term_iri(NULL, given->value);
        ARRAY_PUSH(&browser->arena, *names, answer_term(&browser->arena, &name));
    }
    return true;
}

static bool prepare(QueryRun *run, Response *response, const Query *query)
{
    Snapshot *data = response->browser.data;
    *run = (QueryRun){.data = data, .query = query, .settings = response->request->settings->queries};
    return read_graph_names(&run->settings.from, response, "default-graph-uri") &&
           read_graph_names(&run->settings.from_named, response, "named-graph-uri") &&
           (data->graph || query_may_be_forwarded(query));
}

/* The query is NULL if it could not be read. The page shows an error beside the editor. */
static void answer_as_page(Response *response, const char *text, const Query *query)
{
    Browser *browser = &response->browser;
    QueryRun run = {0};
    Answer answer = {0};
    if (query && prepare(&run, response, query)) {
        run.explains_emptiness = true;
        run_into_answer(&answer, &browser->arena, &run, QUERY_ROWS_SHOWN);
    }
    const o2r_status status = context_end_call(browser->context);
    if (status != O2R_OK)
        clock_limit_time(browser->context, 0);
    response->status = response_status_for(response, status);
    page_query(browser, text, status == O2R_OK ? &answer : NULL, run.row_count,
               buffer_text(&response->messages).data);
}

static void answer_as_document(Response *response, const Query *query, const ResultFormat *format,
                               bool is_download)
{
    QueryRun run;
    if (!prepare(&run, response, query))
        return;
    if (is_download)
        response->file_name = arena_printf(&response->request->arena, "answer%s", format->extension);
    ResultWriter writer = response_writer(response, format);
    writer.for_spreadsheets = is_download;
    const RowReceiver receiver = results_receiver(&writer, query->kind);
    run_query(&run, &receiver);
    results_finish(&writer);
}

/* Without a format, the request chooses one that suits the kind of query. */
static void answer_query(Response *response, const char *text, const ResultFormat *format, bool is_download)
{
    Query *query = query_parse(response->browser.context, "query", text_of(text));
    if (query && !format)
        format = response_choose_format(response, query->kind == ANSWER_GRAPH);
    if (format == &page_format)
        answer_as_page(response, text, query);
    else if (query && format)
        answer_as_document(response, query, format, is_download);
    o2r_query_free(query);
}

void route_query_page(Response *response)
{
    const char *text = response_parameter(response, "query", NULL),
               *name = response_parameter(response, "name", NULL);
    const ReadyQuery *ready = name ? ready_query_find(&response->browser.arena, name) : NULL;
    if (ready)
        text = response->browser.data->graph ? ready->text.data : ready->endpoint_text.data;
    const bool is_download = response_parameter_count(response, "format");
    if (text)
        answer_query(response, text, is_download ? NULL : &page_format, is_download);
    else if (name)
        response_fail(response, MHD_HTTP_NOT_FOUND, "There is no ready query of that name.");
    else
        page_query(&response->browser, FIRST_QUERY, NULL, 0, "");
}

void route_protocol(Response *response)
{
    if (response_parameter_count(response, "update"))
        response_fail(response, MHD_HTTP_FORBIDDEN, "This endpoint only reads.");
    else if (response_parameter_count(response, "query") == 1)
        answer_query(response, response_parameter(response, "query", ""), NULL, false);
    else if (response_parameter_count(response, "query") == 0 && response_prefers_page(response))
        route_query_page(response);
    else
        response_fail(response, MHD_HTTP_BAD_REQUEST, "Give exactly one parameter \"query\".");
}
