/* The sink that uploads to a store at a URL. */
#ifndef LOAD_LOADER_H
#define LOAD_LOADER_H

#include "rdf/sink.h"

#include <okstra2rdf/load.h>

/* Reports and returns NULL on failure. */
Sink *loader_new(Context *context, const o2r_load_options *options);
/* As o2r_sink_store_graph. NULL for any other sink. */
const char *loader_graph(const Sink *sink, size_t index);

#endif
