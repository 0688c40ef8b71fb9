/* The sink that makes a graph in memory. */
#ifndef GRAPH_BUILDER_H
#define GRAPH_BUILDER_H

#include "graph/graph.h"
#include "graph/withdrawals.h"
#include "rdf/sink.h"

/* Takes graphs. Statements that name none go into an implicit part, which has the name from the last
 * sink_source. Free it with o2r_sink_free. */
Sink *graph_builder_new(Context *context);
/* Sorts what the builder has taken, and leaves it fit only to be freed. The caller frees the graph. NULL if
 * the context has failed. */
Graph *graph_builder_finish(Sink *sink);
/* What sink_forget has named, or NULL if there is nothing. The finished graph is already without the
 * statements that came before them. The builder owns the result. */
Withdrawals *graph_builder_withdrawals(Sink *sink);

#endif
