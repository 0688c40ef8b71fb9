/* What all users of libcurl share. */
#include "base/memory.h"
#include "http/http.h"

#include <stdlib.h>

static int on_progress(void *user, curl_off_t a, curl_off_t b, curl_off_t c, curl_off_t d)
{
    (void)a, (void)b, (void)c, (void)d;
    return context_failed(user);
}

CURL *http_handle_new(Context *context)
{
    CURL *curl = curl_easy_init();
    if (!curl)
        memory_exhausted();
    const char *authorities = getenv("CURL_CA_BUNDLE");
    if (authorities && *authorities)
        curl_easy_setopt(curl, CURLOPT_CAINFO, authorities);
    curl_easy_setopt(curl, CURLOPT_PROTOCOLS_STR, "http,https");
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, 30L);
    curl_easy_setopt(curl, CURLOPT_TCP_KEEPALIVE, 1L);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "okstra2rdf/" O2R_VERSION);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, on_progress);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, context);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    return curl;
}

static const char *url_part(Arena *arena, CURLU *url, CURLUPart part, unsigned flags)
{
    char *text = NULL;
    const char *copy = curl_url_get(url, part, &text, flags) == CURLUE_OK ? arena_string(arena, text) : "";
    curl_free(text);
    return copy;
}

Address http_resolve(Arena *arena, const char *base, const char *reference)
{
    CURLU *url = curl_url();
    Address address = {"", "", ""};
    if (url && curl_url_set(url, CURLUPART_URL, base, 0) == CURLUE_OK &&
        (!reference ||
         curl_url_set(url, CURLUPART_URL, reference, CURLU_ALLOW_SPACE | CURLU_URLENCODE) == CURLUE_OK)) {
        address.whole = url_part(arena, url, CURLUPART_URL, 0);
        address.server = arena_printf(arena, "%s://%s:%s", url_part(arena, url, CURLUPART_SCHEME, 0),
                                      url_part(arena, url, CURLUPART_HOST, 0),
                                      url_part(arena, url, CURLUPART_PORT, CURLU_DEFAULT_PORT));
        address.path = url_part(arena, url, CURLUPART_PATH, CURLU_URLDECODE);
    }
    curl_url_cleanup(url);
    return address;
}

void http_add_parameter(Buffer *buffer, const char *name, Text value)
{
    static const char digits[] = "0123456789ABCDEF";
    if (buffer->length && buffer->data[buffer->length - 1] != '?')
        buffer_add_char(buffer, '&');
    buffer_printf(buffer, "%s=", name);
    for (size_t i = 0; i < value.length; i++) {
        const char c = value.data[i];
        const unsigned byte = (unsigned char)c;
        if (char_is_letter(c) || char_is_digit(c) || c == '-' || c == '.' || c == '_')
            buffer_add_char(buffer, c);
        else
            buffer_add(buffer, (const char[]){'%', digits[byte >> 4], digits[byte & 15]}, 3);
    }
}

const char *http_move_parameters(Buffer *form, Arena *arena, const char *url)
{
    const size_t end = strcspn(url, "#"), start = strcspn(url, "?#");
    if (start + 1 < end)
        buffer_printf(form, "&%.*s", (int)(end - start - 1), url + start + 1);
    return arena_text(arena, (Text){url, start}).data;
}
