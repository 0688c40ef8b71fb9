/* Runs a producer on a second thread, and hands its events to the caller's thread in batches. */
#include "io/relay.h"

#include "io/thread.h"

enum {
    BATCH_SIZE = 128 * 1024,
    KIND_PROGRESS = 1000, /* two uint64_t, as for o2r_progress_handler */
    KIND_REPORT           /* a packed Diagnostic */
};

/* Its content follows, padded. */
typedef struct Event {
    unsigned kind;
    uint32_t size;
} Event;

struct Relay {
    RelayEnds ends;
    Context *consumer;
    Context *producer;
    const char *name;
    bool threaded;
    Channel channel;
    Buffer batch; /* the producer's; the channel keeps it a cache line away from what the consumer reads */
};

static size_t padded(size_t size)
{
    return (size + 7) & ~(size_t)7;
}

static void take_event(const Relay *relay, const Event *event)
{
    Context *context = relay->consumer;
    const void *content = event + 1;
    if (event->kind == KIND_REPORT) {
        diagnostic_replay(context, (Text){content, event->size});
    } else if (event->kind != KIND_PROGRESS) {
        relay->ends.consume(relay->ends.user, event->kind, content, event->size);
    } else if (context->on_progress) {
        const uint64_t *numbers = content;
        context->on_progress(context->progress_user, relay->name, numbers[0], numbers[1]);
    }
}

static void take_batch(const Relay *relay, Buffer *batch)
{
    for (size_t offset = 0; offset < batch->length && !context_failed(relay->consumer);) {
        const Event *event = (const void *)(batch->data + offset);
        take_event(relay, event);
        offset += sizeof *event + padded(event->size);
    }
    batch->length = 0;
    if (context_failed(relay->consumer))
        o2r_context_cancel(relay->producer);
}

static void send_batch(Relay *relay)
{
    if (relay->threaded)
        channel_send(&relay->channel, &relay->batch);
    else
        take_batch(relay, &relay->batch);
}

void relay_add(Relay *relay, unsigned kind, const void *content, size_t size)
{
    Buffer *batch = &relay->batch;
    const Event event = {kind, (uint32_t)size};
    char *at = buffer_reserve(batch, sizeof event + padded(size));
    memcpy(at, &event, sizeof event);
    if (size)
        memcpy(at + sizeof event, content, size);
    batch->length += sizeof event + padded(size);
    if (batch->length >= BATCH_SIZE)
        send_batch(relay);
}

static void on_progress(void *user, const char *file, uint64_t bytes_read, uint64_t size)
{
    (void)file;
    const uint64_t numbers[] = {bytes_read, size};
    relay_add(user, KIND_PROGRESS, numbers, sizeof numbers);
}

static void on_report(void *user, const Diagnostic *diagnostic)
{
    Buffer content = {0};
    diagnostic_pack(&content, diagnostic);
    relay_add(user, KIND_REPORT, content.data, content.length);
    buffer_free(&content);
}

static void *produce(void *user)
{
    Relay *relay = user;
    relay->ends.produce(relay->ends.user, relay, relay->producer);
    send_batch(relay);
    channel_close(&relay->channel);
    return NULL;
}

static void consume_beside(Relay *relay, pthread_t thread)
{
    Buffer batch = {0};
    while (channel_receive(&relay->channel, relay->consumer, &batch))
        take_batch(relay, &batch);
    o2r_context_cancel(relay->producer);
    channel_close(&relay->channel);
    pthread_join(thread, NULL);
    buffer_free(&batch);
}

bool relay_run(Context *context, Input *input, const RelayEnds *ends)
{
    if (context_failed(context))
        return false;
    Relay relay = {*ends, context, NULL, input_name(input),
                   .threaded = input_is_large(input) && context->jobs != 1};
    Context *own = relay.producer = context_new_child(context, on_report, &relay);
    o2r_context_on_progress(own, on_progress, &relay);
    channel_init(&relay.channel);
    input_use_context(input, own);
    pthread_t thread;
    if (relay.threaded && thread_start(&thread, produce, &relay)) {
        consume_beside(&relay, thread);
    } else {
        relay.threaded = false;
        produce(&relay);
    }
    input_use_context(input, context);
    channel_free(&relay.channel);
    buffer_free(&relay.batch);
    o2r_context_free(own);
    return !context_failed(context);
}
