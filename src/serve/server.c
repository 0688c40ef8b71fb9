/* This is the HTTP server. Its one thread only moves bytes: each request that needs the data is answered
 * by a child process, with limits on its time and memory. */
#include "base/embedded.h"
#include "base/memory.h"
#include "io/child.h"
#include "io/socket.h"
#include "options/sized.h"
#include "serve/browser.h"
#include "serve/routes.h"

#include <okstra2rdf/serve.h>

#include <microhttpd.h>
#include <stdlib.h>
#include <strings.h>

enum {
    MAX_BODY_SIZE = 1 << 20,
    MAX_HEAD_SIZE = 128 << 10,
    MAX_CHILDREN = 16,
    MAX_CONNECTIONS = 256,
    IDLE_SECONDS = 30,
    DEFAULT_TIME_LIMIT = 30
};

static const size_t child_memory = (size_t)2 << 30;

typedef struct ClientExchange {
    Request request;
    struct MHD_Connection *connection;
    Buffer body;
    Child child;
    bool has_begun, is_too_large, is_abandoned;
} ClientExchange;

typedef struct o2r_server {
    Dataset *dataset;
    Arena arena;
    struct MHD_Daemon *daemon;
    const char *url, *public_name;
    bool is_loopback;
    double time_limit;
    ClientExchange *running[MAX_CHILDREN];
    size_t running_count;
} Server;

/* `fields` are the media type, a file name and a warning. */
static enum MHD_Result send_response(struct MHD_Connection *connection, unsigned status, const Text fields[3],
                                     Text body)
{
    struct MHD_Response *response =
        MHD_create_response_from_buffer(body.length, (void *)body.data, MHD_RESPMEM_MUST_COPY);
    if (!response)
        return MHD_NO;
    Arena arena = {0};
    const char *const headers[][2] = {
        {"Content-Type", arena_printf(&arena, "%.*s%s", TEXT_SHOWN(fields[0]),
                                      text_starts_with(fields[0], "text/") ? "; charset=utf-8" : "")},
        {"Content-Disposition",
         fields[1].length ? arena_printf(&arena, "attachment; filename=%.*s", TEXT_SHOWN(fields[1])) : NULL},
        {"X-Warning", fields[2].length ? arena_text(&arena, fields[2]).data : NULL},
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
    return send_response(exchange->connection, status, (Text[3]){TEXT("text/plain")}, text_of(message));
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
    const char *type = asset_type(text_of(name));
    return send_response(exchange->connection, MHD_HTTP_OK, (Text[3]){text_of(type)}, file->content);
}

static enum MHD_Result send_outcome(const Server *server, ClientExchange *exchange)
{
    Text rest = NO_TEXT, lines[4];
    const ChildEnd end = child_finish(&rest, &exchange->child, NULL);
    if (end == CHILD_TIMED_OUT)
        return refuse(exchange, MHD_HTTP_SERVICE_UNAVAILABLE,
                      arena_printf(&exchange->request.arena, "Stopped at the time limit of %g s.\n",
                                   server->time_limit));
    if (end == CHILD_DIED)
        return refuse(exchange, MHD_HTTP_INTERNAL_SERVER_ERROR,
                      "The query ran out of memory, or the engine crashed.\n");
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        lines[i] = (Text){rest.data, text_find(rest, "\n")};
        rest = text_from(rest, lines[i].length + 1);
    }
    return send_response(exchange->connection, (unsigned)strtoul(lines[0].data, NULL, 10), lines + 1, rest);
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
    if (server->running_count == MAX_CHILDREN ||
        !child_start(&exchange->child, server->dataset->context, routes_respond, request,
                     (ChildLimits){server->time_limit, child_memory}))
        return refuse(exchange, MHD_HTTP_SERVICE_UNAVAILABLE, "The server is busy. Try again.\n");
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
 * end of the body, and again when the connection is resumed after the child has finished. */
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
    if (exchange->child.process)
        return send_outcome(user, exchange);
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
    exchange->request.dataset = ((Server *)user)->dataset;
    exchange->request.path = arena_text(&exchange->request.arena, (Text){address, end}).data;
    request_add_form(&exchange->request, text_from(whole, end < whole.length ? end + 1 : end));
    return exchange;
}

static void on_completed(void *user, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode code)
{
    ClientExchange *exchange = *state;
    (void)user;
    (void)connection;
    (void)code;
    if (!exchange)
        return;
    child_free(&exchange->child);
    buffer_free(&exchange->body);
    arena_free(&exchange->request.arena);
    memory_free(exchange);
    *state = NULL;
}

static void release(Server *server, size_t index, bool is_abandoned)
{
    server->running[index]->is_abandoned = is_abandoned;
    MHD_resume_connection(server->running[index]->connection);
    server->running[index] = server->running[--server->running_count];
}

static void serve_once(Server *server)
{
    enum {
        LONGEST_WAIT_MS = 200
    };
    /* Two for each running request (its child's output and its client's socket), then the daemon's. */
    Watch watches[2 * MAX_CHILDREN + 1];
    const size_t count = server->running_count;
    for (size_t i = 0; i < count; i++) {
        const int client =
            MHD_get_connection_info(server->running[i]->connection, MHD_CONNECTION_INFO_CONNECTION_FD)
                ->connect_fd;
        watches[2 * i] = (Watch){server->running[i]->child.descriptor, WATCH_READABLE, false};
        watches[2 * i + 1] = (Watch){client, WATCH_HANG_UP, false};
    }
    const int events = MHD_get_daemon_info(server->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    watches[2 * count] = (Watch){events, WATCH_READABLE, false};
    MHD_UNSIGNED_LONG_LONG timeout = LONGEST_WAIT_MS;
    MHD_get_timeout(server->daemon, &timeout);
    socket_watch(watches, 2 * count + 1, timeout < LONGEST_WAIT_MS ? (int)timeout : LONGEST_WAIT_MS);
    for (size_t i = count; i-- > 0;) {
        const bool client_has_left = watches[2 * i + 1].has_happened;
        if (client_has_left || (watches[2 * i].has_happened && !child_read(&server->running[i]->child)))
            release(server, i, client_has_left);
    }
    MHD_run(server->daemon);
}

o2r_status o2r_server_run(o2r_server *server)
{
    while (!atomic_load(&server->dataset->context->cancelled))
        serve_once(server);
    return O2R_OK;
}

/* The socket, or -1 after an error, which is reported. */
static int listen_at(Server *server, const char *host, uint16_t port)
{
    const Listener listener = socket_listen(&server->arena, server->dataset->context, host, port);
    if (listener.descriptor < 0)
        return -1;
    const char *address = listener.address;
    server->is_loopback = text_starts_with(text_of(address), "127.") || string_is(address, "::1");
    server->url = arena_printf(&server->arena, strchr(address, ':') ? "http://[%s]:%s/" : "http://%s:%s/",
                               address, listener.port);
    return listener.descriptor;
}

o2r_status o2r_server_new(o2r_server **out, o2r_dataset *dataset, const o2r_server_options *given)
{
    o2r_server_options options;
    *out = NULL;
    if (!sized_copy(&options, sizeof options, given, dataset->context, "O2R_SERVER_OPTIONS_INIT"))
        return context_end_call(dataset->context);
    Server *server = memory_zeroed(1, sizeof *server);
    server->dataset = dataset;
    server->public_name = arena_string(&server->arena, options.public_name);
    server->time_limit = options.time_limit > 0 ? options.time_limit : DEFAULT_TIME_LIMIT;
    const int listener = endpoint_find_version(dataset)
                             ? listen_at(server, options.host ? options.host : "127.0.0.1", options.port)
                             : -1;
    endpoint_forget_view(dataset);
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
    while (server->running_count)
        release(server, 0, true);
    if (server->daemon)
        MHD_stop_daemon(server->daemon);
    arena_free(&server->arena);
    memory_free(server);
}
