/* Hands a graph to a sink, as reading RDF does. */
#ifndef GRAPH_COPY_H
#define GRAPH_COPY_H

#include "graph/graph.h"
#include "rdf/sink.h"

/* Terms and prefixes come as rdf_read gives them. An implicit part is announced by sink_source. Where the
 * sink has no use for that and has no graph of its own, the part's statements name it. A sink that takes no
 * graphs gets each triple once. */
bool graph_copy(Sink *sink, const Graph *graph);

#endif
