/* This file reads a request's parameters, chooses the format of its response, and words its failure. */
#include "serve/response.h"

#include <microhttpd.h>

const ResultFormat page_format = {.name = "html", .media_type = "text/html"};

size_t response_parameter_count(const Response *response, const char *name)
{
    size_t count = 0;
    for (size_t i = 0; i < response->request->parameters.count; i++)
        if (string_is(response->request->parameters.items[i].name, name))
            count++;
    return count;
}

const char *response_parameter(const Response *response, const char *name, const char *fallback)
{
    for (size_t i = 0; i < response->request->parameters.count; i++)
        if (string_is(response->request->parameters.items[i].name, name))
            return response->request->parameters.items[i].value.data;
    return fallback;
}

bool response_prefers_page(const Response *response)
{
    return negotiate(response->request->accept, WORDS("text/plain", "text/html"), 2) == 1;
}

void response_fail(Response *response, unsigned status, const char *message)
{
    response->status = status;
    response->file_name = NULL;
    response->browser.out.length = 0;
    const bool as_page = response_prefers_page(response);
    response->media_type = as_page ? "text/html" : "text/plain";
    if (as_page)
        page_error(&response->browser, MHD_get_reason_phrase_for(status), message);
    else
        buffer_printf(&response->browser.out, "%s%s", message,
                      text_ends_with(text_of(message), "\n") ? "" : "\n");
}

const ResultFormat *response_choose_format(Response *response, bool for_graph)
{
    enum {
        MAX_FORMATS = 16,
        ADDED_FORMATS = 3 /* the page, and plain JSON and XML as other names */
    };
    const ResultFormat *formats[MAX_FORMATS];
    const char *types[MAX_FORMATS], *name = response_parameter(response, "format", NULL);
    size_t count = 0;
    for (const ResultFormat *format = result_formats; format->name && count < MAX_FORMATS - ADDED_FORMATS;
         format++)
        if (result_format_is_rdf(format) == for_graph)
            formats[count++] = format;
    formats[count++] = &page_format;
    for (size_t i = 0; i < count; i++)
        types[i] = formats[i]->media_type;
    formats[count] = result_format(for_graph ? "jsonld" : "json");
    types[count++] = "application/json";
    formats[count] = result_format(for_graph ? "rdfxml" : "xml");
    types[count++] = "application/xml";
    size_t chosen = name ? 0 : negotiate(response->request->accept, types, count);
    while (name && chosen < count && !string_is(formats[chosen]->name, name) &&
           !string_is(types[chosen], name))
        chosen++;
    if (chosen < count)
        return formats[chosen];
    Buffer message = {0};
    for (size_t i = 0; i < count; i++)
        buffer_printf(&message, "%s%s", i ? ", " : "There is no such format here. There are: ", types[i]);
    response_fail(response, MHD_HTTP_NOT_ACCEPTABLE, buffer_text(&message).data);
    buffer_free(&message);
    return NULL;
}

ResultWriter response_writer(Response *response, const ResultFormat *format)
{
    Browser *browser = &response->browser;
    response->media_type = format->media_type;
    return (ResultWriter){.context = browser->context,
                          .format = format,
                          .prefixes = &browser->data->prefixes,
                          .out = &browser->out};
}

unsigned response_status_for(const Response *response, o2r_status status)
{
    const Snapshot *data = response->browser.data;
    switch (status) {
    case O2R_OK:
        return MHD_HTTP_OK;
    case O2R_CANCELLED:
    case O2R_TIMED_OUT:
        return MHD_HTTP_SERVICE_UNAVAILABLE;
    case O2R_OUT_OF_MEMORY:
        return MHD_HTTP_INTERNAL_SERVER_ERROR;
    case O2R_IO_ERROR:
        return data->endpoint ? MHD_HTTP_BAD_GATEWAY : MHD_HTTP_INTERNAL_SERVER_ERROR;
    default:
        return snapshot_is_unreadable(data) ? MHD_HTTP_INTERNAL_SERVER_ERROR : MHD_HTTP_BAD_REQUEST;
    }
}
