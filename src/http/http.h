/* The HTTP client for triple stores and for data. One thread uses a client, and the client's context, at a
 * time.
 *
 * Credentials come from OKSTRA2RDF_TOKEN (bearer), from OKSTRA2RDF_USER and OKSTRA2RDF_PASSWORD or the URL
 * (basic or digest, as the server asks), or from ~/.netrc. They go to the server that the client was made for
 * and to no other, and no message shows them. Redirects are followed within that server only. TLS is
 * verified, against the file in CURL_CA_BUNDLE if that is set. */
#ifndef HTTP_HTTP_H
#define HTTP_HTTP_H

#include "base/buffer.h"
#include "base/context.h"

#include <curl/curl.h>

typedef struct HttpClient HttpClient;

/* Takes the next piece of a successful (2xx) answer. To stop, report an error and return false. */
typedef bool HttpReceiver(void *user, Text bytes);

typedef struct HttpRequest {
    const char *action; /* for messages: "cannot <action>: ..." */
    const char *url;
    const char *content_type; /* with it the request is a POST of `body`, without it a GET */
    Text body;
    const char *accept;    /* may be NULL */
    HttpReceiver *receive; /* without one the answer is kept for http_body, up to 64 MB */
    void *user;
    double time_limit; /* in seconds, retries included; 0 for none */
    /* How often to try again after 408, 429, 502, 503, 504, a deadlock or a broken connection. Never once
     * `receive` has been called, unless there is `restart`, and not if the server cannot be reached and has
     * never answered. */
    unsigned retries;
    bool once; /* doing it twice would do harm: retry only where the server has said that it did nothing */
    /* For a receiver that can start again: called before each attempt, to drop what it has got. May be NULL.
     */
    bool (*restart)(void *user);
    const char *name; /* for messages; NULL for the URL without its secrets */
} HttpRequest;

/* NULL, with an error, unless the URL is http or https. It names the server that gets the credentials. */
HttpClient *http_client_new(Context *context, const char *url);
/* The same for a URL that a query names. It sends no credentials but those in the URL itself. */
HttpClient *http_client_new_anonymous(Context *context, const char *url);
/* The same for a second server, which gets only what its URL or ~/.netrc holds. */
HttpClient *http_client_new_without_environment(Context *context, const char *url);
void http_client_free(HttpClient *client);

/* True for a complete answer with a 2xx status. Anything else is reported, with the server's own words. */
bool http_send(HttpClient *client, const HttpRequest *request);
/* As http_send, but leaves it to the caller to report a failure with http_report. */
bool http_try(HttpClient *client, const HttpRequest *request);
bool http_report(HttpClient *client, const HttpRequest *request);

/* These describe the last answer, and are valid until the next request. A receiver may call them. */
long http_status(const HttpClient *client);                    /* 0 if there was no answer */
const char *http_header(HttpClient *client, const char *name); /* or NULL; valid until the next call */
Text http_body(HttpClient *client);
/* Whether the Server header starts with this name. */
bool http_server_is(HttpClient *client, const char *name);
bool http_timed_out(const HttpClient *client);
bool http_succeeded(const HttpClient *client);
const char *http_describe_failure(HttpClient *client);
/* Of the body as it travels, which may be compressed. 0 where the server announces none. */
uint64_t http_announced_size(const HttpClient *client);
uint64_t http_received_size(const HttpClient *client);

/* Keeps a text, such as a key in the URL, out of what is quoted from the server. */
void http_add_secret(HttpClient *client, Text secret);
/* The server's words with "***" for each secret, password and token. */
const char *http_without_secrets(const HttpClient *client, Arena *arena, const char *text);
/* How long to wait after the attempt with this number, from 0. */
double http_backoff_seconds(unsigned attempt);

/* Adds `name=value`, encoded for a form or a query string, after "&" unless the buffer is empty or ends in
 * "?". */
void http_add_parameter(Buffer *buffer, const char *name, Text value);

/* Moves the URL's parameters to the end of the form, and returns the rest of the URL. */
const char *http_move_parameters(Buffer *form, Arena *arena, const char *url);

/* For those who use libcurl themselves: a handle for http and https that stops when the context fails. */
CURL *http_handle_new(Context *context);

typedef struct Address {
    const char *whole;  /* all are "" if it is no URL */
    const char *server; /* scheme, host and port */
    const char *path;   /* decoded */
} Address;

/* `reference` may be NULL. */
Address http_resolve(Arena *arena, const char *base, const char *reference);

#endif
