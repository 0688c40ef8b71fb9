/* Puts into words why a request has failed, with the server's own words and without any secret. */
#include "base/memory.h"
#include "http/client.h"
#include "http/url.h"

enum {
    MAX_QUOTED_BYTES = 400,
    MIN_SECRET_LENGTH = 4 /* a shorter one would be found in any text */
};

void http_add_secret(HttpClient *client, Text secret)
{
    if (secret.length >= MIN_SECRET_LENGTH)
        ARRAY_PUSH(&client->arena, client->secrets, arena_text(&client->arena, secret).data);
}

static const char *masked(Arena *arena, const char *text, const char *secret)
{
    if (!secret || !*secret || !strstr(text, secret))
        return text;
    Buffer result = {0};
    for (const char *found = strstr(text, secret); found; found = strstr(text, secret)) {
        buffer_printf(&result, "%.*s***", (int)(found - text), text);
        text = found + strlen(secret);
    }
    buffer_add_string(&result, text);
    text = arena_text(arena, buffer_text(&result)).data;
    buffer_free(&result);
    return text;
}

const char *http_without_secrets(const HttpClient *client, Arena *arena, const char *text)
{
    text = masked(arena, masked(arena, text, client->password), client->token);
    for (size_t i = 0; i < client->secrets.count; i++)
        text = masked(arena, text, client->secrets.items[i]);
    return text;
}

static bool holds_secret(const HttpClient *client, const char *text)
{
    return (client->password && *client->password && strstr(text, client->password)) ||
           (client->token && strstr(text, client->token)) || strcasestr(text, "authorization") ||
           strstr(text, "Basic ") || strstr(text, "Bearer ");
}

/* The start of the answer as one line, without markup. An error page may echo the request, so a line with
 * credentials is left out. */
static void add_quotation(Buffer *message, HttpClient *client)
{
    const char *type = http_header(client, "Content-Type");
    const bool markup =
        (type && strcasestr(type, "html")) || text_contains(http_body(client), "ExceptionReport");
    Buffer words = {0};
    bool in_tag = false;
    for (Text rest = http_body(client); rest.length && words.length < MAX_QUOTED_BYTES;) {
        const size_t end = text_find(rest, "\n");
        const char *line = arena_text(&client->scratch, (Text){rest.data, end}).data;
        rest = text_from(rest, end < rest.length ? end + 1 : end);
        if (holds_secret(client, line))
            continue;
        line = http_without_secrets(client, &client->scratch, line);
        for (const char *c = arena_printf(&client->scratch, "%s ", line); *c; c++) {
            if (markup && *c == '<')
                in_tag = true;
            const bool space = in_tag || char_is_space(*c);
            if (*c == '>')
                in_tag = false;
            /* The quotation must not end inside a character of UTF-8. */
            if (words.length >= MAX_QUOTED_BYTES && (*c & 0xC0) != 0x80)
                break;
            if (!space)
                buffer_add_char(&words, *c);
            else if (words.length && words.data[words.length - 1] != ' ')
                buffer_add_char(&words, ' ');
        }
    }
    const Text quoted = text_trim(buffer_text(&words));
    if (quoted.length)
        buffer_printf(message, ": %.*s", (int)quoted.length, quoted.data);
    buffer_free(&words);
}

/* A store's own words do not say which of its settings is in the way. */
static const char *advice_for(Text answer)
{
    static const struct {
        const char *words;
        const char *advice;
    } limits[] = {
        {"SR171", "raise MaxQueryExecutionTime in virtuoso.ini"},
        {"SR325", "raise TransactionAfterImageLimit in virtuoso.ini"},
        {"SR353", "raise MaxSortedTopRows in virtuoso.ini"},
        {"exceeds the limit of", "raise MaxQueryCostEstimationTime in virtuoso.ini"},
        {"Operation timed out", "if this is QLever, raise its --default-query-timeout"},
    };
    for (size_t i = 0; i < COUNT_OF(limits); i++)
        if (text_contains(answer, limits[i].words))
            return limits[i].advice;
    return NULL;
}

static const char *advice_on_credentials(const HttpClient *client)
{
    if (client->user || client->token)
        return "it does not accept these credentials";
    switch (client->sources) {
    case CREDENTIALS_NONE:
        return "it wants credentials, and gets only those that are in its URL";
    case CREDENTIALS_NETRC:
        return "it wants credentials; check .netrc, since those of the environment are for another server";
    default:
        return "it wants credentials; set OKSTRA2RDF_USER and OKSTRA2RDF_PASSWORD, or OKSTRA2RDF_TOKEN, or "
               "check .netrc";
    }
}

const char *http_describe_failure(HttpClient *client)
{
    const long status = http_status(client);
    const char *target = http_redirect_target(client);
    Buffer message = {0};
    if (status >= 300)
        buffer_printf(&message, "the server answers %ld", status);
    else if (http_timed_out(client) && client->request->time_limit > 0)
        buffer_printf(&message, "no complete answer within the time limit of %g s",
                      client->request->time_limit);
    else
        buffer_add_string(&message, *client->detail ? client->detail : curl_easy_strerror(client->result));
    if (target)
        buffer_printf(&message, " and points to %s; give that address if you trust it",
                      url_shown(&client->scratch, target));
    else if (status == 401 || (status == 403 && client->sources != CREDENTIALS_NONE))
        buffer_printf(&message, ": %s", advice_on_credentials(client));
    else if (status >= 300)
        add_quotation(&message, client);
    if (status >= 400 && advice_for(http_body(client)))
        buffer_printf(&message, "; %s", advice_for(http_body(client)));
    const char *text = arena_text(&client->scratch, buffer_text(&message)).data;
    buffer_free(&message);
    return text;
}

Place http_request_place(HttpClient *client)
{
    const HttpRequest *request = client->request;
    return (Place){request->name ? request->name : url_shown(&client->scratch, request->url), 0};
}

bool http_report(HttpClient *client, const HttpRequest *request)
{
    client->request = request;
    return !context_failed(client->context) &&
           report_error(client->context, O2R_IO_ERROR, http_request_place(client), "cannot %s: %s",
                        request->action, http_describe_failure(client));
}
