/* This file has the public calls that answer a query: into a file, or row by row to the caller's function. */
#include "io/clock.h"
#include "io/file.h"
#include "io/path.h"
#include "options/sized.h"
#include "query/endpoint.h"
#include "query/results.h"
#include "query/run.h"
#include "query/service.h"

typedef struct AnswerCall {
    Context *context;
    o2r_answer_options options;
    Snapshot data;
    QueryRun run;
} AnswerCall;

/* End the call either way. */
static bool begin_call(AnswerCall *call, const Query *query, Dataset *dataset,
                       const o2r_answer_options *given)
{
    Context *context = query->context;
    const o2r_answer_options *options = &call->options;
    *call = (AnswerCall){.context = context, .run = {&call->data, query, .explains_emptiness = true}};
    if (!sized_copy(&call->options, sizeof call->options, given, context, "O2R_ANSWER_OPTIONS_INIT") ||
        !run_settings_from_options(&call->run.settings, dataset, context, options->default_graph,
                                   options->infer))
        return false;
    call->run.settings.call_service = options->allow_services ? service_call : NULL;
    call->run.settings.service_user = context;
    clock_limit_time(context, options->time_limit);
    return snapshot_take(&call->data, dataset, context);
}

static o2r_status end_call(AnswerCall *call)
{
    clock_limit_time(call->context, 0);
    snapshot_free(&call->data);
    return context_end_call(call->context);
}

static const ResultFormat *default_format(const Query *query, const char *path)
{
    const bool is_graph = query->kind == ANSWER_GRAPH;
    const Text name = path_without_gz(text_of(path ? path : ""));
    if (is_graph && text_ends_with(name, ".json"))
        return result_format("jsonld");
    if (is_graph && text_ends_with(name, ".xml"))
        return result_format("rdfxml");
    for (const ResultFormat *format = result_formats; format->name; format++)
        if (text_ends_with(name, format->extension))
            return format;
    if (is_graph)
        return result_format("turtle");
    return result_format(!path && standard_output_is_terminal() ? "table" : "csv");
}

static const ResultFormat *choose_format(const Query *query, const o2r_answer_options *options)
{
    const ResultFormat *format =
        options->format ? result_format(options->format) : default_format(query, options->path);
    if (!format)
        report_error(
            query->context, O2R_BAD_ARGUMENT, NOWHERE,
            "unknown format \"%s\"; choose from: table, csv, tsv, json, xml, geojson, and for a graph "
            "turtle, ntriples, rdfxml, jsonld",
            options->format);
    else if (result_format_is_rdf(format) && query->kind != ANSWER_GRAPH)
        report_error(query->context, O2R_BAD_ARGUMENT, NOWHERE, "%s is for CONSTRUCT and DESCRIBE",
                     format->name);
    return context_failed(query->context) ? NULL : format;
}

static void write_answer(AnswerCall *call, const ResultFormat *format, Output *output)
{
    const Query *query = call->run.query;
    /* An endpoint's prefix okstra: must be known before it can shorten the answer. */
    if (query_needs_prefix(query, OKSTRA_PREFIX) && !endpoint_find_version(&call->data))
        return;
    const Prefixes prefixes = query_prefixes(&call->data.arena, query, &call->data.prefixes);
    ResultWriter writer = {.context = call->context,
                           .format = format,
                           .prefixes = &prefixes,
                           .out = output_buffer(output),
                           .output = output,
                           .for_spreadsheets = !call->options.exact};
    const RowReceiver receiver = results_receiver(&writer, query->kind);
    run_query(&call->run, &receiver);
    results_finish(&writer);
}

o2r_status o2r_query_write(uint64_t *count, const o2r_query *query, o2r_dataset *dataset,
                           const o2r_answer_options *options)
{
    AnswerCall call;
    const ResultFormat *format =
        begin_call(&call, query, dataset, options) ? choose_format(query, &call.options) : NULL;
    Output *output = format ? output_open(call.context, call.options.path) : NULL;
    if (output && call.options.explain)
        run_explain(output_buffer(output), &call.run);
    else if (output)
        write_answer(&call, format, output);
    *count = 0;
    if (output && output_commit(output) && !call.options.explain)
        *count = query->kind == ANSWER_BOOLEAN ? 1 : call.run.row_count;
    output_close(output);
    return end_call(&call);
}

/* Turns the engine's rows into the caller's. */
typedef struct RowForwarder {
    Context *context;
    o2r_row_handler *handler;
    void *user;
    Arena *arena;
    o2r_row row;
    o2r_term *terms;
    const o2r_term **cells;
    size_t *lengths;
} RowForwarder;

static void forward_columns(void *user, const char *const *columns, size_t count)
{
    RowForwarder *forwarder = user;
    forwarder->terms = arena_zeroed(forwarder->arena, count * sizeof *forwarder->terms);
    forwarder->cells = arena_zeroed(forwarder->arena, count * sizeof *forwarder->cells);
    forwarder->lengths = arena_zeroed(forwarder->arena, count * sizeof *forwarder->lengths);
    forwarder->row = (o2r_row){count, columns, forwarder->cells, forwarder->lengths};
}

static o2r_term public_term(const Term *term)
{
    o2r_term_kind kind = O2R_LITERAL;
    if (term->kind == TERM_IRI)
        kind = O2R_IRI;
    else if (term_is_blank(term))
        kind = O2R_BLANK;
    return (o2r_term){kind, term->text.data, term->datatype ? term->datatype->text.data : NULL,
                      term->language};
}

static void forward_row(void *user, const Term *const *cells)
{
    RowForwarder *forwarder = user;
    for (size_t i = 0; i < forwarder->row.count; i++) {
        if (cells[i])
            forwarder->terms[i] = public_term(cells[i]);
        forwarder->cells[i] = cells[i] ? &forwarder->terms[i] : NULL;
        forwarder->lengths[i] = cells[i] ? cells[i]->text.length : 0;
    }
    if (context_failed(forwarder->context))
        return;
    const o2r_status status = forwarder->handler(forwarder->user, &forwarder->row);
    if (status != O2R_OK)
        report_error(forwarder->context, status, NOWHERE, "stopped by the row handler");
}

o2r_status o2r_query_run(const o2r_query *query, o2r_dataset *dataset, const o2r_answer_options *options,
                         o2r_row_handler *handler, void *user)
{
    AnswerCall call;
    RowForwarder forwarder = {
        .context = query->context, .handler = handler, .user = user, .arena = &call.data.arena};
    if (!begin_call(&call, query, dataset, options))
        return end_call(&call);
    if (call.options.explain)
        report_error(call.context, O2R_BAD_ARGUMENT, NOWHERE,
                     "a plan has no rows; o2r_query_write writes it");
    else
        run_query(&call.run, &(RowReceiver){forward_columns, forward_row, &forwarder});
    return end_call(&call);
}
