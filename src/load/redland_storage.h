/* A storage module of Redland's as the store of a load. */
#ifndef LOAD_REDLAND_STORAGE_H
#define LOAD_REDLAND_STORAGE_H

#include "rdf/sink.h"

#include <okstra2rdf/load.h>

#define REDLAND_SCHEME "redland:"

/* The store's name starts with the scheme. Reports and returns NULL on failure. */
Sink *redland_storage_sink_new(Context *context, const o2r_load_options *options);

#endif
