/* This file words the command that would add the schemas which some data names by URL. */
#include "base/iri.h"
#include "catalogue/catalogue.h"

/* What a DescribeFeatureType request needs. A service may repeat the user's key in any other parameter. */
static bool is_public_parameter(Text name)
{
    static const char *const names[] = {"service",   "version",      "request",    "typeName", "typeNames",
                                        "namespace", "outputFormat", "namespaces", "map",      NULL};
    for (size_t i = 0; names[i]; i++)
        if (text_is_in_any_case(name, names[i]))
            return true;
    return false;
}

static void add_query(Buffer *url, Text query)
{
    while (query.length) {
        buffer_add_char(url, query.data[0]);
        query = text_from(query, 1);
        const Text parameter = {query.data, text_find(query, "&")};
        const Text name = {parameter.data, text_find(parameter, "=")};
        if (parameter.length == 0 || is_public_parameter(name))
            buffer_add_text(url, parameter);
        else
            buffer_printf(url, "%.*s=...", TEXT_SHOWN(name));
        query = text_from(query, parameter.length);
    }
}

/* The URL comes from a stranger's file, and the user will paste it into a shell. */
static void add_argument(Buffer *command, Arena *arena, const char *url)
{
    Buffer shown = {0}, repaired = {0};
    buffer_add_string(&shown, iri_without_secrets(arena, url));
    add_query(&shown, text_from(text_of(url), strcspn(url, "?")));
    iri_add_repaired(&repaired, buffer_text(&shown));
    const Text text = buffer_text(&repaired);
    bool is_plain = true;
    for (size_t i = 0; i < text.length; i++)
        if (!text_is_plain_name((Text){text.data + i, 1}) && !strchr(":/%", text.data[i]))
            is_plain = false;
    buffer_add_string(command, is_plain ? " " : " '");
    for (size_t i = 0; i < text.length; i++)
        buffer_add_text(command, text.data[i] == '\'' ? TEXT("%27") : (Text){text.data + i, 1});
    buffer_add_string(command, is_plain ? "" : "'");
    buffer_free(&shown);
    buffer_free(&repaired);
}

void catalogue_suggest(Context *context, const Strings *urls)
{
    if (urls->count == 0)
        return;
    Arena arena = {0};
    Buffer arguments = {0};
    for (size_t i = 0; i < urls->count; i++)
        add_argument(&arguments, &arena, urls->items[i]);
    report(context, O2R_NOTE, NOWHERE,
           "the data names its schema, which is not at hand; to use it from now on, run: okstra2rdf schema "
           "add%s",
           buffer_text(&arguments).data);
    buffer_free(&arguments);
    arena_free(&arena);
}
