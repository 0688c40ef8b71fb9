/* A triple store as a sink: a server, the embedded store, or one of Redland's storage modules. */
#ifndef OKSTRA2RDF_LOAD_H
#define OKSTRA2RDF_LOAD_H

#include <okstra2rdf/sink.h>

/* Start from O2R_LOAD_OPTIONS_INIT. Zero is each field's default, and later releases add fields at the end
 * only. The caller owns what the fields point to. */
typedef struct o2r_load_options {
    size_t size;

    /* Required: the URL of a Graph Store endpoint. Since 0.2 it may also be the path of an embedded store, or
     * "redland:STORAGE:NAME". Those two take only `graph`, `replace` and, for Redland, `storage_options`. */
    const char *store_url;
    /* "virtuoso", "fuseki", "oxigraph", "rdf4j", "graphdb", "blazegraph", "qlever" or "other"; default by URL
     */
    const char *store_kind;
    const char *query_url;  /* default by the kind */
    const char *update_url; /* default by the kind */
    const char *graph;      /* for all data that names none; default one for each data set */

    bool use_update; /* send triples by SPARQL Update */
    bool replace;    /* fill staging graphs, which take the old graphs' places in o2r_sink_finish */
    bool skip_check; /* do not ask the store what arrived */

    size_t batch_size; /* in bytes; default 4 MB */
    unsigned attempts; /* for each request; default 7 */
    double time_limit; /* of each request with its attempts, in seconds; default 3600 */

    /* For WKT that names no CRS and cannot be longitude and latitude, in a store that needs CRS84. Since 0.2.
     */
    const char *source_crs;
    /* For a Redland storage, as librdf_new_storage takes them: "dir='data',contexts='no'". Since 0.2. */
    const char *storage_options;
} o2r_load_options;

#define O2R_LOAD_OPTIONS_INIT                                                                                \
    {                                                                                                        \
        .size = sizeof(o2r_load_options)                                                                     \
    }
/* The same as a function. `size` is sizeof *options. Since 0.2. */
O2R_API void o2r_load_options_init(o2r_load_options *options, size_t size);

/* A sink that uploads in batches, on threads of its own; the context's handlers are still called on the
 * caller's. An ontology gets a graph of its own. o2r_sink_finish fails unless all has arrived. Credentials
 * come from OKSTRA2RDF_USER and OKSTRA2RDF_PASSWORD, OKSTRA2RDF_TOKEN or ~/.netrc. The caller frees the sink.
 *
 * For the embedded store and for Redland, the sink collects in memory, and o2r_sink_finish writes. The
 * embedded store is made if it is missing, and takes all or nothing.
 */
O2R_API o2r_status o2r_sink_new_store(o2r_sink **sink, o2r_context *context, const o2r_load_options *options);

/* The IRIs of the graphs that a store's sink writes to, then NULL. The sink owns them. */
O2R_API const char *o2r_sink_store_graph(const o2r_sink *sink, size_t index);

#endif
