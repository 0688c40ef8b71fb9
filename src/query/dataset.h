/* A data set is what queries are asked of: a graph in memory, or an endpoint. */
#ifndef QUERY_DATASET_H
#define QUERY_DATASET_H

#include "query/graph.h"
#include "query/query.h"

#define OKSTRA_PREFIX "okstra"
#define OKSTRA_NAMESPACES "http://okstraowl.org/def/"

/* How an endpoint has to be asked. The first query finds it out. */
typedef struct EndpointView {
    Arena arena;
    bool is_known;
    bool is_virtuoso;
    const char *parameters; /* that make its default graph the union of all graphs */
} EndpointView;

typedef struct o2r_dataset {
    Context *context;
    Arena arena;
    Prefixes prefixes;
    Strings versions;     /* the OKSTRA namespaces in the data */
    Strings sources;      /* the files, or the endpoint without secrets */
    RedlandGraph *graph;  /* or NULL */
    const char *endpoint; /* or NULL */
    EndpointView *view;   /* with an endpoint */
    bool is_untyped;      /* converted without a schema */
} Dataset;

/* If the IRI is in an OKSTRA namespace, gives that a prefix: "okstra" for the first, and one with the
 * version's digits for each further one. */
void dataset_note_version(Dataset *dataset, Text iri);
/* Over a graph, call it in a child process only. The answer lives in the arena. */
bool dataset_answer(Answer *answer, Arena *arena, const Dataset *dataset, const Query *query);
/* If the answer from a graph is empty, adds notes on the likely reasons, such as a name that the data
 * lacks. */
void dataset_explain_emptiness(const Answer *answer, const Dataset *dataset, const Query *query);

/* In endpoint.c. Each request has its own connection, so that none is shared with a child. */
bool endpoint_answer(Answer *answer, Arena *arena, const Dataset *dataset, const Query *query);
/* Asks which OKSTRA version the data has, unless that is known. */
bool endpoint_find_version(Dataset *dataset);

/* The next query then finds graphs that have been loaded meanwhile. Takes any data set. */
void endpoint_forget_view(const Dataset *dataset);

#endif
