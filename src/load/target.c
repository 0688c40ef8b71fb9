/* The table of the kinds of store, and how the other endpoints follow from the URL that the user gave. */
#include "load/target.h"

#include "base/iri.h"
#include "base/memory.h"
#include "http/http.h"

#define VIRTUOSO                                                                                             \
    .swap = SWAP_VIRTUOSO, .is_virtuoso = true, .takes_parallel_uploads = true, .needs_crs84 = true,         \
    .rejects_other_wkt = true, .rounds_wkt = true, .no_blanks_in_data = true, .max_update_lines = 500
/* RDF4J, on which GraphDB is built, takes all WKT for longitude and latitude, whatever CRS it names. */
#define RDF4J .swap = SWAP_DROP_AND_INSERT, .needs_crs84 = true
#define BLAZEGRAPH .graph_parameter = "context-uri", .swap = SWAP_DROP_AND_INSERT

/* Without a name, the first row that fits the URL counts. */
static const StoreKind kinds[] = {
    {"virtuoso", "/sparql-graph-crud-auth", "/sparql-auth", "/sparql-auth", VIRTUOSO},
    {"virtuoso", "/sparql-graph-crud", "/sparql", "/sparql", VIRTUOSO},
    {"fuseki", "/data", "/query", "/update", .swap = SWAP_DROP_AND_INSERT},
    {"oxigraph", "/store", "/query", "/update", .swap = SWAP_DROP_AND_INSERT, .needs_crs84 = true},
    {"rdf4j", "/rdf-graphs/service", "", "/statements", .path_part = "/rdf4j-server/", RDF4J},
    {"graphdb", "/rdf-graphs/service", "", "/statements", RDF4J},
    {"rdf4j", "/rdf-graphs/service", "", "/statements", RDF4J},
    {"blazegraph", "/sparql", "/sparql", "/sparql", .path_part = "/namespace/", BLAZEGRAPH},
    {"blazegraph", "/sparql", "/sparql", "/sparql", .path_part = "/blazegraph/", BLAZEGRAPH},
    {"blazegraph", "/sparql", "/sparql", "/sparql", .path_part = "/bigdata/", BLAZEGRAPH},
    {.name = "qlever",
     .needs_crs84 = true,
     .rejects_other_wkt = true,
     .rounds_wkt = true,
     .forms_without_parameters = true,
     .caveat = "QLever forgets this load at its next start, unless it runs with --persist-updates"},
};
static const StoreKind other_kind = {.name = "other"};

static Text without_parameters(const char *url)
{
    Text text = {url, strcspn(url, "?#")};
    if (text_ends_with(text, "/"))
        text.length--;
    return text;
}

static bool fits(const StoreKind *kind, const char *url)
{
    const Text address = without_parameters(url);
    return kind->store_end && text_ends_with(address, kind->store_end) &&
           (!kind->path_part || text_contains(address, kind->path_part));
}

/* Fuseki's URLs start with the name of a data set, so a path that is only "/data" is a data set of that name.
 */
static bool is_fuseki_data_set(Arena *arena, const StoreKind *kind, const char *url)
{
    const char *path = http_resolve(arena, url, NULL).path;
    return string_is(kind->name, "fuseki") && text_is(without_parameters(path), kind->store_end);
}

bool target_may_be_query_endpoint(const Target *target)
{
    const Text address = without_parameters(target->options.store_url);
    return !target->options.use_update &&
           (text_ends_with(address, "/sparql") || text_ends_with(address, "/sparql-auth"));
}

bool target_refuse_query_endpoint(const Target *target, Context *context)
{
    Arena arena = {0};
    const Text address = without_parameters(iri_without_secrets(&arena, target->options.store_url));
    report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                 "Virtuoso answers queries at this URL, and takes no uploads there; give --store "
                 "%.*ssparql-graph-crud-auth",
                 (int)(address.length - text_after_last(address, "/").length), address.data);
    arena_free(&arena);
    return false;
}

static const StoreKind *find_kind(const char *name, const char *url)
{
    const StoreKind *found = !name || string_is(name, other_kind.name) ? &other_kind : NULL;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const bool named = string_is(name, kinds[i].name);
        if ((named || !name) && fits(&kinds[i], url))
            return &kinds[i];
        if (named)
            found = &kinds[i];
    }
    return found;
}

/* A known kind at an unusual path is taken to serve everything there, as Fuseki and QLever do. */
static const char *sibling(Arena *arena, const StoreKind *kind, const char *url, const char *end)
{
    if (!fits(kind, url) || is_fuseki_data_set(arena, kind, url))
        return kind == &other_kind ? NULL : url;
    const size_t length = without_parameters(url).length - strlen(kind->store_end);
    return arena_printf(arena, "%.*s%s%s", (int)length, url, end, url + strcspn(url, "?"));
}

static const char *find_mistake(const o2r_load_options *options)
{
    const char *url = options->store_url;
    if (strstr(url, "?graph=") || strstr(url, "&graph=") || strstr(url, "context-uri=") ||
        text_ends_with(text_of(url), "?default"))
        return "give the store's URL without a graph, and name the graph with --graph";
    if ((options->replace || options->use_update) && !options->update_url)
        return "this needs SPARQL Update, and the URL does not tell where that is; give --store-kind or "
               "--update-endpoint";
    return NULL;
}

bool target_settle(Target *target, Arena *arena, Context *context, const o2r_load_options *given)
{
    o2r_load_options *options = &target->options;
    *options = *given;
    const char *url = options->store_url = arena_string(arena, options->store_url);
    const StoreKind *kind = target->kind = find_kind(options->store_kind, url);
    if (!kind)
        return report_error(
            context, O2R_BAD_ARGUMENT, NOWHERE,
            "unknown store kind \"%s\"; choose from: virtuoso, fuseki, oxigraph, rdf4j, graphdb, "
            "blazegraph, qlever, other",
            options->store_kind);
    options->store_kind = kind->name;
    options->graph = arena_string(arena, options->graph);
    options->source_crs = arena_string(arena, options->source_crs);
    options->query_url = options->query_url ? arena_string(arena, options->query_url)
                                            : sibling(arena, kind, url, kind->query_end);
    options->update_url = options->update_url ? arena_string(arena, options->update_url)
                                              : sibling(arena, kind, url, kind->update_end);
    options->batch_size = options->batch_size ? options->batch_size : 4000000;
    options->attempts = options->attempts ? options->attempts : 7;
    options->time_limit = options->time_limit > 0 ? options->time_limit : 3600;
    if (kind->is_virtuoso && target_may_be_query_endpoint(target))
        return target_refuse_query_endpoint(target, context);
    const char *mistake = find_mistake(options);
    return !mistake || report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "%s", mistake);
}
