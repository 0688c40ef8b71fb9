/* This file words the command that would add the schemas which some data names by URL. */
#include "base/iri.h"
#include "catalogue/catalogue.h"
#include "http/url.h"
#include "pipeline/remote/fetch.h"

/* A service may repeat the user's key in a parameter of its own. MapServer's "map" is known to be none. */
static void add_query(Buffer *url, Text query)
{
    UrlParameter parameter;
    for (char before = '?'; url_take_parameter(&parameter, &query); before = '&') {
        buffer_add_char(url, before);
        if (request_is_vendor_parameter(parameter.name) && !text_is_in_any_case(parameter.name, "map"))
            buffer_printf(url, "%.*s=...", TEXT_SHOWN(parameter.name));
        else
            buffer_add_text(url, parameter.whole);
    }
}

/* The URL comes from a stranger's file, and the user will paste it into a shell. */
static void add_argument(Buffer *command, Arena *arena, const char *url)
{
    Buffer shown = {0}, repaired = {0};
    buffer_add_string(&shown, url_shown(arena, url));
    add_query(&shown, url_query(text_of(url)));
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

/* An answer names the schema of only its own types. One entry for all types of the service also serves
 * the next request. */
static const char *for_all_types(Arena *arena, const char *url)
{
    if (!text_is_in_any_case(url_parameter(text_of(url), "REQUEST"), "DescribeFeatureType"))
        return url;
    return url_with(arena, url_with(arena, url, "TYPENAME", NULL), "TYPENAMES", NULL);
}

void catalogue_suggest(Context *context, const Strings *urls)
{
    if (urls->count == 0)
        return;
    Arena arena = {0};
    Buffer arguments = {0};
    Map named = {0};
    for (size_t i = 0; i < urls->count; i++) {
        const char *url = for_all_types(&arena, urls->items[i]);
        if (map_add(&named, text_of(url)))
            add_argument(&arguments, &arena, url);
    }
    map_free(&named);
    report(context, O2R_NOTE, NOWHERE,
           "the data names its schema, which is not at hand; to use it from now on, run: okstra2rdf schema "
           "add%s",
           buffer_text(&arguments).data);
    buffer_free(&arguments);
    arena_free(&arena);
}
