/* SPARQL queries over files or against an endpoint. */
#ifndef OKSTRA2RDF_QUERY_H
#define OKSTRA2RDF_QUERY_H

#include <okstra2rdf/model.h>
#include <okstra2rdf/options.h>

typedef struct o2r_dataset o2r_dataset;
typedef struct o2r_query o2r_query;

/* Reads the files into memory, as o2r_convert would write them, and with them the model's ontology if asked.
 * `model` and `options` may be NULL. The caller frees the data set. */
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

/* Fails if the query needs an endpoint. o2r_query_write checks this too, but only after the files are read.
 */
O2R_API o2r_status o2r_query_check_for_files(const o2r_query *query);

/* Start from O2R_ANSWER_OPTIONS_INIT. Zero is each field's default. */
typedef struct o2r_answer_options {
    size_t size;
    const char *path; /* default: standard output */
    /* "table", "csv", "tsv", "json", "xml", "geojson", or for a graph the name of an RDF format. Default: by
     * the path's extension, else Turtle for a graph, a table on a terminal, and CSV. */
    const char *format;
    bool exact; /* CSV and TSV put no apostrophe before text that a spreadsheet would take for a formula */
    size_t reserved; /* keeps later fields out of the padding after `exact`; since 0.2 */
} o2r_answer_options;

#define O2R_ANSWER_OPTIONS_INIT                                                                              \
    {                                                                                                        \
        .size = sizeof(o2r_answer_options)                                                                   \
    }
/* The same as a function. `size` is sizeof *options. Since 0.2. */
O2R_API void o2r_answer_options_init(o2r_answer_options *options, size_t size);

/* Answers the query, which must have the data set's context. `count` gets the number of rows or triples.
 * `options` may be NULL. Over files, the work is done in a child process that ends before the call does. */
O2R_API o2r_status o2r_query_write(uint64_t *count, const o2r_query *query, o2r_dataset *dataset,
                                   const o2r_answer_options *options);

/* Valid during the handler's call only. Later releases add fields at the end only. */
typedef struct o2r_ready_query {
    const char *name;
    const char *title;
    const char *runs; /* where: on files, on any endpoint, or on one with GeoSPARQL */
    const char *text;
} o2r_ready_query;

typedef void o2r_ready_query_handler(void *user, const o2r_ready_query *query);
/* Calls the handler for each, in the order of their names. */
O2R_API void o2r_ready_queries(o2r_ready_query_handler *handler, void *user);

#endif
