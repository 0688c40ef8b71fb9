#include "base/iri.h"
#include "base/number.h"
#include "serve/routes.h"

#include <strings.h>

/* Removes what precedes the separator, and that too. */
static Text take_until(Text *rest, const char *separator)
{
    const Text part = {rest->data, text_find(*rest, separator)};
    *rest = text_from(*rest, part.length + (part.length < rest->length));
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

/* 3 for the type itself, 2 for its family, 1 for any, and 0 if the range is of others. */
static int precision(Text range, const char *type)
{
    if (text_is(range, "*/*"))
        return 1;
    const bool is_family = text_ends_with(range, "/*");
    if ((!is_family && range.length != strlen(type)) ||
        strncasecmp(range.data, type, range.length - is_family) != 0)
        return 0;
    return is_family ? 2 : 3;
}

static double quality(Text accept, const char *type)
{
    double found = 0;
    for (int best = 0; accept.length;) {
        Text parameters = take_until(&accept, ",");
        const int fit = precision(text_trim(take_until(&parameters, ";")), type);
        if (fit <= best)
            continue;
        best = fit;
        for (found = 1; parameters.length;) {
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
        chosen = value > best ? i : chosen;
        best = value > best ? value : best;
    }
    return chosen;
}
