/* The graphs of an embedded store. o2r_sink_new_store fills one, and it is an input like an RDF file. Since
 * 0.2. */
#ifndef OKSTRA2RDF_STORE_H
#define OKSTRA2RDF_STORE_H

#include <okstra2rdf/context.h>

/* The name is valid during the call only. */
typedef void o2r_graph_handler(void *user, const char *name, uint64_t triple_count);

/* Calls the handler for each graph, in the order in which they were first loaded. */
O2R_API o2r_status o2r_store_list(o2r_context *context, const char *path, o2r_graph_handler *handler,
                                  void *user);
/* Removes all of these graphs or none. It fails if one is not there. */
O2R_API o2r_status o2r_store_drop(o2r_context *context, const char *path, const char *const *graphs,
                                  size_t count);

#endif
