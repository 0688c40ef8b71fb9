/* The commands "query" and "serve" share this way to name their data. */
#ifndef CLI_DATASET_H
#define CLI_DATASET_H

#include "cli/session.h"

#define DEFAULT_GRAPH_FLAG                                                                                   \
    {                                                                                                        \
        "default-graph", 0, "KIND", "union of all graphs (default), or own: what names no graph"             \
    }
#define INFER_FLAG                                                                                           \
    {                                                                                                        \
        "infer", 0, NULL, "add subclasses, subproperties and GeoSPARQL's relations"                          \
    }

extern const FlagGroup endpoint_flags;

o2r_default_graph session_default_graph(Session *session);

/* Opens the files or the endpoint that the command line names. The caller frees the result, which is NULL
 * after a failure. */
o2r_dataset *session_open_dataset(Session *session, Words files, bool with_ontology);

#endif
