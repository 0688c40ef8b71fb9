/* Tells from its name what kind of store a load goes to, and makes the sink for it. */
#include "base/memory.h"
#include "io/file.h"
#include "io/output_guard.h"
#include "io/path.h"
#include "io/stream.h"
#include "load/collector.h"
#include "load/loader.h"
#include "load/redland_storage.h"
#include "options/sized.h"

typedef enum DestinationKind {
    TO_SERVER,
    TO_FILE,
    TO_REDLAND
} DestinationKind;

/* What starts with a scheme or a host, such as "localhost:8890/x" or "127.0.0.1". */
static bool looks_like_url(const char *name)
{
    const Text start = {name, strcspn(name, "/")};
    const bool is_address =
        strspn(name, "0123456789.") == start.length && char_is_digit(*name) && text_contains(start, ".");
    return text_contains(start, ":") || text_is(start, "localhost") || is_address;
}

/* A mistyped URL is left to the loader, which refuses it. */
static DestinationKind kind_of(Context *context, const char *name)
{
    if (text_starts_with(text_of(name), REDLAND_SCHEME))
        return TO_REDLAND;
    return looks_like_url(name) && !store_file_is(context, name) ? TO_SERVER : TO_FILE;
}

/* The flag of an option that is set, and that only a server has a use for. Else NULL. */
static const char *flag_for_servers(const o2r_load_options *options)
{
    const struct {
        bool is_set;
        const char *flag;
    } uses[] = {
        {options->store_kind != NULL, "--store-kind"},
        {options->query_url != NULL, "--endpoint"},
        {options->update_url != NULL, "--update-endpoint"},
        {options->use_update, "--update"},
        {options->skip_check, "--no-check"},
        {options->batch_size > 0, "--batch-size"},
        {options->attempts > 0, "--retries"},
        {options->time_limit > 0, "--timeout"},
    };
    for (size_t i = 0; i < COUNT_OF(uses); i++)
        if (uses[i].is_set)
            return uses[i].flag;
    return NULL;
}

static bool options_suit(Context *context, const o2r_load_options *options, DestinationKind kind)
{
    const char *flag = kind == TO_SERVER ? NULL : flag_for_servers(options);
    if (flag)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                            "%s goes only with a store at an http or https URL", flag);
    if (options->storage_options && kind != TO_REDLAND)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                            "--storage-options goes only with --store " REDLAND_SCHEME "STORAGE:NAME");
    return load_check_graph_name(context, options->graph);
}

static void write_file(void *path, Context *context, const StoreChange *change)
{
    store_file_change(context, path, change);
}

/* Whoever gives such a name expects a file that other programs can read. */
static bool is_named_like_rdf(const char *path)
{
    static const char *const extensions[] = {"ttl", "nt", "nq", "trig", "rdf", "owl", "xml", "jsonld", NULL};
    const Text name = path_without_gz(text_of(path));
    return text_contains(name, ".") && text_is_one_of(text_after_last(name, "."), extensions);
}

static Sink *file_sink_new(Context *context, const o2r_load_options *options)
{
    const char *path = options->store_url;
    if (string_is(path, "-") || stream_find(context, path)) {
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "a store must be a plain file, and no stream");
        return NULL;
    }
    if (!file_exists(path) && is_named_like_rdf(path)) {
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                     "\"%s\" is not an http or https URL, and a store is no RDF file; give it a name such as "
                     "roads.o2r, or write RDF with convert",
                     path);
        return NULL;
    }
    if (!store_file_check_target(context, path))
        return NULL;
    /* It may lie in a folder that is loaded. */
    guard_leave_out(context, path);
    return collector_new(context, (Destination){write_file, memory_free, memory_string(path)}, options->graph,
                         options->replace);
}

static Sink *sink_for(Context *context, const o2r_load_options *options)
{
    static Sink *(*const makers[])(Context *, const o2r_load_options *) = {
        [TO_SERVER] = loader_new, [TO_FILE] = file_sink_new, [TO_REDLAND] = redland_storage_sink_new};
    if (!options->store_url || !*options->store_url) {
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the options name no store");
        return NULL;
    }
    const DestinationKind kind = kind_of(context, options->store_url);
    return options_suit(context, options, kind) ? makers[kind](context, options) : NULL;
}

o2r_status o2r_sink_new_store(o2r_sink **sink, o2r_context *context, const o2r_load_options *options)
{
    o2r_load_options own;
    *sink = sized_copy(&own, sizeof own, options, context, "O2R_LOAD_OPTIONS_INIT") ? sink_for(context, &own)
                                                                                    : NULL;
    return context_end_call(context);
}

const char *o2r_sink_store_graph(const o2r_sink *sink, size_t index)
{
    const char *name = loader_graph(sink, index);
    return name ? name : collector_graph(sink, index);
}
