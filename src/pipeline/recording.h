/* What a conversion on another thread says to its sinks and its context, kept in a temporary file until its
 * turn comes. Replaying it has the same effect as if it had run then. */
#ifndef PIPELINE_RECORDING_H
#define PIPELINE_RECORDING_H

#include "rdf/sink.h"

typedef struct Recording Recording;

/* The second sink may be NULL. The real sinks are only read until the replay. */
Recording *recording_new(Sink *sink, Sink *second);
void recording_free(Recording *recording);

/* The stand-in for the first or the second sink, which the recording owns. It has a context of its own. */
Sink *recording_sink(Recording *recording, bool second);
/* On the thread of the real sinks. */
bool recording_replay(Recording *recording);

#endif
