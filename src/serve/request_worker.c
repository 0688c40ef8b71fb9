/* This file starts and ends the thread that answers a request. */
#include "serve/request_worker.h"

#include "base/memory.h"
#include "io/socket.h"
#include "io/thread.h"

struct RequestWorker {
    pthread_t thread;
    Request *request;
    Context *context; /* not a child of the server's, whose memory limit all requests would then share */
    int wakeup;
    Reply reply;
    atomic_bool is_done;
};

static void *work(void *user)
{
    RequestWorker *worker = user;
    worker->reply = routes_respond(worker->request, worker->context);
    atomic_store(&worker->is_done, true);
    wakeup_send(worker->wakeup);
    return NULL;
}

static void free_worker(RequestWorker *worker)
{
    o2r_context_free(worker->context);
    memory_free(worker);
}

RequestWorker *request_worker_start(Request *request, int wakeup)
{
    RequestWorker *worker = memory_zeroed(1, sizeof *worker);
    worker->request = request;
    worker->context = o2r_context_new();
    worker->wakeup = wakeup;
    if (thread_start(&worker->thread, work, worker))
        return worker;
    free_worker(worker);
    return NULL;
}

void request_worker_cancel(RequestWorker *worker)
{
    o2r_context_cancel(worker->context);
}

bool request_worker_is_done(const RequestWorker *worker)
{
    return atomic_load(&worker->is_done);
}

Reply request_worker_finish(RequestWorker *worker)
{
    pthread_join(worker->thread, NULL);
    const Reply reply = worker->reply;
    free_worker(worker);
    return reply;
}
