/* The sink that fills a remote store. While workers upload batches, the caller's thread makes the next one.
 */
#include "load/loader.h"

#include "base/memory.h"
#include "io/thread.h"
#include "io/worker.h"
#include "load/blanks.h"
#include "load/forgotten.h"
#include "load/replace.h"
#include "load/wkt_fit.h"
#include "options/options.h"

typedef struct Batch {
    Buffer lines;
    Forgotten forgotten;
} Batch;

typedef enum Staging {
    STAGING_NONE,
    STAGING_UNUSED, /* it may hold triples, and can be dropped */
    STAGING_NEEDED  /* a swap has begun, and the store may still be reading it */
} Staging;

typedef struct LoadedGraph {
    const char *name;
    const char *filled; /* the name, or the staging graph's */
    Batch batch;
    Blanks *blanks; /* or NULL */
    bool is_open;
    Staging staging;
    bool is_replaced;

    /* The workers', while they have a job. */
    Tally tally;
    bool has_forgotten;
} LoadedGraph;

typedef ARRAY(LoadedGraph *) LoadedGraphs;

/* A worker with its connection. The graph and the batch are the worker's while it has a job. */
typedef struct Uploader {
    struct StoreSink *loader;
    Worker *worker;
    Store store;
    LoadedGraph *graph;
    Batch batch;
} Uploader;

typedef struct StoreSink {
    Sink sink;
    Arena arena;
    Target target;
    Store store;
    WktFitter fitter;
    Map graphs_by_name;
    LoadedGraphs graphs;
    LoadedGraphs waiting; /* those with something in their batch */
    size_t waiting_bytes;
    const char *default_graph; /* of the data set at hand */
    LoadedGraph *last;
    Buffer scratch;

    Uploader uploaders[MAX_UPLOADS];
    size_t uploader_count;
    size_t batches_started;
    bool url_is_checked;
    pthread_mutex_t tally_lock; /* of `seen` and the graphs' tallies */
    Seen seen;
} StoreSink;

/* What must happen before the first triple goes into a graph. */
static bool open_graph(StoreSink *loader, LoadedGraph *graph)
{
    if (!loader->url_is_checked && !store_check_url(&loader->store))
        return false;
    loader->url_is_checked = true;
    if (!graph->is_open && loader->target.options.replace && staging_drop(&loader->store, graph->filled))
        graph->staging = STAGING_UNUSED;
    graph->is_open = true;
    return !context_failed(loader->sink.context);
}

static Post cut_post(const Store *store, const LoadedGraph *graph, Text rest)
{
    Post post = {graph->filled, lines_next(&rest), .divisible = false};
    for (size_t count = 2; rest.length; count++) {
        const size_t length = post.lines.length + lines_next(&rest).length;
        if (!store_takes(store, length, count))
            break;
        post.lines.length = length;
        post.divisible = true;
    }
    return post;
}

static void upload(void *user)
{
    Uploader *uploader = user;
    StoreSink *loader = uploader->loader;
    Store *store = &uploader->store;
    LoadedGraph *graph = uploader->graph;
    Batch *batch = &uploader->batch;
    if (batch->forgotten.iris.count) {
        forgotten_apply(&batch->forgotten, store, graph->filled, &graph->tally, &batch->lines,
                        !graph->has_forgotten);
        graph->has_forgotten = true;
    }
    for (Text rest = buffer_text(&batch->lines); rest.length && !context_failed(store->context);) {
        const Post post = cut_post(store, graph, rest);
        if (store_post(store, &post) != POSTED)
            continue;
        pthread_mutex_lock(&loader->tally_lock);
        tally_add(&graph->tally, &loader->seen, &post);
        pthread_mutex_unlock(&loader->tally_lock);
        rest = text_from(rest, post.lines.length);
    }
}

static void clear_batch(Batch *batch)
{
    buffer_free(&batch->lines);
    forgotten_clear(&batch->forgotten);
}

static bool wait_for_all(StoreSink *loader)
{
    for (size_t i = 0; i < loader->uploader_count; i++)
        worker_wait(loader->uploaders[i].worker);
    return !context_failed(loader->sink.context);
}

/* The order of uploads does not matter, but a batch that deletes must not overlap any other. */
static void start_upload(StoreSink *loader, LoadedGraph *graph)
{
    Uploader *uploader = &loader->uploaders[loader->batches_started++ % loader->uploader_count];
    const bool deletes = graph->batch.forgotten.iris.count > 0;
    if (!(deletes ? wait_for_all(loader) : worker_wait(uploader->worker)) || !open_graph(loader, graph))
        return;
    clear_batch(&uploader->batch);
    uploader->graph = graph;
    uploader->batch = graph->batch;
    memset(&graph->batch, 0, sizeof graph->batch);
    worker_start(uploader->worker, upload, uploader);
    if (deletes && loader->uploader_count > 1)
        worker_wait(uploader->worker);
}

static void flush(StoreSink *loader)
{
    for (size_t i = 0; i < loader->waiting.count && !context_failed(loader->sink.context); i++)
        start_upload(loader, loader->waiting.items[i]);
    loader->waiting.count = loader->waiting_bytes = 0;
}

/* The graph's batch, after sending all batches if `bytes` more would be too many. */
static Batch *make_room(StoreSink *loader, LoadedGraph *graph, size_t bytes)
{
    if (loader->waiting_bytes + bytes > loader->target.options.batch_size)
        flush(loader);
    if (!graph->batch.lines.length && !graph->batch.forgotten.iris.count)
        ARRAY_PUSH(&loader->arena, loader->waiting, graph);
    loader->waiting_bytes += bytes;
    return &graph->batch;
}

static LoadedGraph *graph_named(StoreSink *loader, const char *name)
{
    name = name ? name : loader->default_graph;
    if (loader->last && string_is(loader->last->name, name))
        return loader->last;
    void **slot = map_slot(&loader->graphs_by_name, text_of(name));
    if (!*slot) {
        LoadedGraph *graph = *slot = ARENA_NEW(&loader->arena, LoadedGraph);
        graph->name = arena_string(&loader->arena, name);
        graph->filled = loader->target.options.replace ? staging_name(&loader->arena, name) : graph->name;
        ARRAY_PUSH(&loader->arena, loader->graphs, graph);
    }
    loader->last = *slot;
    return loader->last;
}

static void add_fitted(void *user, const Statement *statement)
{
    StoreSink *loader = user;
    LoadedGraph *graph = graph_named(loader, statement->graph);
    loader->scratch.length = 0;
    statement_add_ntriples(&loader->scratch, statement);
    buffer_add_string(&loader->scratch, " .\n");
    const Text line = buffer_text(&loader->scratch);
    loader->sink.count++;
    if (!term_is_blank(statement->subject) && !term_is_blank(statement->object)) {
        buffer_add_text(&make_room(loader, graph, line.length)->lines, line);
        return;
    }
    if (!graph->blanks)
        graph->blanks = blanks_new(loader->sink.context, loader->target.kind);
    blanks_add(graph->blanks, statement, line);
}

static void on_statement(Sink *sink, const Statement *statement)
{
    StoreSink *loader = (StoreSink *)sink;
    /* What counts is what goes to the store. */
    sink->count--;
    wkt_fit(&loader->fitter, statement, add_fitted, loader);
}

static void on_source(Sink *sink, Text iri, bool is_schema)
{
    StoreSink *loader = (StoreSink *)sink;
    const char *chosen = is_schema ? NULL : loader->target.options.graph;
    loader->default_graph = chosen ? chosen : arena_text(&loader->arena, iri).data;
}

static void on_forget(Sink *sink, const Term *object)
{
    StoreSink *loader = (StoreSink *)sink;
    if (loader->target.options.replace)
        forgotten_refuse_replacing(sink->context);
    else if (!loader->target.options.update_url)
        report_error(sink->context, O2R_BAD_ARGUMENT, NOWHERE,
                     "an incremental transfer needs SPARQL Update; give --store-kind or --update-endpoint");
    if (context_failed(sink->context))
        return;
    loader->scratch.length = 0;
    term_add_text(&loader->scratch, object);
    Batch *batch = make_room(loader, graph_named(loader, sink->graph), loader->scratch.length);
    forgotten_add(&batch->forgotten, buffer_text(&loader->scratch), batch->lines.length);
}

static void complete_graph(StoreSink *loader, LoadedGraph *graph)
{
    const o2r_load_options *options = &loader->target.options;
    if (open_graph(loader, graph) && graph->blanks)
        blanks_send(graph->blanks, &loader->store, graph->filled, options->replace, &graph->tally,
                    &loader->seen);
    if (!options->skip_check && !context_failed(loader->sink.context))
        tally_check(&graph->tally, &loader->store, graph->filled, graph->name);
}

static void swap_in(StoreSink *loader, LoadedGraph *graph)
{
    Store *store = &loader->store;
    const o2r_load_options *options = &loader->target.options;
    graph->staging = STAGING_NEEDED;
    graph->is_replaced = staging_swap_in(store, graph->filled, graph->name);
    if (!graph->is_replaced || !staging_respell(store, graph->filled, graph->name)) {
        if (store_refused_last(store))
            graph->staging = STAGING_UNUSED;
        return;
    }
    if (!options->skip_check && options->query_url)
        staging_check_swap(store, graph->filled, graph->name);
    else if (!options->skip_check)
        tally_check(&graph->tally, store, graph->name, graph->name);
    if (!context_failed(store->context) && staging_drop(store, graph->filled))
        graph->staging = STAGING_NONE;
}

/* Tries once and briefly, with a context of its own since the load's has failed. */
static void clear_staging(StoreSink *loader)
{
    Context *context = o2r_context_new();
    Target target = loader->target;
    target.options.attempts = 1;
    if (context_is_cancelled(loader->sink.context) || !store_refused_last(&loader->store))
        target.options.time_limit = 10;
    Store store;
    store_open(&store, context, &target);
    for (size_t i = 0; i < loader->graphs.count; i++) {
        const LoadedGraph *graph = loader->graphs.items[i];
        if (graph->staging == STAGING_NEEDED ||
            (graph->staging == STAGING_UNUSED && !staging_drop(&store, graph->filled)))
            report(
                loader->sink.context, O2R_NOTE, NOWHERE,
                "the staging graph <%s> is left in the store, where queries over all graphs see it; the next "
                "--replace drops it",
                graph->filled);
    }
    store_close(&store);
    o2r_context_free(context);
}

/* An error alone would let the user think that the old graphs are all still there. */
static void report_replaced(const StoreSink *loader)
{
    for (size_t i = 0; i < loader->graphs.count; i++)
        if (loader->graphs.items[i]->is_replaced)
            report(loader->sink.context, O2R_NOTE, NOWHERE, "the graph <%s> was replaced before the failure",
                   loader->graphs.items[i]->name);
}

static void finish(Sink *sink)
{
    StoreSink *loader = (StoreSink *)sink;
    flush(loader);
    if (!wait_for_all(loader))
        return;
    if (loader->graphs.count == 0)
        report_warning(sink->context, NOWHERE, "there are no triples to load; the store stays as it is");
    for (size_t i = 0; i < loader->uploader_count; i++)
        if (loader->uploaders[i].store.batch_size < loader->store.batch_size)
            loader->store.batch_size = loader->uploaders[i].store.batch_size;
    for (size_t i = 0; i < loader->graphs.count && !context_failed(sink->context); i++)
        complete_graph(loader, loader->graphs.items[i]);
    for (size_t i = 0; i < loader->graphs.count && !context_failed(sink->context); i++)
        if (loader->target.options.replace)
            swap_in(loader, loader->graphs.items[i]);
    if (context_failed(sink->context)) {
        report_replaced(loader);
        return;
    }
    wkt_fitter_report(&loader->fitter);
    if (loader->target.kind->caveat && loader->graphs.count)
        report(sink->context, O2R_NOTE, NOWHERE, "%s", loader->target.kind->caveat);
}

static void destroy(Sink *sink)
{
    StoreSink *loader = (StoreSink *)sink;
    for (size_t i = 0; i < loader->uploader_count; i++) {
        worker_free(loader->uploaders[i].worker);
        store_close(&loader->uploaders[i].store);
        clear_batch(&loader->uploaders[i].batch);
    }
    if (loader->graphs.count && loader->target.options.replace)
        clear_staging(loader);
    store_close(&loader->store);
    for (size_t i = 0; i < loader->graphs.count; i++) {
        clear_batch(&loader->graphs.items[i]->batch);
        blanks_free(loader->graphs.items[i]->blanks);
        tally_free(&loader->graphs.items[i]->tally);
    }
    pthread_mutex_destroy(&loader->tally_lock);
    seen_free(&loader->seen);
    wkt_fitter_free(&loader->fitter);
    map_free(&loader->graphs_by_name);
    buffer_free(&loader->scratch);
    arena_free(&loader->arena);
}

static const SinkMethods methods = {.statement = on_statement,
                                    .finish = finish,
                                    .destroy = destroy,
                                    .source = on_source,
                                    .forget = on_forget};

static bool start_uploaders(StoreSink *loader)
{
    /* Parallel uploads deadlock now and then, and the loser must be sent again. */
    const bool in_parallel =
        loader->target.kind->takes_parallel_uploads && loader->target.options.attempts > 2;
    const size_t wanted = in_parallel ? MAX_UPLOADS : 1;
    while (loader->uploader_count < wanted) {
        Worker *worker = worker_new(loader->sink.context);
        if (!worker)
            return false;
        Uploader *uploader = &loader->uploaders[loader->uploader_count++];
        *uploader = (Uploader){.loader = loader, .worker = worker};
        store_open(&uploader->store, worker_context(worker), &loader->target);
    }
    return true;
}

static bool start_fitter(StoreSink *loader)
{
    WktFitter *fitter = &loader->fitter;
    *fitter = (WktFitter){.context = loader->sink.context,
                          .kind = loader->target.kind,
                          .registry = {.context = loader->sink.context},
                          .source_crs = loader->target.options.source_crs};
    return !fitter->source_crs ||
           options_check_source_crs(fitter->context,
                                    crs_find(&fitter->registry, text_of(fitter->source_crs)));
}

Sink *loader_new(Context *context, const o2r_load_options *options)
{
    StoreSink *loader = sink_new(context, &methods, sizeof *loader);
    loader->sink.takes_graphs = true;
    pthread_mutex_init(&loader->tally_lock, NULL);
    if (target_settle(&loader->target, &loader->arena, context, options) &&
        store_open(&loader->store, context, &loader->target) && start_fitter(loader) &&
        start_uploaders(loader)) {
        on_source(&loader->sink, TEXT(DEFAULT_ROOT), false);
        return &loader->sink;
    }
    o2r_sink_free(&loader->sink);
    return NULL;
}

const char *loader_graph(const Sink *sink, size_t index)
{
    const LoadedGraphs *graphs = sink->methods == &methods ? &((const StoreSink *)sink)->graphs : NULL;
    return graphs && index < graphs->count ? graphs->items[index]->name : NULL;
}
