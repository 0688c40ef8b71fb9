/* A thread that does one job at a time beside its owner's. Jobs report to the worker's own context, and the
 * owner's gets the messages when the owner next waits. */
#ifndef IO_WORKER_H
#define IO_WORKER_H

#include "base/context.h"

typedef struct Worker Worker;
typedef void WorkerJob(void *user);

/* NULL, with an error, if no thread can be had. */
Worker *worker_new(Context *owner);
/* Cancels the job at hand, and waits for it. */
void worker_free(Worker *worker);
Context *worker_context(const Worker *worker);

/* Returns when no job runs. False if the owner's context has failed, as it does when a job fails. */
bool worker_wait(Worker *worker);
/* Call it after worker_wait. What the job uses is the job's until the next worker_wait. */
void worker_start(Worker *worker, WorkerJob *job, void *user);

#endif
