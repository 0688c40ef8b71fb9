/* What the commands that ask queries share. */
#ifndef CLI_DATASET_H
#define CLI_DATASET_H

#include "cli/session.h"

extern const FlagGroup endpoint_flags;

/* The files or the endpoint, whichever the command line names. NULL after a failure; else the caller frees
 * it.
 */
o2r_dataset *session_open_dataset(Session *session, Words files, bool with_ontology);

#endif
