#include "store/worker.h"

#include "base/memory.h"
#include "base/thread.h"

#include <stdlib.h>
#include <time.h>

struct Worker {
    Context *owner;
    Context *context;
    pthread_t thread;
    pthread_mutex_t lock; /* of all below */
    pthread_cond_t changed;
    Job *job; /* NULL while idle */
    void *user;
    bool closing;
    Arena arena;
    ARRAY(o2r_diagnostic) messages;
};

static void keep_message(void *user, const o2r_diagnostic *message)
{
    Worker *worker = user;
    pthread_mutex_lock(&worker->lock);
    ARRAY_PUSH(&worker->arena, worker->messages,
               (o2r_diagnostic){message->severity, arena_string(&worker->arena, message->file), message->line,
                                arena_string(&worker->arena, message->message)});
    pthread_mutex_unlock(&worker->lock);
}

static void relay_messages(Worker *worker)
{
    for (size_t i = 0; i < worker->messages.count && !context_failed(worker->owner); i++) {
        const o2r_diagnostic *message = &worker->messages.items[i];
        const Place place = {message->file, message->line};
        if (message->severity == O2R_ERROR)
            report_error(worker->owner, O2R_IO_ERROR, place, "%s", message->message);
        else if (message->severity == O2R_WARNING)
            report_warning(worker->owner, place, "%s", message->message);
        else
            report(worker->owner, O2R_NOTE, place, "%s", message->message);
    }
    memset(&worker->messages, 0, sizeof worker->messages);
    arena_reset(&worker->arena);
}

static void *work(void *user)
{
    Worker *worker = user;
    pthread_mutex_lock(&worker->lock);
    while (!worker->closing) {
        if (!worker->job) {
            pthread_cond_wait(&worker->changed, &worker->lock);
            continue;
        }
        pthread_mutex_unlock(&worker->lock);
        worker->job(worker->user);
        pthread_mutex_lock(&worker->lock);
        worker->job = NULL;
        pthread_cond_broadcast(&worker->changed);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

static void release(Worker *worker)
{
    pthread_cond_destroy(&worker->changed);
    pthread_mutex_destroy(&worker->lock);
    o2r_context_free(worker->context);
    arena_free(&worker->arena);
    free(worker);
}

Worker *worker_new(Context *owner)
{
    Worker *worker = memory_zeroed(1, sizeof *worker);
    worker->owner = owner;
    worker->context = o2r_context_new();
    o2r_context_on_diagnostic(worker->context, keep_message, worker);
    pthread_mutex_init(&worker->lock, NULL);
    pthread_cond_init(&worker->changed, NULL);
    if (thread_start(&worker->thread, work, worker))
        return worker;
    report_error(owner, O2R_IO_ERROR, NOWHERE, "cannot start a thread");
    release(worker);
    return NULL;
}

void worker_free(Worker *worker)
{
    if (!worker)
        return;
    o2r_context_cancel(worker->context);
    pthread_mutex_lock(&worker->lock);
    worker->closing = true;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
    pthread_join(worker->thread, NULL);
    release(worker);
}

Context *worker_context(const Worker *worker)
{
    return worker->context;
}

/* A signal handler cannot wake a waiting thread, so it looks for itself now and then. */
static void wait_briefly(Worker *worker)
{
    const long second = 1000000000;
    struct timespec time;
    clock_gettime(CLOCK_REALTIME, &time);
    time.tv_nsec += second / 10;
    time.tv_sec += time.tv_nsec / second;
    time.tv_nsec %= second;
    pthread_cond_timedwait(&worker->changed, &worker->lock, &time);
}

bool worker_wait(Worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    for (relay_messages(worker); worker->job; relay_messages(worker)) {
        if (context_failed(worker->owner))
            o2r_context_cancel(worker->context);
        wait_briefly(worker);
    }
    pthread_mutex_unlock(&worker->lock);
    return !context_failed(worker->owner);
}

void worker_start(Worker *worker, Job *job, void *user)
{
    pthread_mutex_lock(&worker->lock);
    worker->job = job;
    worker->user = user;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
}
