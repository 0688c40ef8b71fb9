/* Finds out whether a URL names a file, a GetFeature request or a WFS, and fetches what it names. */
#include "pipeline/remote/fetch.h"

#include "base/memory.h"
#include "http/url.h"

static Place place_of(const Fetch *fetch)
{
    return (Place){fetch->result->name, 0};
}

static Text parameter(const Fetch *fetch, const char *name)
{
    return url_parameter(text_of(fetch->url), name);
}

static bool read_capabilities(Fetch *fetch)
{
    Input *input = download_open_answer(&fetch->download);
    const bool read = input && capabilities_read(&fetch->capabilities, &fetch->arena, fetch->context, input);
    input_close(input);
    return read;
}

bool fetch_capabilities(Fetch *fetch)
{
    if (fetch->capabilities.version)
        return true;
    const char *request = request_for_capabilities(&fetch->arena, fetch->url);
    return download_try(&fetch->download, request, fetch->result->name) &&
           fetch_answer_kind(fetch) == DOCUMENT_CAPABILITIES && read_capabilities(fetch);
}

static bool require_capabilities(Fetch *fetch)
{
    if (fetch_capabilities(fetch))
        return true;
    if (!http_succeeded(fetch->download.client))
        return download_report(&fetch->download);
    return report_error(fetch->context, O2R_BAD_INPUT, place_of(fetch),
                        "it gives no capabilities of a WFS: %s", fetch_describe_answer(fetch));
}

/* NULL after an error. */
static const char *with_box(Fetch *fetch, const char *request, const FeatureType *type)
{
    if (!fetch->box)
        return request;
    const char *value = bbox_for_type(&fetch->arena, fetch->context, place_of(fetch), fetch->box, type);
    return value ? url_with(&fetch->arena, request, "BBOX", value) : NULL;
}

/* The standard allows only one way of choosing in a request. */
static bool check_box_is_alone(Fetch *fetch)
{
    static const char *const rivals[] = {"BBOX",       "FILTER",    "CQL_FILTER",
                                         "RESOURCEID", "FEATUREID", "STOREDQUERY_ID"};
    for (size_t i = 0; fetch->box && i < COUNT_OF(rivals); i++)
        if (parameter(fetch, rivals[i]).length)
            return report_error(fetch->context, O2R_BAD_ARGUMENT, place_of(fetch),
                                "--bbox cannot be added to a URL that has %s", rivals[i]);
    return true;
}

typedef ARRAY(const FeatureType *) ChosenTypes;

/* `names` may have several, with commas between them. */
static void choose_types(ChosenTypes *chosen, Fetch *fetch, Text names)
{
    while (names.length && !context_failed(fetch->context)) {
        const size_t comma = text_find(names, ",");
        const FeatureType *type = capabilities_find_type(
            &fetch->capabilities, fetch->context, place_of(fetch), text_trim((Text){names.data, comma}));
        bool is_new = type != NULL;
        for (size_t i = 0; i < chosen->count; i++)
            if (chosen->items[i] == type)
                is_new = false;
        if (is_new)
            ARRAY_PUSH(&fetch->arena, *chosen, type);
        names = text_from(names, comma < names.length ? comma + 1 : comma);
    }
}

/* Each type gets a request of its own, since WFS 2.0 takes several types in one request for a join. */
static void fetch_types(Fetch *fetch, const char *const *names, size_t count)
{
    ChosenTypes chosen = {0};
    for (size_t i = 0; i < count; i++)
        choose_types(&chosen, fetch, text_of(names[i]));
    if (chosen.count == 0 && !context_failed(fetch->context)) {
        capabilities_list_types(&fetch->capabilities, fetch->context, place_of(fetch));
        report_error(fetch->context, O2R_BAD_ARGUMENT, place_of(fetch),
                     "this is a WFS with %zu type%s; choose with --type NAME",
                     fetch->capabilities.types.count, fetch->capabilities.types.count == 1 ? "" : "s");
    }
    fetch->result->is_chosen = true;
    for (size_t i = 0; i < chosen.count && !context_failed(fetch->context); i++) {
        const FeatureType *type = chosen.items[i];
        const char *request =
            request_for_type(&fetch->arena, fetch->url, fetch->capabilities.version, type->name);
        request = with_box(fetch, request, type);
        if (request)
            paging_fetch_request(fetch, request, type->name);
    }
}

static void fetch_from_service(Fetch *fetch)
{
    const o2r_service_options *options = fetch->options;
    const char *own_types = request_types(&fetch->arena, fetch->url);
    if (own_types && options->type_count)
        report_error(fetch->context, O2R_BAD_ARGUMENT, place_of(fetch),
                     "--type cannot be added to a URL that names its types");
    else if (check_box_is_alone(fetch) && require_capabilities(fetch))
        fetch_types(fetch, own_types ? &own_types : options->types, own_types ? 1 : options->type_count);
}

static bool is_complete_request(Fetch *fetch)
{
    return request_types(&fetch->arena, fetch->url) || parameter(fetch, "STOREDQUERY_ID").length ||
           parameter(fetch, "RESOURCEID").length || parameter(fetch, "FEATUREID").length;
}

/* A WFS that is asked without parameters answers with an error, a web page or its capabilities, and some send
 * the client elsewhere. */
static bool may_be_service(Fetch *fetch)
{
    const long status = http_status(fetch->download.client);
    return status >= 300 && status <= 501 && status != 401 && status != 408 && status != 429;
}

static void fetch_file_or_service(Fetch *fetch)
{
    Download *download = &fetch->download;
    const bool arrived = download_try(download, fetch->url, fetch->result->name);
    if (!arrived && !may_be_service(fetch)) {
        download_report(download);
        return;
    }
    const DocumentKind kind = arrived ? fetch_answer_kind(fetch) : DOCUMENT_WEB_PAGE;
    if (kind == DOCUMENT_COLLECTION && paging_follow_links(fetch))
        return;
    if (kind == DOCUMENT_COLLECTION || kind == DOCUMENT_FILE) {
        download_keep_answer(download);
        return;
    }
    const char *problem = arrived ? fetch_describe_answer(fetch)
                                  : arena_string(&fetch->arena, http_describe_failure(download->client));
    if (kind == DOCUMENT_CAPABILITIES ? read_capabilities(fetch) : fetch_capabilities(fetch))
        fetch_from_service(fetch);
    else
        report_error(fetch->context, arrived ? O2R_BAD_INPUT : O2R_IO_ERROR, place_of(fetch),
                     "cannot fetch it: %s", problem);
}

/* Ids are unique within a service, so objects keep their IRIs whichever types and pages are asked for. Most
 * services are called "wfs" or "ows", and so the stem has the host and the whole path. */
static Text service_stem(Arena *arena, const char *url)
{
    Buffer stem = {0};
    buffer_add_text(&stem, url_host(text_of(url)));
    for (const char *c = http_resolve(arena, url, NULL).path; *c; c++) {
        if (*c != '/')
            buffer_add_char(&stem, *c);
        else if (c[1] && c[1] != '/')
            buffer_add_char(&stem, '-');
    }
    const Text text = arena_text(arena, buffer_text(&stem));
    buffer_free(&stem);
    return text;
}

static void hide_vendor_parameters(Fetch *fetch)
{
    UrlParameter own;
    for (Text query = url_query(text_of(fetch->url)); url_take_parameter(&own, &query);) {
        if (!request_is_vendor_parameter(own.name))
            continue;
        const Text value = own.value.data ? own.value : own.name;
        http_add_secret(fetch->download.client, value);
        http_add_secret(fetch->download.client, text_of(url_unescaped(&fetch->arena, value)));
    }
}

void fetch_run(Fetch *fetch)
{
    const Text operation = parameter(fetch, "REQUEST");
    const bool gets_features = text_is_in_any_case(operation, "GetFeature");
    const bool names_service =
        text_is_in_any_case(operation, "GetCapabilities") ||
        (operation.length == 0 && text_is_in_any_case(parameter(fetch, "SERVICE"), "WFS"));
    hide_vendor_parameters(fetch);
    if (text_is_in_any_case(parameter(fetch, "RESULTTYPE"), "hits"))
        report_error(fetch->context, O2R_BAD_ARGUMENT, place_of(fetch),
                     "RESULTTYPE=hits asks for a number, and for no data; leave it out");
    else if (gets_features && is_complete_request(fetch) && !fetch->box && !fetch->options->type_count)
        paging_fetch_request(fetch, fetch->url, NULL);
    else if (gets_features || names_service)
        fetch_from_service(fetch);
    else
        fetch_file_or_service(fetch);
    if (!context_failed(fetch->context))
        download_drop_answer(&fetch->download);
    if (gets_features || fetch->result->pages.count)
        fetch->result->stem = service_stem(&fetch->result->arena, fetch->url);
    arena_free(&fetch->arena);
}
