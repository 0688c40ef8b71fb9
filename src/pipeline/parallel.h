/* Converting several data sets at once, with the output of converting them in order. */
#ifndef PIPELINE_PARALLEL_H
#define PIPELINE_PARALLEL_H

#include "geometry/crs.h"
#include "rdf/sink.h"

typedef struct Jobs {
    Sink *sink;
    Sink *second; /* may be NULL */
    size_t count;
    /* On any thread, with sinks and a registry that belong to that thread. */
    void (*run)(const void *user, size_t index, Sink *sink, Sink *second, CrsRegistry *registry);
    const void *user;
} Jobs;

/* Uses as many threads as the sink's context allows, and stops at the first job that fails. */
void jobs_run(const Jobs *jobs);

#endif
