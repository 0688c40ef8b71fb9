/* Worker threads, and a queue of buffers between two of them. */
#ifndef IO_THREAD_H
#define IO_THREAD_H

#include "base/buffer.h"
#include "base/context.h"

#include <pthread.h>

/* The thread gets no signals, so that they interrupt the caller's. False if the system gives none. */
bool thread_start(pthread_t *thread, void *(*run)(void *user), void *user);
/* As pthread_cond_wait, but wakes now and then, because a signal handler that cancels a context cannot wake
 * it.
 */
void thread_wait_briefly(pthread_cond_t *condition, pthread_mutex_t *mutex);

enum {
    CHANNEL_SIZE = 8
};

/* Buffers are exchanged, not copied: each side gets a used one for the one that it gives. */
typedef struct Channel {
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    Buffer slots[CHANNEL_SIZE];
    size_t sent;
    size_t received;
    bool closed;
} Channel;

void channel_init(Channel *channel);
void channel_free(Channel *channel);
/* Leaves the buffer empty. Once the channel is closed, its content is dropped. */
void channel_send(Channel *channel, Buffer *buffer);
/* False when the channel is closed and empty, or the context has failed. */
bool channel_receive(Channel *channel, Context *context, Buffer *buffer);
/* From either side. */
void channel_close(Channel *channel);

#endif
