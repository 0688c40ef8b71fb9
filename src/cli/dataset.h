/* The commands "query" and "serve" share this way to name their data. */
#ifndef CLI_DATASET_H
#define CLI_DATASET_H

#include "cli/session.h"

extern const FlagGroup endpoint_flags;

/* Opens the files or the endpoint that the command line names. The caller frees the result, which is NULL
 * after a failure. */
o2r_dataset *session_open_dataset(Session *session, Words files, bool with_ontology);

#endif
