/* Sends requests through libcurl, with credentials, redirects and retries. */
#include "base/memory.h"
#include "http/client.h"
#include "http/url.h"
#include "io/clock.h"

#include <okstra2rdf/service.h>

#include <math.h>
#include <stdlib.h>

enum {
    MAX_KEPT_BYTES = 64 * 1024 * 1024,
    MAX_ERROR_BYTES = 16 * 1024,
    MAX_REDIRECTS = 5,
    MAX_BACKOFF_SECONDS = 30,
    MAX_RETRY_AFTER_SECONDS = 900
};

#define FIRST_BACKOFF_SECONDS 0.25

long http_status(const HttpClient *client)
{
    long status = 0;
    curl_easy_getinfo(client->curl, CURLINFO_RESPONSE_CODE, &status);
    return status < 200 ? 0 : status;
}

const char *http_header(HttpClient *client, const char *name)
{
    struct curl_header *header = NULL;
    return curl_easy_header(client->curl, name, 0, CURLH_HEADER, -1, &header) == CURLHE_OK ? header->value
                                                                                           : NULL;
}

bool http_server_is(HttpClient *client, const char *name)
{
    return text_starts_with(text_of(http_header(client, "Server")), name);
}

Text http_body(HttpClient *client)
{
    return buffer_text(&client->body);
}

bool http_timed_out(const HttpClient *client)
{
    return client->result == CURLE_OPERATION_TIMEDOUT;
}

bool http_succeeded(const HttpClient *client)
{
    return client->result == CURLE_OK && http_status(client) / 100 == 2;
}

static uint64_t size_of(const HttpClient *client, CURLINFO which)
{
    curl_off_t size = 0;
    curl_easy_getinfo(client->curl, which, &size);
    return size > 0 ? (uint64_t)size : 0;
}

uint64_t http_announced_size(const HttpClient *client)
{
    return size_of(client, CURLINFO_CONTENT_LENGTH_DOWNLOAD_T);
}

uint64_t http_received_size(const HttpClient *client)
{
    return size_of(client, CURLINFO_SIZE_DOWNLOAD_T);
}

static size_t on_body(char *bytes, size_t size, size_t count, void *user)
{
    HttpClient *client = user;
    const HttpRequest *request = client->request;
    const size_t length = size * count;
    const bool success = http_status(client) / 100 == 2;
    if (success && request->receive) {
        client->delivered = true;
        return request->receive(request->user, (Text){bytes, length}) ? length : 0;
    }
    if (client->body.length > MAX_KEPT_BYTES)
        return 0;
    if (success || client->body.length < MAX_ERROR_BYTES)
        buffer_add(&client->body, bytes, length);
    return length;
}

static const char *variable(Arena *arena, const char *name)
{
    const char *value = getenv(name);
    return value && *value ? arena_string(arena, value) : NULL;
}

/* A user in the URL wins over the environment's. Kept here, it also serves the server's other endpoints. */
static void find_credentials(HttpClient *client, const char *url)
{
    if (client->sources == CREDENTIALS_ALL) {
        client->user = variable(&client->arena, "OKSTRA2RDF_USER");
        client->password = variable(&client->arena, "OKSTRA2RDF_PASSWORD");
        client->token = variable(&client->arena, "OKSTRA2RDF_TOKEN");
    }
    CURLU *parts = curl_url();
    char *user = NULL, *password = NULL;
    if (parts && curl_url_set(parts, CURLUPART_URL, url, 0) == CURLUE_OK) {
        if (curl_url_get(parts, CURLUPART_USER, &user, CURLU_URLDECODE) == CURLUE_OK)
            client->user = arena_string(&client->arena, user);
        if (curl_url_get(parts, CURLUPART_PASSWORD, &password, CURLU_URLDECODE) == CURLUE_OK)
            client->password = arena_string(&client->arena, password);
    }
    curl_free(user);
    curl_free(password);
    curl_url_cleanup(parts);
    client->schemes = client->token ? CURLAUTH_BEARER : CURLAUTH_BASIC | CURLAUTH_DIGEST;
}

static HttpClient *new_client(Context *context, const char *url, CredentialSources sources)
{
    HttpClient *client = memory_zeroed(1, sizeof *client);
    client->context = context;
    client->sources = sources;
    client->server = http_resolve(&client->arena, url, NULL).server;
    find_credentials(client, url);
    if (!o2r_is_url(client->server))
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "\"%s\" is not an http or https URL",
                     url_shown(&client->arena, url));
    else if (client->token && strpbrk(client->token, "\r\n"))
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "OKSTRA2RDF_TOKEN has a line break in it");
    if (context_failed(context)) {
        http_client_free(client);
        return NULL;
    }
    client->curl = http_handle_new(context);
    curl_easy_setopt(client->curl, CURLOPT_NETRC,
                     (long)(sources == CREDENTIALS_NONE ? CURL_NETRC_IGNORED : CURL_NETRC_OPTIONAL));
    curl_easy_setopt(client->curl, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(client->curl, CURLOPT_UPLOAD_BUFFERSIZE, 512L * 1024);
    /* Before a large body libcurl asks whether it is welcome, and some servers never say. */
    curl_easy_setopt(client->curl, CURLOPT_EXPECT_100_TIMEOUT_MS, 100L);
    curl_easy_setopt(client->curl, CURLOPT_ERRORBUFFER, client->detail);
    curl_easy_setopt(client->curl, CURLOPT_WRITEFUNCTION, on_body);
    curl_easy_setopt(client->curl, CURLOPT_WRITEDATA, client);
    return client;
}

HttpClient *http_client_new(Context *context, const char *url)
{
    return new_client(context, url, CREDENTIALS_ALL);
}

HttpClient *http_client_new_without_environment(Context *context, const char *url)
{
    return new_client(context, url, CREDENTIALS_NETRC);
}

HttpClient *http_client_new_anonymous(Context *context, const char *url)
{
    return new_client(context, url, CREDENTIALS_NONE);
}

void http_client_free(HttpClient *client)
{
    if (!client)
        return;
    curl_easy_cleanup(client->curl);
    buffer_free(&client->body);
    arena_free(&client->scratch);
    arena_free(&client->arena);
    memory_free(client);
}

static bool is_own_server(HttpClient *client, const char *url)
{
    return strcasecmp(http_resolve(&client->scratch, url, NULL).server, client->server) == 0;
}

static void set_credentials(HttpClient *client, bool own)
{
    curl_easy_setopt(client->curl, CURLOPT_USERNAME, own ? client->user : NULL);
    curl_easy_setopt(client->curl, CURLOPT_PASSWORD, own && client->user ? client->password : NULL);
    curl_easy_setopt(client->curl, CURLOPT_XOAUTH2_BEARER, own ? client->token : NULL);
    curl_easy_setopt(client->curl, CURLOPT_HTTPAUTH,
                     own ? client->schemes : CURLAUTH_BASIC | CURLAUTH_DIGEST);
}

/* With a choice of schemes, libcurl sends each body twice: first to be told which. */
static void remember_scheme(HttpClient *client)
{
    long offered = 0;
    curl_easy_getinfo(client->curl, CURLINFO_HTTPAUTH_AVAIL, &offered);
    const unsigned long usable = client->schemes & (unsigned long)offered;
    if (usable)
        client->schemes = usable & CURLAUTH_DIGEST ? CURLAUTH_DIGEST : usable;
}

static struct curl_slist *add_header(HttpClient *client, struct curl_slist *headers, const char *name,
                                     const char *value)
{
    if (value)
        headers = curl_slist_append(headers, arena_printf(&client->scratch, "%s: %s", name, value));
    if (value && !headers)
        memory_exhausted();
    return headers;
}

static void perform(HttpClient *client, const char *url, double seconds)
{
    const HttpRequest *request = client->request;
    CURL *curl = client->curl;
    struct curl_slist *headers = add_header(client, NULL, "Content-Type", request->content_type);
    headers = add_header(client, headers, "Accept", request->accept);
    const bool own = is_own_server(client, url);
    set_credentials(client, own);
    curl_easy_setopt(curl, CURLOPT_URL, url);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
    curl_easy_setopt(curl, CURLOPT_TIMEOUT_MS,
                     request->time_limit > 0 ? (long)fmin(fmax(seconds * 1000, 1), 2e9) : 0L);
    /* After a reused connection has died, libcurl repeats a request unasked. */
    curl_easy_setopt(curl, CURLOPT_FRESH_CONNECT, (long)request->once);
    if (request->content_type) {
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)request->body.length);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request->body.data ? request->body.data : "");
    } else {
        curl_easy_setopt(curl, CURLOPT_HTTPGET, 1L);
    }
    client->body.length = 0;
    client->result = curl_easy_perform(curl);
    client->has_answered |= http_status(client) != 0;
    if (own)
        remember_scheme(client);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, NULL);
    curl_slist_free_all(headers);
}

const char *http_redirect_target(HttpClient *client)
{
    char *target = NULL;
    curl_easy_getinfo(client->curl, CURLINFO_REDIRECT_URL, &target);
    return arena_string(&client->scratch, target);
}

/* Virtuoso gives the SQL state of a transaction that it rolled back. */
static bool was_deadlock(HttpClient *client)
{
    return http_status(client) == 500 && text_contains(http_body(client), "40001");
}

static bool is_worth_retrying(HttpClient *client)
{
    const long status = http_status(client);
    if (status == 408 || status == 429 || status == 503 || was_deadlock(client))
        return true;
    if (client->result == CURLE_COULDNT_CONNECT || client->result == CURLE_COULDNT_RESOLVE_HOST)
        return client->has_answered;
    if (client->request->once || (client->delivered && !client->request->restart))
        return false;
    if (status >= 300)
        return status == 502 || status == 504;
    return client->result == CURLE_SEND_ERROR || client->result == CURLE_RECV_ERROR ||
           client->result == CURLE_GOT_NOTHING || client->result == CURLE_PARTIAL_FILE ||
           client->result == CURLE_HTTP2 || client->result == CURLE_HTTP2_STREAM ||
           (client->has_answered && (client->result == CURLE_SSL_CONNECT_ERROR || http_timed_out(client)));
}

double http_backoff_seconds(unsigned attempt)
{
    return fmin(FIRST_BACKOFF_SECONDS * pow(2, attempt), MAX_BACKOFF_SECONDS);
}

static double seconds_to_wait(HttpClient *client, unsigned attempt)
{
    curl_off_t asked = 0;
    curl_easy_getinfo(client->curl, CURLINFO_RETRY_AFTER, &asked);
    return fmax((double)asked, http_backoff_seconds(attempt));
}

/* 303 means that the answer is elsewhere, and not that the request should go there. Only a download can take
 * it as a redirect. */
static bool is_to_be_followed(HttpClient *client, const char *target)
{
    return target && (http_status(client) != 303 || client->request->restart) &&
           is_own_server(client, target);
}

bool http_try(HttpClient *client, const HttpRequest *request)
{
    arena_reset(&client->scratch);
    client->request = request;
    client->delivered = false;
    const double deadline = request->time_limit > 0 ? clock_seconds() + request->time_limit : HUGE_VAL;
    const char *url = request->url;
    for (unsigned attempt = 0, redirects = 0; !context_failed(client->context);) {
        if (request->restart && !request->restart(request->user))
            break;
        perform(client, url, deadline - clock_seconds());
        if (http_succeeded(client))
            return true;
        const char *target = http_redirect_target(client);
        if (is_to_be_followed(client, target) && redirects++ < MAX_REDIRECTS) {
            url = target;
            continue;
        }
        const double wait = seconds_to_wait(client, attempt);
        if (attempt++ == request->retries || !is_worth_retrying(client) || wait > MAX_RETRY_AFTER_SECONDS ||
            clock_seconds() + wait > deadline || context_failed(client->context))
            break;
        /* One deadlock between our own uploads is usual, and nothing for the user to act on. */
        if (attempt > 1 || !was_deadlock(client))
            report(client->context, O2R_NOTE, http_request_place(client), "%s; trying again in %g s",
                   http_describe_failure(client), wait);
        clock_wait_until(client->context, clock_seconds() + wait);
    }
    return false;
}

bool http_send(HttpClient *client, const HttpRequest *request)
{
    return http_try(client, request) || http_report(client, request);
}
