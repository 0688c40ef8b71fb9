/* Runs jobs on a thread of their own, and keeps their messages for the owner. */
#include "io/worker.h"

#include "base/memory.h"
#include "io/thread.h"

struct Worker {
    Context *owner;
    Context *context;
    pthread_t thread;
    pthread_mutex_t lock; /* of all below */
    pthread_cond_t changed;
    WorkerJob *job; /* NULL while idle */
    void *user;
    bool closing;
    Buffer messages; /* packed diagnostics */
};

static void keep_message(void *user, const Diagnostic *message)
{
    Worker *worker = user;
    pthread_mutex_lock(&worker->lock);
    diagnostic_pack(&worker->messages, message);
    pthread_mutex_unlock(&worker->lock);
}

static void relay_messages(Worker *worker)
{
    for (Text rest = buffer_text(&worker->messages); rest.length && !context_failed(worker->owner);)
        rest = diagnostic_replay(worker->owner, rest);
    worker->messages.length = 0;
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
    buffer_free(&worker->messages);
    memory_free(worker);
}

Worker *worker_new(Context *owner)
{
    Worker *worker = memory_zeroed(1, sizeof *worker);
    worker->owner = owner;
    worker->context = context_new_child(owner, keep_message, worker);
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

bool worker_wait(Worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    for (relay_messages(worker); worker->job; relay_messages(worker)) {
        if (context_failed(worker->owner))
            o2r_context_cancel(worker->context);
        thread_wait_briefly(&worker->changed, &worker->lock);
    }
    pthread_mutex_unlock(&worker->lock);
    return !context_failed(worker->owner);
}

void worker_start(Worker *worker, WorkerJob *job, void *user)
{
    pthread_mutex_lock(&worker->lock);
    worker->job = job;
    worker->user = user;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
}
