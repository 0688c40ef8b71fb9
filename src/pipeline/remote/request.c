/* Knows the parameters of WFS requests, whose names differ between the versions 1.1 and 2.0. */
#include "base/memory.h"
#include "base/number.h"
#include "http/url.h"
#include "pipeline/remote/fetch.h"

#include <inttypes.h>

static const char *const standard_parameters[] = {
    "ACCEPTFORMATS",  "ACCEPTVERSIONS", "ALIASES",      "BBOX",           "COUNT",
    "FEATUREID",      "FILTER",         "ID",           "MAXFEATURES",    "FILTER_LANGUAGE",
    "NAMESPACE",      "NAMESPACES",     "OUTPUTFORMAT", "PROPERTYNAME",   "REQUEST",
    "RESOLVE",        "RESOLVEDEPTH",   "RESOURCEID",   "RESOLVETIMEOUT", "RESULTTYPE",
    "SECTIONS",       "SERVICE",        "SORTBY",       "SRSNAME",        "STARTINDEX",
    "STOREDQUERY_ID", "TYPENAME",       "TYPENAMES",    "VERSION"};

bool request_is_vendor_parameter(Text name)
{
    for (size_t i = 0; i < COUNT_OF(standard_parameters); i++)
        if (text_is_in_any_case(name, standard_parameters[i]))
            return false;
    return true;
}

static Text either_parameter(const char *request, const char *name, const char *older_name)
{
    const Text value = url_parameter(text_of(request), name);
    return value.length ? value : url_parameter(text_of(request), older_name);
}

const char *request_types(Arena *arena, const char *request)
{
    const Text types = either_parameter(request, "TYPENAMES", "TYPENAME");
    return types.length ? url_unescaped(arena, types) : NULL;
}

uint32_t request_count(const char *request)
{
    uint32_t count;
    return number_parse_unsigned(&count, either_parameter(request, "COUNT", "MAXFEATURES")) ? count : 0;
}

/* A request that names no version gets both parameters, since the server chooses one. */
const char *request_with_count(Arena *arena, const char *request, uint32_t count)
{
    const Text version = url_parameter(text_of(request), "VERSION");
    const char *number = count ? arena_printf(arena, "%" PRIu32, count) : NULL;
    request = url_with(arena, request, "COUNT", text_starts_with(version, "1.") ? NULL : number);
    return url_with(arena, request, "MAXFEATURES", text_starts_with(version, "2.") ? NULL : number);
}

const char *request_with_vendor_parameters(Arena *arena, const char *link, const char *url)
{
    UrlParameter parameter;
    for (Text query = url_query(text_of(url)); url_take_parameter(&parameter, &query);) {
        const char *name = arena_text(arena, parameter.name).data;
        if (request_is_vendor_parameter(parameter.name) && !url_parameter(text_of(link), name).data)
            link = url_with_parameter(arena, link, &parameter);
    }
    return link;
}

const char *request_for_capabilities(Arena *arena, const char *url)
{
    const Text version = either_parameter(url, "VERSION", "ACCEPTVERSIONS");
    const char *versions = version.length ? url_unescaped(arena, version) : "2.0.0,1.1.0";
    const char *request =
        arena_printf(arena, "%.*s?SERVICE=WFS&REQUEST=GetCapabilities", (int)strcspn(url, "?#"), url);
    request = url_with(arena, request, "ACCEPTVERSIONS", versions);
    /* The standard chooses by ACCEPTVERSIONS, but some servers only by VERSION. */
    if (!strchr(versions, ','))
        request = url_with(arena, request, "VERSION", versions);
    return request_with_vendor_parameters(arena, request, url);
}

const char *request_for_type(Arena *arena, const char *url, const char *version, const char *type)
{
    static const char *const replaced[] = {"ACCEPTVERSIONS", "ACCEPTFORMATS", "SECTIONS", "TYPENAME",
                                           "TYPENAMES"};
    for (size_t i = 0; i < COUNT_OF(replaced); i++)
        url = url_with(arena, url, replaced[i], NULL);
    url = url_with(arena, url, "SERVICE", "WFS");
    url = url_with(arena, url, "VERSION", version);
    url = url_with(arena, url, "REQUEST", "GetFeature");
    return url_with(arena, url, version[0] == '1' ? "TYPENAME" : "TYPENAMES", type);
}
