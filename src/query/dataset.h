/* A data set is what queries are asked of: a graph in memory, a store's file, or an endpoint. Threads share
 * it, and each call or request works on a snapshot of it. */
#ifndef QUERY_DATASET_H
#define QUERY_DATASET_H

#include "graph/graph.h"
#include "query/data_prefixes.h"

#include <okstra2rdf/query.h>

#include <pthread.h>

/* One state of the data. A load into a store makes a new one, and the old one lives while it has users. */
typedef struct DataEdition DataEdition;

typedef struct o2r_dataset {
    Context *context;
    Arena arena;
    Strings sources;      /* the files, or the endpoint without secrets */
    const char *endpoint; /* or NULL */
    const char *store;    /* the path of a store that is read in place, or NULL */
    bool is_untyped;      /* converted without a schema */
    Strings superclasses; /* the names of the schema's classes that have subclasses */
    pthread_mutex_t lock; /* over what follows, and over the users and the prefixes of all editions */
    DataEdition *latest;
    struct KeptAnswer *kept_answers; /* newest first; see portable/kept_answers.h */
} Dataset;

/* Give it its data with dataset_set_graph, or set its endpoint. */
Dataset *dataset_new(Context *context);
/* Takes the graph over. */
void dataset_set_graph(Dataset *dataset, Graph *graph);
/* The last step of a public call that makes a data set. Frees it unless the status is O2R_OK. */
o2r_status dataset_hand_over(Dataset **out, Dataset *dataset, o2r_status status);

/* How an endpoint has to be asked. The first query finds it out. */
typedef struct EndpointView {
    bool is_known;
    bool is_virtuoso;
    const char *parameters; /* that make its default graph the union of all graphs */
} EndpointView;

/* The data as one call or request sees it. It belongs to one thread. */
typedef struct Snapshot {
    Context *context;
    Context *outer_reader; /* see store_file_set_reader */
    Arena arena;
    Dataset *dataset;
    DataEdition *edition;
    Prefixes prefixes;
    size_t version_count; /* of OKSTRA, in the data */
    const Graph *graph;   /* NULL for an endpoint */
    const char *endpoint; /* or NULL */
    const char *name;     /* of the endpoint, without secrets */
    EndpointView view;
    struct HeldTerms *held; /* see portable/held.h; NULL until it is needed */
    bool is_foreign;        /* a query has named the endpoint, so it gets no credentials of ours */
} Snapshot;

/* Opens a store again if it has changed. False if that fails. Free the snapshot either way. */
bool snapshot_take(Snapshot *snapshot, Dataset *dataset, Context *context);
/* Takes a zeroed one. */
void snapshot_free(Snapshot *snapshot);
/* Whether the store could not be opened, or has turned out to be damaged. */
bool snapshot_is_unreadable(const Snapshot *snapshot);
/* As data_prefixes_note_version, for this snapshot and all later ones. */
void snapshot_note_version(Snapshot *snapshot, Text iri);

#endif
