/* This file keeps a data set's editions, and hands out snapshots of the latest. */
#include "query/dataset.h"

#include "base/iri.h"
#include "base/memory.h"
#include "graph/store.h"
#include "options/options.h"
#include "query/portable/held.h"
#include "query/portable/kept_answers.h"

struct DataEdition {
    Graph *graph; /* NULL for an endpoint, and for a store that has not been opened yet */
    DataPrefixes names;
    size_t users; /* its snapshots, and the data set while this is its latest edition */
};

static DataEdition *edition_new(Graph *graph)
{
    DataEdition *edition = memory_zeroed(1, sizeof *edition);
    edition->graph = graph;
    edition->users = 1;
    prefixes_add_usual(&edition->names.prefixes, &edition->names.arena);
    if (graph)
        data_prefixes_find(&edition->names, graph);
    return edition;
}

static void edition_release(DataEdition *edition)
{
    if (!edition)
        return;
    edition->users--;
    if (edition->users > 0)
        return;
    graph_free(edition->graph);
    arena_free(&edition->names.arena);
    memory_free(edition);
}

Dataset *dataset_new(Context *context)
{
    Dataset *dataset = memory_zeroed(1, sizeof *dataset);
    dataset->context = context;
    pthread_mutex_init(&dataset->lock, NULL);
    return dataset;
}

void dataset_set_graph(Dataset *dataset, Graph *graph)
{
    edition_release(dataset->latest);
    dataset->latest = edition_new(graph);
}

o2r_status dataset_hand_over(Dataset **out, Dataset *dataset, o2r_status status)
{
    *out = status == O2R_OK ? dataset : NULL;
    if (status != O2R_OK)
        o2r_dataset_free(dataset);
    return status;
}

o2r_status o2r_dataset_connect(o2r_dataset **out, o2r_context *context, const char *url,
                               const o2r_options *options)
{
    Dataset *dataset = dataset_new(context);
    Options settled = {0};
    dataset->endpoint = arena_string(&dataset->arena, url);
    dataset->latest = edition_new(NULL);
    ARRAY_PUSH(&dataset->arena, dataset->sources, iri_without_secrets(&dataset->arena, url));
    if (options_settle(&settled, context, options) && settled.namespace_iri)
        data_prefixes_add(&dataset->latest->names, OKSTRA_PREFIX, text_of(settled.namespace_iri));
    if (settled.base)
        data_prefixes_add(&dataset->latest->names, "", text_of(settled.base));
    return dataset_hand_over(out, dataset, context_end_call(context));
}

void o2r_dataset_free(o2r_dataset *dataset)
{
    if (!dataset)
        return;
    edition_release(dataset->latest);
    kept_answers_free(dataset);
    pthread_mutex_destroy(&dataset->lock);
    arena_free(&dataset->arena);
    memory_free(dataset);
}

/* Needs the lock. The list is copied because another thread may add to it. */
static void copy_prefixes(Snapshot *snapshot)
{
    const DataPrefixes *names = &snapshot->edition->names;
    snapshot->version_count = names->versions.count;
    for (size_t i = snapshot->prefixes.count; i < names->prefixes.count; i++)
        ARRAY_PUSH(&snapshot->arena, snapshot->prefixes, names->prefixes.items[i]);
}

/* Needs the lock. */
static bool follow_store(Dataset *dataset, Context *context)
{
    const Graph *latest = dataset->latest->graph;
    if (!dataset->store || (latest && !store_file_has_changed(latest)))
        return true;
    Graph *graph = store_file_open(context, dataset->store);
    if (graph)
        dataset_set_graph(dataset, graph);
    return graph != NULL;
}

bool snapshot_take(Snapshot *snapshot, Dataset *dataset, Context *context)
{
    *snapshot = (Snapshot){.context = context, .dataset = dataset, .endpoint = dataset->endpoint};
    if (dataset->endpoint)
        snapshot->name = dataset->sources.items[0];
    snapshot->outer_reader = store_file_set_reader(context);
    pthread_mutex_lock(&dataset->lock);
    if (follow_store(dataset, context)) {
        snapshot->edition = dataset->latest;
        snapshot->edition->users++;
        snapshot->graph = snapshot->edition->graph;
        copy_prefixes(snapshot);
    }
    pthread_mutex_unlock(&dataset->lock);
    return !context_failed(context);
}

void snapshot_free(Snapshot *snapshot)
{
    if (snapshot->edition) {
        pthread_mutex_lock(&snapshot->dataset->lock);
        edition_release(snapshot->edition);
        pthread_mutex_unlock(&snapshot->dataset->lock);
    }
    if (snapshot->dataset)
        store_file_set_reader(snapshot->outer_reader);
    held_terms_free(snapshot->held);
    arena_free(&snapshot->arena);
}

bool snapshot_is_unreadable(const Snapshot *snapshot)
{
    return !snapshot->endpoint && (!snapshot->graph || atomic_load(&snapshot->graph->failure));
}

void snapshot_note_version(Snapshot *snapshot, Text iri)
{
    pthread_mutex_lock(&snapshot->dataset->lock);
    data_prefixes_note_version(&snapshot->edition->names, iri);
    copy_prefixes(snapshot);
    pthread_mutex_unlock(&snapshot->dataset->lock);
}
