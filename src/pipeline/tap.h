/* A sink that hands statements on to another, and lets a handler see them. */
#ifndef PIPELINE_TAP_H
#define PIPELINE_TAP_H

#include "rdf/read.h"

/* Nothing else may write to the target while it is open. All stays in the target's current source. */
Sink *tap_open(Sink *target, StatementHandler *handler, void *user);
void tap_close(Sink *sink);

#endif
