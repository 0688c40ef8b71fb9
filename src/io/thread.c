/* Starts POSIX threads, and passes buffers between them. */
#include "io/thread.h"

#include <signal.h>
#include <time.h>

enum {
    BRIEFLY = 50 * 1000 * 1000,
    NANOSECONDS = 1000 * 1000 * 1000,
    /* A buffer that one huge item has grown is not kept. */
    MAX_KEPT_SIZE = 4 * 1024 * 1024
};

bool thread_start(pthread_t *thread, void *(*run)(void *user), void *user)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started = pthread_create(thread, NULL, run, user) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

void thread_wait_briefly(pthread_cond_t *condition, pthread_mutex_t *mutex)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + BRIEFLY) / NANOSECONDS;
    until.tv_nsec = (until.tv_nsec + BRIEFLY) % NANOSECONDS;
    pthread_cond_timedwait(condition, mutex, &until);
}

void channel_init(Channel *channel)
{
    *channel = (Channel){.closed = false};
    pthread_mutex_init(&channel->mutex, NULL);
    pthread_cond_init(&channel->changed, NULL);
}

void channel_free(Channel *channel)
{
    for (size_t i = 0; i < CHANNEL_SIZE; i++)
        buffer_free(&channel->slots[i]);
    pthread_cond_destroy(&channel->changed);
    pthread_mutex_destroy(&channel->mutex);
}

static void exchange(Channel *channel, size_t *count, Buffer *buffer)
{
    Buffer *slot = &channel->slots[(*count)++ % CHANNEL_SIZE];
    const Buffer other = *slot;
    *slot = *buffer;
    *buffer = other;
}

void channel_send(Channel *channel, Buffer *buffer)
{
    pthread_mutex_lock(&channel->mutex);
    while (channel->sent - channel->received == CHANNEL_SIZE && !channel->closed)
        pthread_cond_wait(&channel->changed, &channel->mutex);
    if (!channel->closed)
        exchange(channel, &channel->sent, buffer);
    pthread_cond_broadcast(&channel->changed);
    pthread_mutex_unlock(&channel->mutex);
    buffer->length = 0;
}

bool channel_receive(Channel *channel, Context *context, Buffer *buffer)
{
    if (buffer->capacity > MAX_KEPT_SIZE)
        buffer_free(buffer);
    pthread_mutex_lock(&channel->mutex);
    while (channel->sent == channel->received && !channel->closed && !context_is_cancelled(context))
        thread_wait_briefly(&channel->changed, &channel->mutex);
    const bool any = channel->sent > channel->received;
    if (any)
        exchange(channel, &channel->received, buffer);
    /* A sender that was held up is woken to half a queue of room, not for each slot. */
    if (channel->sent - channel->received <= CHANNEL_SIZE / 2)
        pthread_cond_broadcast(&channel->changed);
    pthread_mutex_unlock(&channel->mutex);
    return !context_failed(context) && any;
}

void channel_close(Channel *channel)
{
    pthread_mutex_lock(&channel->mutex);
    channel->closed = true;
    pthread_cond_broadcast(&channel->changed);
    pthread_mutex_unlock(&channel->mutex);
}
