/* This file fetches a schema that the user named by URL. Its includes are followed on its own server only. */
#include "base/iri.h"
#include "catalogue/catalogue.h"
#include "http/http.h"
#include "io/output.h"
#include "io/path.h"
#include "xml/sniff.h"

enum {
    MAX_FILES = 2000,
    MAX_BYTES = 512 * 1024 * 1024
};

typedef struct Download {
    Context *context;
    Arena *arena;
    CURL *curl;
    const char *folder;
    const char *server; /* scheme, host and port of the first answer */
    Strings urls;
    Buffer body;
    size_t total;
} Download;

static size_t on_body(char *bytes, size_t size, size_t count, void *user)
{
    Download *download = user;
    download->total += size * count;
    if (download->total > MAX_BYTES)
        return 0;
    buffer_add(&download->body, bytes, size * count);
    return size * count;
}

/* The server's folders are mirrored, so that relative includes still fit. */
static const char *local_path(Download *download, Address address)
{
    Text path = text_of(path_normalise(download->arena, text_of(address.path)));
    while (text_starts_with(path, "/") || text_starts_with(path, ".."))
        path = text_from(path, path.data[0] == '/' ? 1 : 2);
    return arena_printf(download->arena, "%s/%s", download->folder, path.length ? path.data : "schema");
}

/* Returns the address that answered, after redirects. */
static const char *fetch(Download *download, const char *url)
{
    const Place place = {iri_without_secrets(download->arena, url), 0};
    download->body.length = 0;
    curl_easy_setopt(download->curl, CURLOPT_URL, url);
    /* Redirects are followed only for the user's own URL, so that an include cannot lead to another server.
     */
    curl_easy_setopt(download->curl, CURLOPT_FOLLOWLOCATION, download->server ? 0L : 1L);
    const CURLcode result = curl_easy_perform(download->curl);
    long status = 0;
    char *answered = NULL;
    curl_easy_getinfo(download->curl, CURLINFO_RESPONSE_CODE, &status);
    curl_easy_getinfo(download->curl, CURLINFO_EFFECTIVE_URL, &answered);
    if (download->total > MAX_BYTES)
        report_error(download->context, O2R_BAD_INPUT, place, "the schema is larger than %d MB",
                     MAX_BYTES >> 20);
    else if (result != CURLE_OK)
        report_error(download->context, O2R_IO_ERROR, place, "cannot fetch: %s", curl_easy_strerror(result));
    else if (status != 200)
        report_error(download->context, O2R_IO_ERROR, place, "cannot fetch: the server answers %ld", status);
    return context_failed(download->context) ? NULL : arena_string(download->arena, answered);
}

/* Queues an include or import. One that is skipped here is reported later, when the XSD reader misses it. */
static void queue_reference(Download *download, const char *base, const XmlNode *node)
{
    const char *location = xml_attribute(node, "schemaLocation");
    const char *imported = xml_attribute(node, "namespace");
    const NamespaceKind kind = imported ? namespace_kind(imported) : NAMESPACE_OTHER;
    if (!location || (kind != NAMESPACE_OTHER && kind != NAMESPACE_OKSTRA))
        return;
    const Address address = http_resolve(download->arena, base, location);
    if (string_is(address.server, download->server) && !strings_contain(&download->urls, address.whole))
        ARRAY_PUSH(download->arena, download->urls, address.whole);
    if (download->urls.count > MAX_FILES)
        report_error(download->context, O2R_BAD_INPUT, NOWHERE, "the schema includes more than %d files",
                     MAX_FILES);
}

static void queue_references(Download *download, const char *url)
{
    Input *input = input_open_text(download->context, iri_without_secrets(download->arena, url),
                                   buffer_text(&download->body));
    XmlTree *tree = string_is(sniff_input(download->arena, input).xml.name, "schema")
                        ? xml_read_tree(download->context, input)
                        : NULL;
    FOR_NODES(node, tree ? tree->root : NULL)
        queue_reference(download, url, node);
    xml_free_tree(tree);
    input_close(input);
}

static void set_up(Download *download)
{
    CURL *curl = download->curl;
    curl_easy_setopt(curl, CURLOPT_MAXREDIRS, 10L);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, 60L);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, on_body);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, download);
}

const char *catalogue_download(Catalogue *catalogue, const char *url, const char *folder)
{
    Download download = {catalogue->context, &catalogue->arena, http_handle_new(catalogue->context), folder,
                         .server = NULL};
    const char *path = NULL;
    set_up(&download);
    ARRAY_PUSH(download.arena, download.urls, url);
    for (size_t i = 0; i < download.urls.count && !context_failed(download.context); i++) {
        const char *answered = fetch(&download, download.urls.items[i]);
        if (!answered)
            break;
        const Address address = http_resolve(download.arena, answered, NULL);
        if (i == 0)
            download.server = address.server;
        path = local_path(&download, address);
        output_write_file(download.context, path, buffer_text(&download.body));
        queue_references(&download, answered);
    }
    curl_easy_cleanup(download.curl);
    buffer_free(&download.body);
    if (context_failed(download.context))
        return NULL;
    /* Loading the whole folder also finds what was included by an absolute URL. */
    return download.urls.count > 1 ? folder : path;
}
