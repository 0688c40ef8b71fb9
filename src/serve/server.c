/* This is the HTTP server. Its one thread only moves bytes: each request that needs the data is answered
 * by a worker, with limits on its time and memory. */
#include "base/embedded.h"
#include "base/memory.h"
#include "io/file.h"
#include "io/socket.h"
#include "options/sized.h"
#include "query/endpoint.h"
#include "query/run.h"
#include "serve/browser.h"
#include "serve/request_worker.h"

#include <okstra2rdf/serve.h>

#include <microhttpd.h>
#include <stdlib.h>
#include <strings.h>

enum {
    MAX_BODY_SIZE = 1 << 20,
    MAX_HEAD_SIZE = 128 << 10,
    LARGE_REPLY_SIZE = 1 << 20,
    MAX_WORKERS = 16,
    MAX_CONNECTIONS = 256,
    IDLE_SECONDS = 30,
    DEFAULT_TIME_LIMIT = 30
};

#define DEFAULT_MEMORY_LIMIT ((size_t)2000 * 1000 * 1000)
#define BUSY "The server is busy. Try again.\n"

typedef struct ClientExchange {
    Request request;
    struct MHD_Connection *connection;
    Buffer body;
    RequestWorker *worker; /* while it runs */
    Reply reply;           /* after that; its status is 0 before */
    bool has_begun, is_too_large, is_abandoned;
} ClientExchange;

typedef struct o2r_server {
    ServerSettings settings;
    Arena arena;
    struct MHD_Daemon *daemon;
    const char *url, *public_name;
    bool is_loopback;
    int wakeup;
    size_t unsent_size; /* of the replies that wait for their clients */
    ClientExchange *running[MAX_WORKERS];
    size_t running_count;
} Server;

/* The body is not copied, and must stay until the exchange is completed. */
static enum MHD_Result send_response(struct MHD_Connection *connection, const Reply *head, Text body)
{
    const unsigned status = head->status;
    struct MHD_Response *response =
        MHD_create_response_from_buffer(body.length, (void *)body.data, MHD_RESPMEM_PERSISTENT);
    if (!response)
        return MHD_NO;
    Arena arena = {0};
    const char *const headers[][2] = {
        {"Content-Type",
         arena_printf(&arena, "%s%s", head->media_type,
                      text_starts_with(text_of(head->media_type), "text/") ? "; charset=utf-8" : "")},
        {"Content-Disposition",
         head->file_name ? arena_printf(&arena, "attachment; filename=%s", head->file_name) : NULL},
        {"X-Warning", head->warning},
        {"Content-Security-Policy",
         "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"},
        {"X-Content-Type-Options", "nosniff"},
        {"Vary", "Accept"},
        {"Allow", status == MHD_HTTP_METHOD_NOT_ALLOWED ? "GET, HEAD, POST" : NULL},
    };
    for (size_t i = 0; i < COUNT_OF(headers); i++)
        if (headers[i][1])
            MHD_add_response_header(response, headers[i][0], headers[i][1]);
    const enum MHD_Result result = MHD_queue_response(connection, status, response);
    MHD_destroy_response(response);
    arena_free(&arena);
    return result;
}

static enum MHD_Result refuse(const ClientExchange *exchange, unsigned status, const char *message)
{
    return send_response(exchange->connection, &(Reply){.status = status, .media_type = "text/plain"},
                         text_of(message));
}

static const char *asset_type(Text name)
{
    if (text_ends_with(name, ".css"))
        return "text/css";
    return text_ends_with(name, ".js") ? "text/javascript" : "image/svg+xml";
}

static enum MHD_Result send_asset(ClientExchange *exchange)
{
    const char *name = exchange->request.path + strlen("/assets/");
    const EmbeddedFile *file = embedded_find(arena_printf(&exchange->request.arena, ASSETS "%s", name));
    if (!file)
        return refuse(exchange, MHD_HTTP_NOT_FOUND, "There is no such file.\n");
    const Reply head = {.status = MHD_HTTP_OK, .media_type = asset_type(text_of(name))};
    return send_response(exchange->connection, &head, file->content);
}

static void drop_reply(Server *server, ClientExchange *exchange)
{
    server->unsent_size -= exchange->reply.body.length;
    buffer_free(&exchange->reply.body);
    exchange->reply.body = (Buffer){0};
}

/* Clients that read slowly must not make large replies pile up. */
static enum MHD_Result send_reply(Server *server, ClientExchange *exchange)
{
    Reply *reply = &exchange->reply;
    const bool others_wait = server->unsent_size > reply->body.length;
    if (reply->body.length > LARGE_REPLY_SIZE && others_wait &&
        server->unsent_size > server->settings.memory_limit) {
        drop_reply(server, exchange);
        return refuse(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, BUSY);
    }
    return send_response(exchange->connection, reply, buffer_text(&reply->body));
}

/* Guards against DNS rebinding: a foreign web page can point its own host name at this machine, and could
 * then read the data. */
static bool is_own_name(const Server *server, const char *host)
{
    char name[256] = "";
    snprintf(name, sizeof name, "%.*s", (int)(*host == '[' ? strcspn(host, "]") + 1 : strcspn(host, ":")),
             host);
    return !server->is_loopback || strcasecmp(name, "localhost") == 0 || string_is(name, "[::1]") ||
           socket_is_loopback_address(name) ||
           (server->public_name && strcasecmp(name, server->public_name) == 0);
}

static const char *header(const ClientExchange *exchange, const char *name)
{
    const char *value = MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
    return value ? value : "";
}

static bool has_type(const ClientExchange *exchange, const char *type)
{
    return strncasecmp(header(exchange, "Content-Type"), type, strlen(type)) == 0;
}

static enum MHD_Result start(Server *server, ClientExchange *exchange, bool is_post)
{
    Request *request = &exchange->request;
    if (exchange->is_too_large)
        return refuse(exchange, MHD_HTTP_CONTENT_TOO_LARGE, "A request may have 1 MB.\n");
    if (text_starts_with(text_of(request->path), "/assets/"))
        return send_asset(exchange);
    if (is_post && has_type(exchange, "application/x-www-form-urlencoded"))
        request_add_form(request, buffer_text(&exchange->body));
    else if (is_post && has_type(exchange, "application/sparql-query"))
        ARRAY_PUSH(&request->arena, request->parameters, (Parameter){"query", buffer_text(&exchange->body)});
    else if (is_post)
        return refuse(exchange, MHD_HTTP_UNSUPPORTED_MEDIA_TYPE,
                      "This server only reads. Post a form, or application/sparql-query.\n");
    if (server->running_count < MAX_WORKERS)
        exchange->worker = request_worker_start(request, server->wakeup);
    if (!exchange->worker)
        return refuse(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, BUSY);
    server->running[server->running_count++] = exchange;
    MHD_suspend_connection(exchange->connection);
    return MHD_YES;
}

static enum MHD_Result begin(Server *server, ClientExchange *exchange, const char *method)
{
    exchange->has_begun = true;
    exchange->request.host = header(exchange, "Host");
    exchange->request.accept = header(exchange, "Accept");
    if (!is_own_name(server, exchange->request.host))
        return refuse(exchange, MHD_HTTP_FORBIDDEN,
                      "This server answers to localhost only; see --public-name.\n");
    if (!text_is_one_of(text_of(method), WORDS("GET", "HEAD", "POST")))
        return refuse(exchange, MHD_HTTP_METHOD_NOT_ALLOWED, "This server only reads.\n");
    if (*exchange->request.path != '/')
        return refuse(exchange, MHD_HTTP_BAD_REQUEST, "The path must start with \"/\".\n");
    /* A body that is a little too large is read to its end, so that the client gets to see the refusal. One
     * that is far too large is refused at once. */
    exchange->is_too_large = strtoull(header(exchange, "Content-Length"), NULL, 10) > 16ULL * MAX_BODY_SIZE;
    return exchange->is_too_large ? start(server, exchange, true) : MHD_YES;
}

/* libmicrohttpd calls this several times for one request: for the head, for each part of the body, at the
 * end of the body, and again when the connection is resumed after the worker has finished. */
static enum MHD_Result on_request(void *user, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *upload,
                                  size_t *upload_size, void **state)
{
    ClientExchange *exchange = *state;
    (void)connection;
    (void)path;
    (void)version;
    if (!exchange->has_begun)
        return begin(user, exchange, method);
    if (exchange->is_abandoned)
        return MHD_NO;
    if (exchange->reply.status)
        return send_reply(user, exchange);
    if (*upload_size == 0)
        return start(user, exchange, string_is(method, "POST"));
    exchange->is_too_large |= exchange->body.length + *upload_size > MAX_BODY_SIZE;
    if (!exchange->is_too_large)
        buffer_add(&exchange->body, upload, *upload_size);
    *upload_size = 0;
    return MHD_YES;
}

static void *on_address(void *user, const char *address, struct MHD_Connection *connection)
{
    ClientExchange *exchange = memory_zeroed(1, sizeof *exchange);
    const Text whole = text_of(address);
    const size_t end = text_find(whole, "?");
    exchange->connection = connection;
    exchange->request.settings = &((Server *)user)->settings;
    exchange->request.path = arena_text(&exchange->request.arena, (Text){address, end}).data;
    request_add_form(&exchange->request, text_from(whole, end < whole.length ? end + 1 : end));
    return exchange;
}

static void on_completed(void *user, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode code)
{
    ClientExchange *exchange = *state;
    (void)connection;
    (void)code;
    if (!exchange)
        return;
    drop_reply(user, exchange);
    buffer_free(&exchange->body);
    arena_free(&exchange->request.arena);
    memory_free(exchange);
    *state = NULL;
}

/* Waits for the worker, and gives its connection back to the daemon. */
static void release(Server *server, size_t index)
{
    ClientExchange *exchange = server->running[index];
    exchange->reply = request_worker_finish(exchange->worker);
    exchange->worker = NULL;
    server->unsent_size += exchange->reply.body.length;
    MHD_resume_connection(exchange->connection);
    server->running_count--;
    server->running[index] = server->running[server->running_count];
}

static void abandon(ClientExchange *exchange)
{
    exchange->is_abandoned = true;
    request_worker_cancel(exchange->worker);
}

static Watch watch_client(const ClientExchange *exchange)
{
    const int client =
        MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    return (Watch){exchange->is_abandoned ? -1 : client, WATCH_HANG_UP, false};
}

static void serve_once(Server *server)
{
    enum {
        LONGEST_WAIT_MS = 200
    };
    /* The client of each running request, then the workers' wakeup and the daemon. */
    Watch watches[MAX_WORKERS + 2];
    const size_t count = server->running_count;
    for (size_t i = 0; i < count; i++)
        watches[i] = watch_client(server->running[i]);
    const int events = MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    watches[count] = (Watch){server->wakeup, WATCH_READABLE, false};
    watches[count + 1] = (Watch){events, WATCH_READABLE, false};
    MHD_UNSIGNED_LONG_LONG timeout = LONGEST_WAIT_MS;
    MHD_get_timeout(server->daemon, &timeout);
    socket_watch(watches, count + 2, timeout < LONGEST_WAIT_MS ? (int)timeout : LONGEST_WAIT_MS);
    wakeup_clear(server->wakeup);
    for (size_t i = count; i-- > 0;) {
        if (watches[i].has_happened)
            abandon(server->running[i]);
        if (request_worker_is_done(server->running[i]->worker))
            release(server, i);
    }
    MHD_run(server->daemon);
}

/* The workers use the data set, so none is left running. */
o2r_status o2r_server_run(o2r_server *server)
{
    while (!context_is_cancelled(server->settings.dataset->context))
        serve_once(server);
    for (size_t i = 0; i < server->running_count; i++)
        abandon(server->running[i]);
    while (server->running_count)
        release(server, 0);
    return O2R_OK;
}

/* The socket, or -1 after an error, which is reported. */
static int listen_at(Server *server, const char *host, uint16_t port)
{
    const Listener listener = socket_listen(&server->arena, server->settings.dataset->context, host, port);
    if (listener.descriptor < 0)
        return -1;
    const char *address = listener.address;
    server->is_loopback = text_starts_with(text_of(address), "127.") || string_is(address, "::1");
    server->url = arena_printf(&server->arena, strchr(address, ':') ? "http://[%s]:%s/" : "http://%s:%s/",
                               address, listener.port);
    return listener.descriptor;
}

static bool settle(ServerSettings *settings, Dataset *dataset, const o2r_server_options *options)
{
    Context *context = dataset->context;
    settings->dataset = dataset;
    settings->time_limit = options->time_limit > 0 ? options->time_limit : DEFAULT_TIME_LIMIT;
    settings->memory_limit = options->memory_limit ? options->memory_limit : context->memory_limit;
    if (settings->memory_limit == 0)
        settings->memory_limit = DEFAULT_MEMORY_LIMIT;
    return run_settings_from_options(&settings->queries, dataset, context, options->default_graph,
                                     options->infer);
}

/* The pages need an endpoint's prefix okstra: from the start. */
static bool learn_prefixes(Dataset *dataset)
{
    Snapshot data;
    const bool is_known = snapshot_take(&data, dataset, dataset->context) && endpoint_find_version(&data);
    snapshot_free(&data);
    return is_known;
}

o2r_status o2r_server_new(o2r_server **out, o2r_dataset *dataset, const o2r_server_options *given)
{
    o2r_server_options options;
    *out = NULL;
    if (!sized_copy(&options, sizeof options, given, dataset->context, "O2R_SERVER_OPTIONS_INIT"))
        return context_end_call(dataset->context);
    Server *server = memory_zeroed(1, sizeof *server);
    server->public_name = arena_string(&server->arena, options.public_name);
    server->wakeup = wakeup_new(dataset->context);
    const bool is_ready =
        server->wakeup >= 0 && settle(&server->settings, dataset, &options) && learn_prefixes(dataset);
    const int listener =
        is_ready ? listen_at(server, options.host ? options.host : "127.0.0.1", options.port) : -1;
    if (listener >= 0)
        server->daemon = MHD_start_daemon(
            MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL, on_request, server,
            MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_URI_LOG_CALLBACK, on_address, server,
            MHD_OPTION_NOTIFY_COMPLETED, on_completed, server, MHD_OPTION_CONNECTION_MEMORY_LIMIT,
            (size_t)MAX_HEAD_SIZE, MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CONNECTIONS,
            MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    *out = server->daemon ? server : NULL;
    if (!*out) {
        report_error(dataset->context, O2R_IO_ERROR, NOWHERE, "cannot start the server");
        o2r_server_free(server);
    }
    return context_end_call(dataset->context);
}

const char *o2r_server_url(const o2r_server *server)
{
    return server->url;
}

void o2r_server_free(o2r_server *server)
{
    if (!server)
        return;
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    file_close(server->wakeup);
    arena_free(&server->arena);
    memory_free(server);
}
