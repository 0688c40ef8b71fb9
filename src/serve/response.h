/* A response in the making, and what the routes share to make one. */
#ifndef SERVE_RESPONSE_H
#define SERVE_RESPONSE_H

#include "serve/browser.h"
#include "serve/routes.h"

typedef struct Response {
    Request *request;
    Browser browser; /* its output is the body */
    unsigned status;
    const char *media_type, *file_name;
    Buffer messages; /* what the context has reported, a line for each */
} Response;

/* Stands for HTML among the formats. It has no methods. */
extern const ResultFormat page_format;

size_t response_parameter_count(const Response *response, const char *name);
/* The first of that name. */
const char *response_parameter(const Response *response, const char *name, const char *fallback);
bool response_prefers_page(const Response *response);
/* By the parameter "format", or else by Accept. NULL after a failure. */
const ResultFormat *response_choose_format(Response *response, bool for_graph);
/* Writes into the body. */
ResultWriter response_writer(Response *response, const ResultFormat *format);
/* Replaces the body by the message. */
void response_fail(Response *response, unsigned status, const char *message);
/* The HTTP status for the outcome of the work. */
unsigned response_status_for(const Response *response, o2r_status status);

/* route_query.c */

void route_query_page(Response *response);
void route_protocol(Response *response);

/* forwarding.c */

/* Whether a visitor's query may be sent to the endpoint. Reports why not. */
bool query_may_be_forwarded(const Query *query);

#endif
