/* A worker answers one request, on a thread and in a context of its own. */
#ifndef SERVE_REQUEST_WORKER_H
#define SERVE_REQUEST_WORKER_H

#include "serve/routes.h"

typedef struct RequestWorker RequestWorker;

/* The request is the worker's until it is finished. When it is done, it sends the wakeup of io/socket.h. NULL
 * if the system gives no thread. */
RequestWorker *request_worker_start(Request *request, int wakeup);
/* Asks it to stop soon, and does not wait. */
void request_worker_cancel(RequestWorker *worker);
bool request_worker_is_done(const RequestWorker *worker);
/* Waits for the worker, and frees it. The caller frees the reply's body. */
Reply request_worker_finish(RequestWorker *worker);

#endif
