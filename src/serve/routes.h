/* These functions turn a request into its response. They know nothing of sockets and connections. */
#ifndef SERVE_ROUTES_H
#define SERVE_ROUTES_H

#include "query/dataset.h"
#include "sparql/engine.h"

typedef struct Parameter {
    const char *name;
    Text value;
} Parameter;

/* What holds for all requests of a server. */
typedef struct ServerSettings {
    Dataset *dataset;
    QuerySettings queries; /* of visitors */
    double time_limit;
    size_t memory_limit;
} ServerSettings;

/* Lives in its arena. */
typedef struct Request {
    const ServerSettings *settings;
    Arena arena;
    const char *path; /* as it was sent, with its escapes */
    const char *host, *accept;
    ARRAY(Parameter) parameters;
} Request;

/* Adds the parameters of a query string or a form. */
void request_add_form(Request *request, Text form);
/* The index of the media type with the highest quality in the Accept header, and the first of several
 * equal ones. Returns `count` if none is accepted. */
size_t negotiate(const char *accept, const char *const *media_types, size_t count);

/* The strings are static, or live in the request's arena. */
typedef struct Reply {
    unsigned status;
    const char *media_type;
    const char *file_name; /* for a download, or NULL */
    const char *warning;   /* or NULL */
    Buffer body;
} Reply;

/* Works within the settings' limits, in a new context of the caller's. The reply is whole before any of it is
 * sent, so that a late failure still gets its own status. The caller frees its body. */
Reply routes_respond(Request *request, Context *context);

#endif
