/* A sink for stores in this process. It collects a load as a graph, so nothing is written unless all inputs
 * were good, and hands that over as one change when it is finished. */
#ifndef LOAD_COLLECTOR_H
#define LOAD_COLLECTOR_H

#include "graph/store.h"
#include "rdf/sink.h"

typedef struct Destination {
    void (*write)(void *user, Context *context, const StoreChange *change);
    void (*destroy)(void *user); /* may be NULL */
    void *user;
} Destination;

/* `graph` is for all data that names none, and may be NULL. The sink owns the destination. */
Sink *collector_new(Context *context, Destination destination, const char *graph, bool replaces);
/* As o2r_sink_store_graph. NULL for any other sink. */
const char *collector_graph(const Sink *sink, size_t index);

/* Reports and returns false unless the name is NULL or an IRI. */
bool load_check_graph_name(Context *context, const char *graph);

#endif
