/* This file makes a query to an endpoint see all graphs, as it would see all files. `load` writes named
 * graphs, which Fuseki and Oxigraph keep out of the default graph unless they are told otherwise. */
#include "base/iri.h"
#include "options/options.h"
#include "query/endpoint.h"

#define OXIGRAPH_UNION "&union-default-graph="
/* Jena's name for the real default graph. To other stores it is an empty graph. */
#define JENA_DEFAULT_GRAPH "urn:x-arq:DefaultGraph"
#define HAS_HIDDEN_TRIPLES                                                                                   \
    "ASK { { SELECT ?s ?p { GRAPH ?g { ?s ?p ?o } } LIMIT 100 } FILTER NOT EXISTS { ?s ?p ?any } }"

static bool is_true(EndpointExchange *exchange, const char *question)
{
    Answer answer = {0};
    return exchange_ask(&answer, exchange, ANSWER_BOOLEAN, question, true) && answer.truth;
}

/* Looks for a few triples of each graph in the default graph. A Fuseki that is set up with the union is best
 * left alone, since parameters would put a plain data set in the place of one with a text or spatial index.
 */
static bool hides_some_graph(EndpointExchange *exchange, const Answer *graphs)
{
    enum {
        MOST_GRAPHS_TRIED = 100
    };
    Buffer question = {0};
    for (size_t i = 0; i < graphs->rows.count && i < MOST_GRAPHS_TRIED; i++) {
        const Term *graph = graphs->rows.items[i][0];
        if (graph && graph->kind == TERM_IRI && iri_is_valid(graph->text))
            buffer_printf(&question, "%s { SELECT ?s ?p { GRAPH <%s> { ?s ?p ?o } } LIMIT 10 }",
                          question.length ? " UNION" : "ASK { {", graph->text.data);
    }
    const bool can_ask = question.length > 0;
    buffer_add_string(&question, " } FILTER NOT EXISTS { ?s ?p ?any } }");
    /* Without an answer the graphs are named anyway, or a query could find nothing and not say why. */
    Answer answer = {0};
    const bool is_answered =
        can_ask && exchange_ask(&answer, exchange, ANSWER_BOOLEAN, buffer_text(&question).data, true);
    buffer_free(&question);
    return !is_answered || answer.truth;
}

/* The protocol's way, which every store knows: each graph is named in a parameter. */
static void list_graphs(EndpointView *view, EndpointExchange *exchange, bool is_fuseki)
{
    const Snapshot *data = exchange->data;
    Answer graphs = {0};
    if (!exchange_ask(&graphs, exchange, ANSWER_TABLE, "SELECT DISTINCT ?g { GRAPH ?g { } }", false) ||
        graphs.rows.count == 0 || (is_fuseki && !hides_some_graph(exchange, &graphs)))
        return;
    Buffer merged = {0}, named = {0};
    http_add_parameter(&merged, "default-graph-uri", TEXT(JENA_DEFAULT_GRAPH));
    for (size_t i = 0; i < graphs.rows.count; i++) {
        const Term *graph = graphs.rows.items[i][0];
        if (!graph || graph->kind != TERM_IRI)
            continue;
        http_add_parameter(&named, "named-graph-uri", graph->text);
        if (!text_starts_with(graph->text, STAGING_PREFIX))
            http_add_parameter(&merged, "default-graph-uri", graph->text);
    }
    view->parameters =
        arena_printf(&exchange->data->arena, "&%s&%s", buffer_text(&merged).data, buffer_text(&named).data);
    buffer_free(&merged);
    buffer_free(&named);
    if (!is_fuseki && is_true(exchange, "ASK { ?s ?p ?o }"))
        report(data->context, O2R_NOTE, (Place){data->name, 0},
               "the query sees the store's named graphs, and may not see what its default graph holds");
}

/* A proxy may hide who the server is, so what it does counts for more than its name. */
static void explore(EndpointView *view, EndpointExchange *exchange)
{
    view->is_known = true;
    view->parameters = "";
    /* A question that costs nothing, for the headers. Virtuoso would take long over the next. */
    is_true(exchange, "ASK {}");
    view->is_virtuoso = http_server_is(exchange->client, "Virtuoso");
    if (view->is_virtuoso || context_failed(exchange->data->context))
        return;
    const bool is_fuseki = http_header(exchange->client, "Fuseki-Request-Id") != NULL;
    if (http_server_is(exchange->client, "Oxigraph")) {
        view->parameters = OXIGRAPH_UNION;
    } else if (is_fuseki) {
        list_graphs(view, exchange, true);
    } else if (is_true(exchange, HAS_HIDDEN_TRIPLES)) {
        exchange->parameters = OXIGRAPH_UNION;
        const bool is_oxigraph =
            !is_true(exchange, HAS_HIDDEN_TRIPLES) && http_status(exchange->client) == 200;
        exchange->parameters = "";
        if (is_oxigraph)
            view->parameters = OXIGRAPH_UNION;
        else
            list_graphs(view, exchange, false);
    }
}

static void add_graph_parameters(Buffer *form, const char *name, const TermList *graphs)
{
    for (size_t i = 0; i < graphs->count; i++)
        http_add_parameter(form, name, graphs->items[i]->text);
}

static const char *chosen_graphs(Arena *arena, const QuerySettings *settings)
{
    Buffer form = {0};
    add_graph_parameters(&form, "default-graph-uri", &settings->from);
    add_graph_parameters(&form, "named-graph-uri", &settings->from_named);
    const char *parameters = arena_printf(arena, "&%s", buffer_text(&form).data);
    buffer_free(&form);
    return parameters;
}

bool exchange_choose_view(EndpointExchange *exchange, const Query *query, const QuerySettings *settings)
{
    Snapshot *data = exchange->data;
    if (!data->view.is_known)
        explore(&data->view, exchange);
    if (context_failed(data->context)) {
        data->view.is_known = false;
        return false;
    }
    const bool user_has_chosen =
        settings->has_own_default_graph || tokens_find_deep(query->body, WORDS("FROM")) ||
        strstr(data->endpoint, "-graph-uri=") || strstr(data->endpoint, "union-default-graph");
    if (settings->from.count || settings->from_named.count)
        exchange->parameters = chosen_graphs(exchange->arena, settings);
    else if (!user_has_chosen)
        exchange->parameters = data->view.parameters;
    return true;
}
