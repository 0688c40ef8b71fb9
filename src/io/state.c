/* Makes and frees the io layer's part of a context. */
#include "io/state.h"

#include "base/memory.h"
#include "io/file.h"
#include "io/input.h"
#include "io/output_guard.h"
#include "io/stream.h"

static void end_call(ContextPart *part)
{
    IoState *state = (IoState *)part;
    map_free(&state->zip_entries);
    arena_free(&state->zip_arena);
}

static void free_pipe(Pipe *pipe)
{
    input_close(pipe->waiting);
    file_close(pipe->copy);
    memory_free(pipe);
}

static void destroy(ContextPart *part)
{
    IoState *state = (IoState *)part;
    for (Pipe *pipe = state->pipes, *next; pipe; pipe = next) {
        next = pipe->next;
        free_pipe(pipe);
    }
    if (state->remote)
        state->remote->destroy(state->remote);
    streams_free(state->streams);
    guard_free(state->guard);
    end_call(part);
    memory_free(state);
}

IoState *io_state(Context *context)
{
    if (!context->io) {
        IoState *state = memory_zeroed(1, sizeof *state);
        state->part = (ContextPart){end_call, destroy};
        context->io = &state->part;
    }
    return (IoState *)context->io;
}

const IoState *io_state_if_any(const Context *context)
{
    return (const IoState *)context->io;
}

/* A stream may be named in several spellings, which must all find what was kept of it. */
static const char *key_of(const Context *context, const char *path)
{
    const Stream *stream = stream_find(context, path);
    return stream ? stream->name : path;
}

Pipe *io_pipe(const Context *context, const char *path)
{
    const IoState *state = io_state_if_any(context);
    Pipe *pipe = state ? state->pipes : NULL;
    const char *key = pipe ? key_of(context, path) : NULL;
    while (pipe && !string_is(pipe->path, key))
        pipe = pipe->next;
    return pipe;
}

Pipe *io_add_pipe(Context *context, const char *path)
{
    Pipe *pipe = io_pipe(context, path);
    if (pipe)
        return pipe;
    IoState *state = io_state(context);
    const char *key = key_of(context, path);
    const size_t size = strlen(key) + 1;
    pipe = memory_zeroed(1, sizeof *pipe + size);
    pipe->next = state->pipes;
    pipe->copy = -1;
    memcpy(pipe->path, key, size);
    state->pipes = pipe;
    return pipe;
}

void io_forget_pipe(Context *context, const char *path)
{
    Pipe *pipe = io_pipe(context, path);
    if (!pipe)
        return;
    Pipe **link = &io_state(context)->pipes;
    while (*link != pipe)
        link = &(*link)->next;
    *link = pipe->next;
    free_pipe(pipe);
}

bool io_has_private_inputs(const Context *context)
{
    const IoState *state = io_state_if_any(context);
    return state && (state->pipes || state->streams);
}
