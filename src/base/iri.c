/* Escapes, repairs and checks IRIs by the rules of RFC 3987. */
#include "base/iri.h"

static bool is_plain(char c)
{
    return char_is_letter(c) || char_is_digit(c) || c == '_' || c == '.' || c == '-';
}

/* RFC 3987's ucschar, without the spaces and direction marks that parsers and people stumble over. */
static bool is_allowed_beyond_ascii(unsigned long c)
{
    if (c == 0x1680 || (c >= 0x2000 && c <= 0x200F) || (c >= 0x2028 && c <= 0x202F) || c == 0x205F ||
        c == 0x3000)
        return false;
    return (c > 0xA0 && c < 0xD800) || (c >= 0xF900 && c < 0xFDD0) || (c >= 0xFDF0 && c < 0xFFF0) ||
           (c >= 0x10000 && c < 0xE0000 && (c & 0xFFFF) < 0xFFFE);
}

static void add_escaped(Buffer *buffer, char c)
{
    static const char digits[] = "0123456789ABCDEF";
    const unsigned char byte = (unsigned char)c;
    const char escape[] = {'%', digits[byte >> 4], digits[byte & 15]};
    buffer_add(buffer, escape, sizeof escape);
}

/* Adds the character that starts the text, and returns how many bytes that took. */
static size_t add_character(Buffer *buffer, Text text, bool allowed)
{
    unsigned long code_point = 0;
    size_t length = 1;
    if (text.data[0] & 0x80) {
        length = text_decode_utf8(&code_point, text);
        allowed = length && is_allowed_beyond_ascii(code_point);
    }
    if (!allowed) {
        add_escaped(buffer, text.data[0]);
        return 1;
    }
    buffer_add(buffer, text.data, length);
    return length;
}

static bool is_dot_segment(Text text)
{
    return text.length && text.data[0] == '.' && (text.length == 1 || text_is(text, ".."));
}

bool iri_is_plain_segment(Text text)
{
    return text_is_plain_name(text) && !is_dot_segment(text);
}

void iri_add_segment(Buffer *buffer, Text text)
{
    const bool dots = is_dot_segment(text);
    for (size_t i = 0; i < text.length;)
        i += add_character(buffer, text_from(text, i), is_plain(text.data[i]) && !dots);
}

static bool starts_with_escape(Text text)
{
    return text.length >= 3 && text.data[0] == '%' && char_hex_value(text.data[1]) >= 0 &&
           char_hex_value(text.data[2]) >= 0;
}

void iri_add_repaired(Buffer *buffer, Text text)
{
    bool in_fragment = false;
    /* Brackets belong around an IPv6 host only. */
    const size_t host = text_find(text, "://[");
    const size_t host_end = host < text.length ? text_find(text, "]") : 0;
    for (size_t i = 0; i < text.length;) {
        const char c = text.data[i];
        const bool allowed = is_plain(c) || (c && strchr("~:/?@!$&'()*+,;=", c)) ||
                             (c == '#' && !in_fragment) || starts_with_escape(text_from(text, i)) ||
                             (c == '[' && i == host + 3) || (c == ']' && i == host_end && i > host);
        in_fragment |= c == '#';
        i += add_character(buffer, text_from(text, i), allowed);
    }
}

void iri_add_unescaped(Buffer *buffer, Text text)
{
    for (size_t i = 0; i < text.length; i++) {
        if (starts_with_escape(text_from(text, i))) {
            buffer_add_char(buffer,
                            (char)(char_hex_value(text.data[i + 1]) * 16 + char_hex_value(text.data[i + 2])));
            i += 2;
        } else {
            buffer_add_char(buffer, text.data[i]);
        }
    }
}

const char *iri_without_secrets(Arena *arena, const char *url)
{
    const char *slashes = strstr(url, "://");
    const char *start = slashes ? slashes + 3 : url;
    const Text authority = {start, strcspn(start, "/?#")};
    const char *host = text_after_last(authority, "@").data;
    /* A password with an unescaped "/", "?" or "#" seems to end the host, and what looks like a port is its
     * start. */
    const char *last_at = strrchr(host, '@');
    if (last_at && (host > start || text_contains(authority, ":")))
        host = last_at + 1;
    return arena_printf(arena, "%.*s%.*s", (int)(start - url), url, (int)strcspn(host, "?"), host);
}

bool iri_has_scheme(Text text)
{
    if (text.length == 0 || !char_is_letter(text.data[0]))
        return false;
    for (size_t i = 1; i < text.length; i++) {
        const char c = text.data[i];
        /* One letter is a Windows drive. */
        if (c == ':')
            return i > 1;
        if (c == '_' || (!is_plain(c) && c != '+'))
            return false;
    }
    return false;
}

bool iri_is_valid(Text text)
{
    Buffer repaired = {0};
    iri_add_repaired(&repaired, text);
    const bool valid = iri_has_scheme(text) && repaired.length == text.length;
    buffer_free(&repaired);
    return valid;
}
