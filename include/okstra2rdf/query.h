/* SPARQL queries over files, over a store's file, or against an endpoint. */
#ifndef OKSTRA2RDF_QUERY_H
#define OKSTRA2RDF_QUERY_H

#include <okstra2rdf/model.h>
#include <okstra2rdf/options.h>
#include <okstra2rdf/sink.h>

typedef struct o2r_dataset o2r_dataset;
typedef struct o2r_query o2r_query;

/* Reads the files into memory, as o2r_convert would write them, and with them the model's ontology if asked.
 * Each input is a named graph. A store's file that is the only input is read in place, unless an ontology is
 * added, and each query sees its latest state. `model` and `options` may be NULL. The caller frees the data
 * set. */
O2R_API o2r_status o2r_dataset_load(o2r_dataset **dataset, o2r_context *context, const o2r_model *model,
                                    const o2r_options *options, bool with_ontology, const char *const *paths,
                                    size_t count);
/* The data behind a SPARQL endpoint. Of the options, which may be NULL, `namespace_iri` and `base` give the
 * prefixes "okstra:" and ":". The caller frees the data set. */
O2R_API o2r_status o2r_dataset_connect(o2r_dataset **dataset, o2r_context *context, const char *url,
                                       const o2r_options *options);
O2R_API void o2r_dataset_free(o2r_dataset *dataset);

/* `path` is a file, "-" for standard input, the name of a ready query, or a query's text. The caller frees
 * the query. */
O2R_API o2r_status o2r_query_read(o2r_query **query, o2r_context *context, const char *path);
O2R_API o2r_status o2r_query_parse(o2r_query **query, o2r_context *context, const char *text);
O2R_API void o2r_query_free(o2r_query *query);

/* Fails unless the query is SPARQL 1.1 with functions that the engine knows; an endpoint may take more.
 * Answering checks this too, but only after the files are read. */
O2R_API o2r_status o2r_query_check_for_files(const o2r_query *query);

/* What a query sees outside GRAPH. Since 0.2. */
typedef enum o2r_default_graph {
    O2R_DEFAULT_GRAPH_UNION, /* all graphs together */
    /* Only the statements that name no graph, which GRAPH then does not see. At an endpoint, whatever that
     * takes for its default graph. */
    O2R_DEFAULT_GRAPH_OWN
} o2r_default_graph;

/* Start from O2R_ANSWER_OPTIONS_INIT. Zero is each field's default. */
typedef struct o2r_answer_options {
    size_t size;
    const char *path; /* default: standard output */
    /* "table", "csv", "tsv", "json", "xml", "geojson", or for a graph the name of an RDF format. Default: by
     * the path's extension, else Turtle for a graph, a table on a terminal, and CSV. */
    const char *format;
    bool exact; /* CSV and TSV put no apostrophe before text that a spreadsheet would take for a formula */
    /* The rest is since 0.2. */
    double time_limit; /* in seconds; beyond it the call returns O2R_TIMED_OUT; default none */
    /* Adds subclasses, subproperties and GeoSPARQL's relations. Load the ontology with the data. Not for an
     * endpoint. */
    bool infer;
    bool explain;        /* writes the plan, or the query that an endpoint would get, and does not run it */
    bool allow_services; /* SERVICE may send requests to the URLs that the query names; else it is refused */
    o2r_default_graph default_graph;
} o2r_answer_options;

#define O2R_ANSWER_OPTIONS_INIT                                                                              \
    {                                                                                                        \
        .size = sizeof(o2r_answer_options)                                                                   \
    }
/* The same as a function. `size` is sizeof *options. Since 0.2. */
O2R_API void o2r_answer_options_init(o2r_answer_options *options, size_t size);

/* Answers the query, and writes each row as it is found. `count` gets the number of rows or triples.
 * `options` may be NULL. The call uses the query's context. Since 0.2 that need not be the data set's, so
 * threads can share a data set. */
O2R_API o2r_status o2r_query_write(uint64_t *count, const o2r_query *query, o2r_dataset *dataset,
                                   const o2r_answer_options *options);

/* Valid during the handler's call only. CONSTRUCT and DESCRIBE have the columns "subject", "predicate" and
 * "object". ASK has no columns, and one row if it is true. Later releases add fields at the end only. Since
 * 0.2. */
typedef struct o2r_row {
    size_t count;                 /* of the columns, and of the items in each of these lists */
    const char *const *names;     /* without "?" */
    const o2r_term *const *terms; /* NULL where a column has no value */
    const size_t *lengths;        /* of the terms' texts, which end in NUL but may hold others */
} o2r_row;

/* Any status but O2R_OK stops the query, which returns it. */
typedef o2r_status o2r_row_handler(void *user, const o2r_row *row);

/* As o2r_query_write, but hands each row to the handler. The options' path, format and `exact` do not count.
 * Since 0.2. */
O2R_API o2r_status o2r_query_run(const o2r_query *query, o2r_dataset *dataset,
                                 const o2r_answer_options *options, o2r_row_handler *handler, void *user);

/* Valid during the handler's call only. Later releases add fields at the end only. */
typedef struct o2r_ready_query {
    const char *name;
    const char *title;
    const char *runs; /* where: on files, on any endpoint, or on one with GeoSPARQL */
    const char *text; /* runs in all of those places, but some need the results of o2r_link beside the data */
    const char *engine_text; /* needs no links, and runs on files and embedded stores; since 0.2 */
} o2r_ready_query;

typedef void o2r_ready_query_handler(void *user, const o2r_ready_query *query);
/* Calls the handler for each, in the order of their names. */
O2R_API void o2r_ready_queries(o2r_ready_query_handler *handler, void *user);

#endif
