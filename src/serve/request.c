/* This file parses the parts of an HTTP request that libmicrohttpd leaves to us: forms, query strings and
 * the Accept header. */
#include "base/iri.h"
#include "base/number.h"
#include "serve/routes.h"

#include <strings.h>

/* Removes what precedes the separator, and that too. */
static Text take_until(Text *rest, const char *separator)
{
    const Text part = {rest->data, text_find(*rest, separator)};
    *rest = text_from(*rest, part.length < rest->length ? part.length + 1 : part.length);
    return part;
}

static Text decode(Arena *arena, Text encoded)
{
    char *spaced = (char *)arena_text(arena, encoded).data;
    for (size_t i = 0; i < encoded.length; i++)
        if (spaced[i] == '+')
            spaced[i] = ' ';
    Buffer plain = {0};
    iri_add_unescaped(&plain, (Text){spaced, encoded.length});
    const Text text = arena_text(arena, buffer_text(&plain));
    buffer_free(&plain);
    return text;
}

void request_add_form(Request *request, Text form)
{
    while (form.length) {
        Text value = take_until(&form, "&");
        const char *name = decode(&request->arena, take_until(&value, "=")).data;
        ARRAY_PUSH(&request->arena, request->parameters, (Parameter){name, decode(&request->arena, value)});
    }
}

/* How precisely a range of the Accept header names a media type. The most precise range sets the quality. */
typedef enum RangeFit {
    RANGE_OTHER,
    RANGE_ANY,
    RANGE_FAMILY, /* all types of "text", say */
    RANGE_EXACT
} RangeFit;

static RangeFit precision(Text range, const char *type)
{
    if (text_is(range, "*/*"))
        return RANGE_ANY;
    if (text_ends_with(range, "/*"))
        return strncasecmp(range.data, type, range.length - 1) == 0 ? RANGE_FAMILY : RANGE_OTHER;
    const bool is_same = range.length == strlen(type) && strncasecmp(range.data, type, range.length) == 0;
    return is_same ? RANGE_EXACT : RANGE_OTHER;
}

static double quality(Text accept, const char *type)
{
    double found = 0;
    RangeFit best = RANGE_OTHER;
    while (accept.length) {
        Text parameters = take_until(&accept, ",");
        const RangeFit fit = precision(text_trim(take_until(&parameters, ";")), type);
        if (fit <= best)
            continue;
        best = fit;
        found = 1;
        while (parameters.length) {
            const Text parameter = text_trim(take_until(&parameters, ";"));
            if (text_starts_with(parameter, "q="))
                number_parse(&found, text_from(parameter, 2));
        }
    }
    return found;
}

size_t negotiate(const char *accept, const char *const *media_types, size_t count)
{
    size_t chosen = count;
    double best = 0;
    for (size_t i = 0; i < count; i++) {
        const double value = quality(text_of(accept && *accept ? accept : "*/*"), media_types[i]);
        if (value > best) {
            chosen = i;
            best = value;
        }
    }
    return chosen;
}
