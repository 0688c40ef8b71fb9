/* This file lists the formats of answers, and takes the rows of an answer to one of them. */
#include "query/results.h"

#include "rdf/writers.h"

const ResultFormat result_formats[] = {
    {"json", "JSON", ".json", "application/sparql-results+json", &json_results, NULL},
    {"xml", "XML", ".xml", "application/sparql-results+xml", &xml_results, NULL},
    {"csv", "CSV", ".csv", "text/csv", &csv_results, NULL},
    {"tsv", "TSV", ".tsv", "text/tab-separated-values", &tsv_results, NULL},
    {"geojson", "GeoJSON", ".geojson", "application/geo+json", &geojson_results, NULL},
    {"table", NULL, ".txt", "text/plain", &table_results, NULL},
    {"turtle", "Turtle", ".ttl", "text/turtle", &rdf_results, turtle_writer_new},
    {"ntriples", "N-Triples", ".nt", "application/n-triples", &rdf_results, lines_writer_new},
    {"rdfxml", "RDF/XML", ".rdf", "application/rdf+xml", &rdf_results, rdfxml_writer_new},
    {"jsonld", "JSON-LD", ".jsonld", "application/ld+json", &rdf_results, jsonld_writer_new},
    {"trig", NULL, ".trig", "application/trig", &rdf_results, turtle_writer_new},
    {"nquads", NULL, ".nq", "application/n-quads", &rdf_results, lines_writer_new},
    {0},
};

const ResultFormat *result_format(const char *name)
{
    const ResultFormat *format = result_formats;
    while (format->name && !string_is(format->name, name))
        format++;
    return format->name ? format : NULL;
}

static void write_row(ResultWriter *writer, const Term *const *cells)
{
    writer->format->methods->row(writer, cells);
    writer->rows_written++;
    if (writer->output)
        output_drain_promptly(writer->output);
}

static void write_beginning(ResultWriter *writer)
{
    const ResultMethods *methods = writer->format->methods;
    writer->has_begun = true;
    writer->state = arena_zeroed(&writer->arena, methods->state_size);
    if (methods->begin)
        methods->begin(writer);
    for (size_t i = 0; i < writer->ahead.rows.count && !context_failed(writer->context); i++)
        write_row(writer, writer->ahead.rows.items[i]);
}

static void take_columns(void *user, const char *const *columns, size_t count)
{
    ResultWriter *writer = user;
    answer_set_columns(&writer->ahead, &writer->arena, columns, count);
}

static void take_row(void *user, const Term *const *cells)
{
    ResultWriter *writer = user;
    if (writer->ahead.kind == ANSWER_BOOLEAN) {
        writer->ahead.truth = true;
        return;
    }
    if (writer->ahead.rows.count < writer->format->methods->rows_ahead) {
        answer_copy_row(&writer->ahead, &writer->arena, cells);
        return;
    }
    if (!writer->has_begun)
        write_beginning(writer);
    write_row(writer, cells);
}

RowReceiver results_receiver(ResultWriter *writer, AnswerKind kind)
{
    writer->ahead.kind = kind;
    return (RowReceiver){take_columns, take_row, writer};
}

static void write_rest(ResultWriter *writer)
{
    const ResultMethods *methods = writer->format->methods;
    if (writer->ahead.kind == ANSWER_BOOLEAN) {
        methods->truth(writer, writer->ahead.truth);
        return;
    }
    if (!writer->has_begun)
        write_beginning(writer);
    if (methods->end && !context_failed(writer->context))
        methods->end(writer);
}

void results_finish(ResultWriter *writer)
{
    if (!context_failed(writer->context))
        write_rest(writer);
    if (writer->has_begun && writer->format->methods->release)
        writer->format->methods->release(writer);
    arena_free(&writer->arena);
}
