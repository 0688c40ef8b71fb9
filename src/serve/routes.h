/* From a request to its response, apart from how they travel. */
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
/* The one with the highest quality in an Accept header, the earliest of equals; `count` if none is welcome.
 */
size_t negotiate(const char *accept, const char *const *media_types, size_t count);

/* A Job for a Request. It writes a line each of status, media type, file name and warning, then the body. */
void routes_respond(Buffer *out, void *user);

#endif
