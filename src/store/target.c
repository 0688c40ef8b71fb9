#include "store/target.h"

#include "base/iri.h"
#include "base/memory.h"

#define VIRTUOSO                                                                                             \
    .needs_crs84 = true, .rejects_other_wkt = true, .rounds_wkt = true, .no_blanks_in_data = true,           \
    .max_update_lines = 500

static const StoreKind kinds[] = {
    {"virtuoso", "/sparql-graph-crud-auth", "/sparql-auth", "/sparql-auth", VIRTUOSO},
    {"virtuoso", "/sparql-graph-crud", "/sparql", "/sparql", VIRTUOSO},
    {"fuseki", "/data", "/query", "/update", .needs_crs84 = false},
    {"oxigraph", "/store", "/query", "/update", .needs_crs84 = true},
    {"graphdb", "/rdf-graphs/service", "", "/statements", .needs_crs84 = false},
    {.name = "qlever", .needs_crs84 = true, .rejects_other_wkt = true, .rounds_wkt = true},
};
static const StoreKind other_kind = {.name = "other"};

static Text without_parameters(const char *url)
{
    Text text = {url, strcspn(url, "?#")};
    text.length -= text_ends_with(text, "/");
    return text;
}

static bool fits(const StoreKind *kind, const char *url)
{
    return kind->store_end && text_ends_with(without_parameters(url), kind->store_end);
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
    if (!fits(kind, url))
        return kind == &other_kind ? NULL : url;
    const size_t length = without_parameters(url).length - strlen(kind->store_end);
    return arena_printf(arena, "%.*s%s%s", (int)length, url, end, url + strcspn(url, "?"));
}

static const char *find_mistake(const o2r_load_options *options)
{
    const char *url = options->store_url;
    if (strstr(url, "?graph=") || strstr(url, "&graph=") || text_ends_with(text_of(url), "?default"))
        return "give the store's URL without a graph, and name the graph with --graph";
    if (options->graph && !iri_is_valid(text_of(options->graph)))
        return "the graph's name must be an absolute IRI";
    if ((options->replace || options->use_update) && !options->update_url)
        return "this needs SPARQL Update, and the URL does not tell where that is; give --store-kind or "
               "--update-endpoint";
    return NULL;
}

bool target_settle(Target *target, Arena *arena, Context *context, const o2r_load_options *given)
{
    o2r_load_options *options = &target->options;
    if (!given || given->size < offsetof(o2r_load_options, time_limit) || !given->store_url)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                            "the options name no store, or were not made with O2R_LOAD_OPTIONS_INIT");
    *options = (o2r_load_options)O2R_LOAD_OPTIONS_INIT;
    memcpy(options, given, given->size < sizeof *options ? given->size : sizeof *options);
    const char *url = options->store_url = arena_string(arena, options->store_url);
    const StoreKind *kind = target->kind = find_kind(options->store_kind, url);
    if (!kind)
        return report_error(
            context, O2R_BAD_ARGUMENT, NOWHERE,
            "unknown store kind \"%s\"; choose from: virtuoso, fuseki, oxigraph, graphdb, qlever, other",
            options->store_kind);
    options->store_kind = kind->name;
    options->graph = arena_string(arena, options->graph);
    options->query_url = options->query_url ? arena_string(arena, options->query_url)
                                            : sibling(arena, kind, url, kind->query_end);
    options->update_url = options->update_url ? arena_string(arena, options->update_url)
                                              : sibling(arena, kind, url, kind->update_end);
    options->batch_size = options->batch_size ? options->batch_size : 4000000;
    options->attempts = options->attempts ? options->attempts : 7;
    options->time_limit = options->time_limit > 0 ? options->time_limit : 3600;
    const char *mistake = find_mistake(options);
    return !mistake || report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "%s", mistake);
}
