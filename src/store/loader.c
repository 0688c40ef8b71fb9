/* The sink that fills a store. While the worker uploads one batch, the caller's thread makes the next. */
#include "base/memory.h"
#include "export/options.h"
#include "store/blanks.h"
#include "store/forgotten.h"
#include "store/wkt_fit.h"
#include "store/worker.h"

/* The same for each load of a graph, so that the next one clears what a killed one left. */
#define STAGING_PREFIX "urn:okstra2rdf:staging:"

typedef struct Batch {
    Buffer lines;
    Forgotten forgotten;
} Batch;

typedef struct Graph {
    const char *name;
    const char *filled; /* the name, or the staging graph's */
    Batch batch;
    Blanks *blanks; /* or NULL */

    /* The worker's, while it has a job. */
    Tally tally;
    bool staged; /* the staging graph is in use */
    bool has_forgotten;
} Graph;

typedef ARRAY(Graph *) Graphs;

typedef struct Loader {
    Sink sink;
    Arena arena;
    Target target;
    Store store;
    WktFitter fitter;
    Map graphs_by_name;
    Graphs graphs;
    Graphs waiting; /* those with something in their batch */
    size_t waiting_bytes;
    const char *default_graph; /* of the data set at hand */
    Graph *last;
    Buffer scratch;

    /* The worker's, while it has a job. */
    Worker *worker;
    Store uploads;
    Graph *job_graph;
    Batch job;
    Seen seen;
} Loader;

static bool drop_staging(Store *store, const Graph *graph)
{
    return store_update(store, "drop the staging graph", "DROP SILENT GRAPH <%s>", graph->filled);
}

static void open_graph(Store *store, Graph *graph)
{
    if (store->target->options.replace && !graph->staged)
        graph->staged = drop_staging(store, graph);
}

static Post cut_post(const Store *store, const Graph *graph, Text rest)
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
    Loader *loader = user;
    Store *store = &loader->uploads;
    Graph *graph = loader->job_graph;
    Batch *batch = &loader->job;
    open_graph(store, graph);
    if (batch->forgotten.iris.count) {
        forgotten_apply(&batch->forgotten, store, graph->filled, &graph->tally, &batch->lines,
                        !graph->has_forgotten);
        graph->has_forgotten = true;
    }
    for (Text rest = buffer_text(&batch->lines); rest.length && !context_failed(store->context);) {
        const Post post = cut_post(store, graph, rest);
        if (store_post(store, &post) == POSTED) {
            tally_add(&graph->tally, &loader->seen, &post);
            rest = text_from(rest, post.lines.length);
        }
    }
}

static void clear_batch(Batch *batch)
{
    buffer_free(&batch->lines);
    forgotten_clear(&batch->forgotten);
}

static void flush(Loader *loader)
{
    for (size_t i = 0; i < loader->waiting.count && worker_wait(loader->worker); i++) {
        Graph *graph = loader->job_graph = loader->waiting.items[i];
        clear_batch(&loader->job);
        loader->job = graph->batch;
        memset(&graph->batch, 0, sizeof graph->batch);
        worker_start(loader->worker, upload, loader);
    }
    loader->waiting.count = loader->waiting_bytes = 0;
}

/* The graph's batch, after sending all batches if `bytes` more would be too many. */
static Batch *make_room(Loader *loader, Graph *graph, size_t bytes)
{
    if (loader->waiting_bytes + bytes > loader->target.options.batch_size)
        flush(loader);
    if (!graph->batch.lines.length && !graph->batch.forgotten.iris.count)
        ARRAY_PUSH(&loader->arena, loader->waiting, graph);
    loader->waiting_bytes += bytes;
    return &graph->batch;
}

static Graph *graph_named(Loader *loader, const char *name)
{
    name = name ? name : loader->default_graph;
    if (loader->last && string_is(loader->last->name, name))
        return loader->last;
    void **slot = map_slot(&loader->graphs_by_name, text_of(name));
    if (!*slot) {
        Graph *graph = *slot = ARENA_NEW(&loader->arena, Graph);
        graph->name = arena_string(&loader->arena, name);
        graph->filled = loader->target.options.replace
                            ? arena_printf(&loader->arena, STAGING_PREFIX "%s", name)
                            : graph->name;
        ARRAY_PUSH(&loader->arena, loader->graphs, graph);
    }
    return loader->last = *slot;
}

static void add_fitted(void *user, const Statement *statement)
{
    Loader *loader = user;
    Graph *graph = graph_named(loader, statement->graph);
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
    Loader *loader = (Loader *)sink;
    /* What counts is what goes to the store. */
    sink->count--;
    wkt_fit(&loader->fitter, statement, add_fitted, loader);
}

static void on_source(Sink *sink, Text iri, bool is_schema)
{
    Loader *loader = (Loader *)sink;
    const char *chosen = is_schema ? NULL : loader->target.options.graph;
    loader->default_graph = chosen ? chosen : arena_text(&loader->arena, iri).data;
}

static void on_forget(Sink *sink, const Term *object)
{
    Loader *loader = (Loader *)sink;
    if (loader->target.options.replace || !loader->target.options.update_url) {
        report_error(sink->context, O2R_BAD_ARGUMENT, NOWHERE, "an incremental transfer %s",
                     loader->target.options.replace
                         ? "changes a graph, and cannot replace it; leave out --replace"
                         : "needs SPARQL Update; give --store-kind or --update-endpoint");
        return;
    }
    loader->scratch.length = 0;
    term_add_text(&loader->scratch, object);
    Batch *batch = make_room(loader, graph_named(loader, sink->graph), loader->scratch.length);
    forgotten_add(&batch->forgotten, buffer_text(&loader->scratch), batch->lines.length);
}

static void complete_graph(Loader *loader, Graph *graph)
{
    const o2r_load_options *options = &loader->target.options;
    open_graph(&loader->store, graph);
    if (graph->blanks)
        blanks_send(graph->blanks, &loader->store, graph->filled, options->replace, &graph->tally,
                    &loader->seen);
    if (!options->skip_check && !context_failed(loader->sink.context))
        tally_check(&graph->tally, &loader->store, graph->filled, graph->name);
}

/* Not MOVE: if its answer is lost and it is sent again, Virtuoso empties the graph. For the same reason the
 * staging graph must stay after a failure, when the store may still be copying. */
static void swap_in(Loader *loader, Graph *graph)
{
    Store *store = &loader->store;
    graph->staged = false;
    if (store_update(store, "put the new graph in the old one's place", "COPY GRAPH <%s> TO GRAPH <%s>",
                     graph->filled, graph->name) &&
        (loader->target.options.skip_check || tally_check(&graph->tally, store, graph->name, graph->name)))
        drop_staging(store, graph);
}

static void finish(Sink *sink)
{
    Loader *loader = (Loader *)sink;
    flush(loader);
    if (!worker_wait(loader->worker))
        return;
    if (loader->graphs.count == 0)
        report_warning(sink->context, NOWHERE, "there are no triples to load; the store stays as it is");
    loader->store.batch_size = loader->uploads.batch_size;
    for (size_t i = 0; i < loader->graphs.count && !context_failed(sink->context); i++)
        complete_graph(loader, loader->graphs.items[i]);
    for (size_t i = 0; i < loader->graphs.count && !context_failed(sink->context); i++)
        if (loader->target.options.replace)
            swap_in(loader, loader->graphs.items[i]);
    if (!context_failed(sink->context))
        wkt_fitter_report(&loader->fitter);
}

/* One brief and silent try, with a context of its own since the load's may be cancelled. */
static void drop_unused_staging(Loader *loader)
{
    Context *context = o2r_context_new();
    Target target = loader->target;
    target.options.attempts = 1;
    target.options.time_limit = 10;
    Store store;
    store_open(&store, context, &target);
    for (size_t i = 0; i < loader->graphs.count && !context_failed(context); i++)
        if (loader->graphs.items[i]->staged)
            drop_staging(&store, loader->graphs.items[i]);
    store_close(&store);
    o2r_context_free(context);
}

static void destroy(Sink *sink)
{
    Loader *loader = (Loader *)sink;
    worker_free(loader->worker);
    store_close(&loader->uploads);
    store_close(&loader->store);
    if (loader->graphs.count && loader->target.options.replace)
        drop_unused_staging(loader);
    for (size_t i = 0; i < loader->graphs.count; i++) {
        clear_batch(&loader->graphs.items[i]->batch);
        blanks_free(loader->graphs.items[i]->blanks);
        tally_free(&loader->graphs.items[i]->tally);
    }
    clear_batch(&loader->job);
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

o2r_status o2r_sink_new_store(o2r_sink **sink, o2r_context *context, const o2r_load_options *options)
{
    Loader *loader = sink_new(context, &methods, sizeof *loader);
    Target *target = &loader->target;
    loader->sink.takes_graphs = true;
    if (target_settle(target, &loader->arena, context, options) &&
        store_open(&loader->store, context, target))
        loader->worker = worker_new(context);
    if (loader->worker) {
        store_open(&loader->uploads, worker_context(loader->worker), target);
        loader->fitter = (WktFitter){.context = context, .kind = target->kind};
        on_source(&loader->sink, TEXT(DEFAULT_ROOT), false);
    }
    *sink = loader->worker ? &loader->sink : NULL;
    if (!*sink)
        o2r_sink_free(&loader->sink);
    return context_end_call(context);
}

const char *o2r_sink_store_graph(const o2r_sink *sink, size_t index)
{
    const Graphs *graphs = sink->methods == &methods ? &((const Loader *)sink)->graphs : NULL;
    return graphs && index < graphs->count ? graphs->items[index]->name : NULL;
}
