/* Reads and changes the parameters of URLs. */
#include "http/url.h"

#include "base/iri.h"
#include "http/http.h"

#include <okstra2rdf/service.h>

#include <strings.h>

bool o2r_is_url(const char *path)
{
    return strncasecmp(path, "http://", strlen("http://")) == 0 ||
           strncasecmp(path, "https://", strlen("https://")) == 0;
}

Text url_host(Text url)
{
    const size_t slashes = text_find(url, "//");
    Text host = slashes < url.length ? text_from(url, slashes + 2) : TEXT("");
    host.length = text_find(host, "/");
    host.length = text_find(host, "?");
    host = text_after_last(host, "@");
    /* An address of IPv6 has colons of its own, in brackets. */
    const Text port = text_after_last(host, ":");
    if (port.length < host.length && !text_ends_with(host, "]"))
        host.length -= port.length + 1;
    return host;
}

Text url_query(Text url)
{
    url.length = text_find(url, "#");
    const size_t mark = text_find(url, "?");
    return mark < url.length ? text_from(url, mark + 1) : TEXT("");
}

bool url_take_parameter(UrlParameter *parameter, Text *query)
{
    while (text_starts_with(*query, "&"))
        *query = text_from(*query, 1);
    const Text whole = {query->data, text_find(*query, "&")};
    const size_t equals = text_find(whole, "=");
    const Text value = equals < whole.length ? text_from(whole, equals + 1) : NO_TEXT;
    *parameter = (UrlParameter){whole, {whole.data, equals}, value};
    *query = text_from(*query, whole.length);
    return whole.length > 0;
}

Text url_parameter(Text url, const char *name)
{
    UrlParameter parameter;
    for (Text query = url_query(url); url_take_parameter(&parameter, &query);)
        if (parameter.value.data && text_is_in_any_case(parameter.name, name))
            return parameter.value;
    return NO_TEXT;
}

const char *url_unescaped(Arena *arena, Text value)
{
    Buffer plain = {0};
    for (size_t plus = text_find(value, "+"); plus < value.length; plus = text_find(value, "+")) {
        iri_add_unescaped(&plain, (Text){value.data, plus});
        buffer_add_char(&plain, ' ');
        value = text_from(value, plus + 1);
    }
    iri_add_unescaped(&plain, value);
    return arena_take_buffer(arena, &plain);
}

const char *url_with(Arena *arena, const char *url, const char *name, const char *value)
{
    Buffer result = {0};
    buffer_add(&result, url, strcspn(url, "?#"));
    buffer_add_char(&result, '?');
    const size_t bare_length = result.length;
    UrlParameter parameter;
    for (Text query = url_query(text_of(url)); url_take_parameter(&parameter, &query);) {
        if (text_is_in_any_case(parameter.name, name))
            continue;
        if (result.length > bare_length)
            buffer_add_char(&result, '&');
        buffer_add_text(&result, parameter.whole);
    }
    if (value)
        http_add_parameter(&result, name, text_of(value));
    return arena_take_buffer(arena, &result);
}

const char *url_with_parameter(Arena *arena, const char *url, const UrlParameter *parameter)
{
    const Text start = {url, strcspn(url, "#")};
    return arena_printf(arena, "%.*s%c%.*s", (int)start.length, start.data,
                        text_contains(start, "?") ? '&' : '?', (int)parameter->whole.length,
                        parameter->whole.data);
}

const char *url_as_sent(Arena *arena, const char *url)
{
    const char *slashes = strstr(url, "//");
    const char *authority = slashes ? slashes + 2 : url;
    const char *rest = authority + strcspn(authority, "/?#");
    Buffer result = {0};
    buffer_add(&result, url, (size_t)(rest - url));
    for (; *rest; rest++) {
        const unsigned byte = (unsigned char)*rest;
        if (byte <= ' ' || byte > '~' || strchr("\"<>\\^`{|}", *rest))
            buffer_printf(&result, "%%%02X", byte);
        else
            buffer_add_char(&result, *rest);
    }
    return arena_take_buffer(arena, &result);
}

const char *url_shown(Arena *arena, const char *url)
{
    /* In a sound URL the first "?" starts the query, so an "@" after it is not the end of a password. */
    const char *start = arena_text(arena, (Text){url, strcspn(url, "?#")}).data;
    const bool is_sound = *http_resolve(arena, url_as_sent(arena, start), NULL).server;
    return iri_without_secrets(arena, is_sound ? start : url);
}
