/* Keeps the caller's streams in the context. */
#include "io/stream.h"

#include "base/memory.h"
#include "io/path.h"
#include "io/state.h"

Stream *stream_find(const Context *context, const char *path)
{
    const IoState *state = io_state_if_any(context);
    if (!state || !state->streams)
        return NULL;
    Arena arena = {0};
    const char *name = path_normalise(&arena, text_of(path));
    Stream *stream = state->streams;
    while (stream && !string_is(stream->name, name))
        stream = stream->next;
    arena_free(&arena);
    return stream;
}

void streams_free(Stream *first)
{
    for (Stream *stream = first, *next; stream; stream = next) {
        next = stream->next;
        buffer_free(&stream->written);
        memory_free(stream);
    }
}

void o2r_stream_remove(o2r_context *context, const char *name)
{
    Stream *stream = stream_find(context, name);
    if (!stream)
        return;
    io_forget_pipe(context, name);
    Stream **link = &io_state(context)->streams;
    while (*link != stream)
        link = &(*link)->next;
    *link = stream->next;
    stream->next = NULL;
    streams_free(stream);
}

static Stream *add_stream(Context *context, const char *name, StreamKind kind, void *user)
{
    o2r_stream_remove(context, name);
    Arena arena = {0};
    const Text normalised = text_of(path_normalise(&arena, text_of(name)));
    Stream *stream = memory_zeroed(1, sizeof *stream + normalised.length + 1);
    memcpy(stream->name, normalised.data, normalised.length);
    arena_free(&arena);
    IoState *state = io_state(context);
    stream->next = state->streams;
    stream->kind = kind;
    stream->bytes = TEXT("");
    stream->user = user;
    state->streams = stream;
    return stream;
}

void o2r_stream_from_memory(o2r_context *context, const char *name, const void *bytes, size_t size)
{
    add_stream(context, name, STREAM_FROM_MEMORY, NULL)->bytes = (Text){bytes, size};
}

void o2r_stream_from_callback(o2r_context *context, const char *name, o2r_read_function *read, void *user)
{
    add_stream(context, name, STREAM_FROM_CALLBACK, user)->read = read;
}

void o2r_stream_to_memory(o2r_context *context, const char *name)
{
    add_stream(context, name, STREAM_TO_MEMORY, NULL);
}

void o2r_stream_to_callback(o2r_context *context, const char *name, o2r_write_function *write, void *user)
{
    add_stream(context, name, STREAM_TO_CALLBACK, user)->write = write;
}

const char *o2r_stream_bytes(size_t *size, const o2r_context *context, const char *name)
{
    const Stream *stream = stream_find(context, name);
    const Text bytes = stream && stream->kind == STREAM_TO_MEMORY ? stream->bytes : NO_TEXT;
    *size = bytes.length;
    return bytes.data;
}

void stream_set_written(Context *context, Stream *stream, Buffer *bytes)
{
    io_forget_pipe(context, stream->name);
    buffer_free(&stream->written);
    stream->written = *bytes;
    stream->bytes = buffer_text(&stream->written);
    *bytes = (Buffer){0};
}

size_t stream_read(const Stream *stream, Context *context, const char *name, char *bytes, size_t size)
{
    size_t length = 0;
    const o2r_status status = stream->read(stream->user, bytes, size, &length);
    if (status != O2R_OK)
        report_error(context, status, (Place){name, 0}, "cannot read: %s", o2r_status_string(status));
    else if (length > size)
        report_error(context, O2R_BAD_ARGUMENT, (Place){name, 0},
                     "the read function gave more bytes than fit");
    return context_failed(context) ? 0 : length;
}

bool stream_write(const Stream *stream, Context *context, const char *name, Text bytes)
{
    const o2r_status status = bytes.length ? stream->write(stream->user, bytes.data, bytes.length) : O2R_OK;
    return status == O2R_OK ||
           report_error(context, status, (Place){name, 0}, "cannot write: %s", o2r_status_string(status));
}
