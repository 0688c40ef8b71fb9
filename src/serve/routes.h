/* These functions turn a request into its response. They know nothing of sockets and connections. */
#ifndef SERVE_ROUTES_H
#define SERVE_ROUTES_H

#include "query/dataset.h"

typedef struct Parameter {
    const char *name;
    Text value;
} Parameter;

/* Lives in its arena. */
typedef struct Request {
    Dataset *dataset;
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

/* The work of a child process; `user` is the Request. It writes four lines (status, media type, file name
 * and warning), and then the body. */
void routes_respond(Buffer *out, void *user);

#endif
