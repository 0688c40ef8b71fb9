/* Runs jobs on several threads, with the output of running them in order. The caller's thread takes the jobs
 * in order. It replays one that a worker has begun, and runs any other straight into the real sinks. */
#include "pipeline/parallel.h"

#include "base/memory.h"
#include "io/state.h"
#include "io/thread.h"
#include "pipeline/recording.h"

typedef struct JobState {
    Recording *recording;
    bool done;
} JobState;

typedef struct Pool {
    const Jobs *jobs;
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    JobState *states;
    size_t next;     /* the first that nobody has begun */
    size_t prepared; /* the first without a recording; staying few ahead bounds the temporary space */
    bool stopped;
} Pool;

static void *work(void *user)
{
    Pool *pool = user;
    CrsRegistry registry = {0};
    pthread_mutex_lock(&pool->mutex);
    while (!pool->stopped && pool->next < pool->jobs->count) {
        if (pool->next >= pool->prepared) {
            pthread_cond_wait(&pool->changed, &pool->mutex);
            continue;
        }
        const size_t index = pool->next++;
        Recording *recording = pool->states[index].recording;
        pthread_mutex_unlock(&pool->mutex);
        pool->jobs->run(pool->jobs->user, index, recording_sink(recording, false),
                        recording_sink(recording, true), &registry);
        pthread_mutex_lock(&pool->mutex);
        pool->states[index].done = true;
        pthread_cond_broadcast(&pool->changed);
    }
    pthread_mutex_unlock(&pool->mutex);
    crs_registry_free(&registry);
    return NULL;
}

/* True if a worker has done the job; else it is the caller's. A cancelled worker is soon done. */
static bool await(Pool *pool, size_t index, size_t ahead)
{
    const Jobs *jobs = pool->jobs;
    pthread_mutex_lock(&pool->mutex);
    const bool begun = index < pool->next;
    if (!begun)
        pool->next++;
    /* The caller's own job needs no recording. */
    if (pool->prepared == index)
        pool->prepared++;
    while (pool->prepared < jobs->count && pool->prepared <= index + ahead)
        pool->states[pool->prepared++].recording = recording_new(jobs->sink, jobs->second);
    pthread_cond_broadcast(&pool->changed);
    while (begun && !pool->states[index].done)
        pthread_cond_wait(&pool->changed, &pool->mutex);
    pthread_mutex_unlock(&pool->mutex);
    return begun;
}

static void stop(Pool *pool)
{
    pthread_mutex_lock(&pool->mutex);
    pool->stopped = true;
    for (size_t i = 0; i < pool->prepared; i++)
        if (pool->states[i].recording)
            o2r_context_cancel(recording_sink(pool->states[i].recording, false)->context);
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->mutex);
}

void jobs_run(const Jobs *jobs)
{
    Context *context = jobs->sink->context;
    /* What was seen of a pipe waits in the caller's context, where no worker finds it. */
    const size_t wanted = context->jobs && !io_has_private_inputs(context) ? context->jobs : 1;
    /* Workers read the caller's io state, so it must not be made while they run. */
    io_state(context);
    pthread_t *threads = memory_zeroed(wanted, sizeof *threads);
    Pool pool = {jobs, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                 memory_zeroed(jobs->count, sizeof(JobState)), .stopped = false};
    size_t workers = 0;
    while (workers + 1 < wanted && workers + 1 < jobs->count && thread_start(&threads[workers], work, &pool))
        workers++;
    CrsRegistry registry = {0};
    for (size_t i = 0; i < jobs->count && !context_failed(context); i++) {
        if (await(&pool, i, 2 * workers))
            recording_replay(pool.states[i].recording);
        else
            jobs->run(jobs->user, i, jobs->sink, jobs->second, &registry);
        recording_free(pool.states[i].recording);
        pool.states[i].recording = NULL;
    }
    stop(&pool);
    for (size_t i = 0; i < workers; i++)
        pthread_join(threads[i], NULL);
    for (size_t i = 0; i < jobs->count; i++)
        recording_free(pool.states[i].recording);
    crs_registry_free(&registry);
    memory_free(pool.states);
    memory_free(threads);
}
