/* The second half: building the frame, and calling the reader, on the caller's thread. */
#include "base/memory.h"
#include "base/thread.h"
#include "data/xml_cutter.h"

#include <stdlib.h>

enum {
    /* A shorter head is the whole file, which is not worth a thread. */
    FULL_HEAD = 64 * 1024
};

typedef struct Reader {
    Context *context;
    const char *name;
    const XmlStream *stream;
    XmlCutting cutting;
    Channel channel;
    TreeBuilder frame;
    const Name *stub_name;
    const Element *ancestors[MAX_ELEMENT_DEPTH];
} Reader;

static const Element *const *ancestors(Reader *reader)
{
    return tree_ancestors(reader->ancestors, &reader->frame);
}

static void take_piece(Reader *reader, const Element *element)
{
    TreeBuilder *frame = &reader->frame;
    const Text stub = reader->stream->piece(reader->stream->user, element, ancestors(reader), frame->depth);
    if (frame->depth == 0)
        return;
    /* A stub that is taken back still marks its parent as one that had children. */
    tree_start(frame, reader->stub_name, element->line);
    tree_text(frame, stub);
    const Element *added = tree_end(frame);
    if (!stub.data)
        tree_discard(frame, added);
}

static void end_frame(Reader *reader)
{
    const Element *element = tree_end(&reader->frame);
    if (!reader->stream->frame(reader->stream->user, element, ancestors(reader), reader->frame.depth))
        tree_discard(&reader->frame, element);
}

static void take_event(Reader *reader, XmlEventKind kind, const void *content, size_t size)
{
    Context *context = reader->context;
    const uint64_t *numbers = content;
    const XmlFailure *failure = content;
    switch (kind) {
    case XML_EVENT_PIECE:
        take_piece(reader, content);
        break;
    case XML_EVENT_FRAME_START:
        if (reader->stream->begin)
            reader->stream->begin(reader->stream->user, content, reader->frame.depth);
        tree_start_like(&reader->frame, content);
        break;
    case XML_EVENT_FRAME_TEXT:
        tree_text(&reader->frame, (Text){content, size});
        break;
    case XML_EVENT_FRAME_END:
        end_frame(reader);
        break;
    case XML_EVENT_PROGRESS:
        if (context->on_progress)
            context->on_progress(context->progress_user, reader->name, numbers[0], numbers[1]);
        break;
    case XML_EVENT_ERROR:
        report_error(context, failure->status, (Place){reader->name, failure->line}, "%s",
                     (const char *)(failure + 1));
        break;
    }
    if (reader->frame.depth && !tree_is_within_limits(&reader->frame))
        tree_report_limits(context, (Place){reader->name, tree_current(&reader->frame)->line});
}

static void take_batch(void *user, Buffer *batch)
{
    Reader *reader = user;
    for (size_t offset = 0; offset < batch->length && !context_failed(reader->context);) {
        const XmlEvent *event = element_at(batch->data, offset);
        take_event(reader, event->kind, event + 1, event->size);
        offset += sizeof *event + element_align(event->size);
    }
    batch->length = 0;
    if (context_failed(reader->context))
        o2r_context_cancel(reader->cutting.context);
}

static void send_batch(void *user, Buffer *batch)
{
    channel_send(&((Reader *)user)->channel, batch);
}

static void *run_cutter(void *user)
{
    Reader *reader = user;
    xml_cut(&reader->cutting);
    channel_close(&reader->channel);
    return NULL;
}

/* False if there is no thread to be had. */
static bool cut_beside(Reader *reader)
{
    pthread_t thread;
    channel_init(&reader->channel);
    reader->cutting.send = send_batch;
    const bool started = thread_start(&thread, run_cutter, reader);
    if (started) {
        Buffer batch = {0};
        while (channel_receive(&reader->channel, reader->context, &batch))
            take_batch(reader, &batch);
        o2r_context_cancel(reader->cutting.context);
        channel_close(&reader->channel);
        pthread_join(thread, NULL);
        buffer_free(&batch);
    }
    channel_free(&reader->channel);
    return started;
}

bool xml_stream_read(Context *context, Input *input, const XmlStream *stream)
{
    const bool large = input_head(input).length >= FULL_HEAD;
    if (context_failed(context))
        return false;
    Reader *reader = memory_zeroed(1, sizeof *reader);
    Context *own = o2r_context_new();
    own->parent = context;
    reader->context = context;
    reader->name = input_name(input);
    reader->stream = stream;
    reader->stub_name = name_intern(stream->names, "", NULL, "#stub");
    reader->frame.text_name = name_intern(stream->names, "", NULL, "#text");
    reader->cutting = (XmlCutting){own, input, stream, reader->frame.text_name, NULL, reader};
    input_use_context(input, own);
    if (!large || context->jobs == 1 || !cut_beside(reader)) {
        reader->cutting.send = take_batch;
        xml_cut(&reader->cutting);
    }
    input_use_context(input, context);
    o2r_context_free(own);
    buffer_free(&reader->frame.bytes);
    free(reader);
    return !context_failed(context);
}
