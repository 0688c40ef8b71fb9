/* Publishing a data set as Linked Data, and a model as a static site. */
#ifndef OKSTRA2RDF_SERVE_H
#define OKSTRA2RDF_SERVE_H

#include <okstra2rdf/query.h>

typedef struct o2r_server o2r_server;

/* Start from O2R_SERVER_OPTIONS_INIT. Zero is each field's default. */
typedef struct o2r_server_options {
    size_t size;
    const char *host;        /* the address to listen at; default 127.0.0.1 */
    uint16_t port;           /* default: any free one */
    double time_limit;       /* of a request, in seconds; default 30 */
    const char *public_name; /* a host name that a loopback server answers to as well, behind a proxy */
    /* The rest is since 0.2. */
    /* In bytes, for each request with its answer; default: the limit of the data set's context, or else 2 GB.
     */
    size_t memory_limit;
    bool infer; /* this and the next are for the visitors' queries, as in o2r_answer_options */
    o2r_default_graph default_graph;
} o2r_server_options;

#define O2R_SERVER_OPTIONS_INIT                                                                              \
    {                                                                                                        \
        .size = sizeof(o2r_server_options)                                                                   \
    }
/* The same as a function. `size` is sizeof *options. Since 0.2. */
O2R_API void o2r_server_options_init(o2r_server_options *options, size_t size);

/* Starts to listen. `options` may be NULL. The caller frees the server, and after it the data set. */
O2R_API o2r_status o2r_server_new(o2r_server **server, o2r_dataset *dataset,
                                  const o2r_server_options *options);
O2R_API void o2r_server_free(o2r_server *server);
/* With the closing "/". The server owns it. */
O2R_API const char *o2r_server_url(const o2r_server *server);
/* Answers requests, each on a thread of its own, until the data set's context is cancelled. That is no
 * failure. */
O2R_API o2r_status o2r_server_run(o2r_server *server);

/* Writes the server's pages for the model into a folder. `count` gets their number. `options` may be NULL. */
O2R_API o2r_status o2r_write_ontology_site(uint64_t *count, o2r_context *context, const char *folder,
                                           const o2r_model *model, const o2r_options *options);

#endif
