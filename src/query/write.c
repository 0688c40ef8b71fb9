/* This file runs a query and writes its answer to a file. Over a graph, that happens in a child process. */
#include "io/child.h"
#include "io/file.h"
#include "io/output.h"
#include "io/path.h"
#include "options/sized.h"
#include "query/dataset.h"
#include "query/results.h"

typedef struct AnswerTask {
    const Query *query;
    const Dataset *dataset;
    const ResultFormat *format;
    bool exact;
} AnswerTask;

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
    else if (format->is_rdf && query->kind != ANSWER_GRAPH)
        report_error(query->context, O2R_BAD_ARGUMENT, NOWHERE, "%s is for CONSTRUCT and DESCRIBE",
                     format->name);
    return context_failed(query->context) ? NULL : format;
}

/* Writes the answer, and after it the number of results as a binary uint64_t, which is how that number
 * gets out of a child process. */
static void answer_task(Buffer *out, void *user)
{
    const AnswerTask *task = user;
    Arena arena = {0};
    Answer answer = {0};
    const Prefixes prefixes = query_prefixes(&arena, task->query, &task->dataset->prefixes);
    ResultWriter writer = {task->dataset->context, out, &prefixes, !task->exact, 0};
    if (dataset_answer(&answer, &arena, task->dataset, task->query)) {
        dataset_explain_emptiness(&answer, task->dataset, task->query);
        task->format->write(&writer, &answer);
    }
    const uint64_t count = answer.kind == ANSWER_BOOLEAN ? 1 : answer.rows.count;
    buffer_add(out, &count, sizeof count);
    arena_free(&arena);
}

o2r_status o2r_query_write(uint64_t *count, const o2r_query *query, o2r_dataset *dataset,
                           const o2r_answer_options *given)
{
    Context *context = dataset->context;
    o2r_answer_options options;
    sized_copy(&options, sizeof options, given, context, "O2R_ANSWER_OPTIONS_INIT");
    if (query->context != context)
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the query belongs to another context");
    AnswerTask task = {query, dataset, context_failed(context) ? NULL : choose_format(query, &options),
                       options.exact};
    Output *output = task.format ? output_open(context, options.path) : NULL;
    Child child = {0};
    Text answer = NO_TEXT;
    *count = 0;
    if (output && dataset->graph && child_run(&answer, &child, context, answer_task, &task))
        buffer_add_text(output_buffer(output), answer);
    else if (output && !dataset->graph &&
             (!query_needs_prefix(query, OKSTRA_PREFIX) || endpoint_find_version(dataset)))
        answer_task(output_buffer(output), &task);
    if (output && !context_failed(context)) {
        Buffer *out = output_buffer(output);
        out->length -= sizeof *count;
        memcpy(count, out->data + out->length, sizeof *count);
        output_commit(output);
    }
    endpoint_forget_view(dataset);
    child_free(&child);
    output_close(output);
    return context_end_call(context);
}
