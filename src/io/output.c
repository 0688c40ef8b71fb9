/* Writes output, perhaps compressed. A file is written under no name or a hidden one, and renamed when it is
 * whole. */
#include "io/output.h"

#include "base/memory.h"
#include "io/clock.h"
#include "io/output_guard.h"
#include "io/path.h"
#include "io/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    DRAIN_SIZE = 256 * 1024
};

#define PROMPT_SECONDS 0.1

struct Output {
    Context *context;
    Arena arena;
    const char *name;
    const char *target;    /* NULL for a stream or device, which is written in place */
    const char *temporary; /* NULL while the file has no name */
    int descriptor;
    Stream *stream;   /* instead of a descriptor; or NULL */
    Buffer collected; /* for a stream in memory */
    bool compressed;
    z_stream zlib;
    Buffer buffer;
    double next_drain_time; /* of output_drain_promptly */
};

bool write_fully(int descriptor, Text bytes)
{
    while (bytes.length) {
        const ssize_t written = write(descriptor, bytes.data, bytes.length);
        if (written < 0 && errno != EINTR)
            return false;
        if (written > 0)
            bytes = text_from(bytes, (size_t)written);
    }
    return true;
}

/* Gives the unnamed file, or a new one, a free name beside the target. */
static bool name_temporary(Output *output)
{
    const Text folder = path_folder(text_of(output->target));
    for (unsigned attempt = 0; attempt < 1000; attempt++) {
        const char *name = arena_printf(&output->arena, "%.*s.okstra2rdf-%ld-%u", (int)folder.length,
                                        folder.data, (long)getpid(), attempt);
        bool named;
        if (output->descriptor >= 0) {
            const char *self = arena_printf(&output->arena, "/proc/self/fd/%d", output->descriptor);
            named = linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
        } else {
            output->descriptor = open(name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            named = output->descriptor >= 0;
        }
        if (named)
            output->temporary = name;
        if (named || errno != EEXIST)
            return named;
    }
    return false;
}

static bool open_file(Output *output, const char *path)
{
    struct stat existing;
    const bool exists = stat(path, &existing) == 0;
    if (exists && !S_ISREG(existing.st_mode)) {
        output->descriptor = open(path, O_WRONLY | O_CLOEXEC);
        return output->descriptor >= 0;
    }
    if (exists && access(path, W_OK) != 0)
        return false;
    char *resolved = realpath(path, NULL);
    output->target = arena_string(&output->arena, resolved ? resolved : path);
    free(resolved);
#ifdef O_TMPFILE
    /* A file without a name is gone even if the process is killed. */
    const Text folder = arena_text(&output->arena, path_folder(text_of(output->target)));
    if (access("/proc/self/fd", X_OK) == 0)
        output->descriptor = open(folder.length ? folder.data : ".", O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
#endif
    if (output->descriptor < 0 && !name_temporary(output))
        return false;
    if (exists)
        fchmod(output->descriptor, existing.st_mode & 0777);
    return true;
}

static bool open_target(Output *output, const char *path)
{
    Context *context = output->context;
    if (!path || string_is(path, "-")) {
        output->name = "stdout";
        output->descriptor = dup(STDOUT_FILENO);
        return output->descriptor >= 0 || report_errno(context, output->name, "write");
    }
    output->name = arena_string(&output->arena, path);
    output->stream = stream_find(context, path);
    if (output->stream)
        return output->stream->kind == STREAM_TO_MEMORY || output->stream->kind == STREAM_TO_CALLBACK ||
               report_error(context, O2R_BAD_ARGUMENT, (Place){path, 0}, "this stream can only be read");
    return guard_allows_replacing(context, path) &&
           (open_file(output, path) || report_errno(context, output->name, "write"));
}

Output *output_open(Context *context, const char *path)
{
    Output *output = memory_zeroed(1, sizeof *output);
    output->context = context;
    output->descriptor = -1;
    output->next_drain_time = clock_seconds() + PROMPT_SECONDS;
    if (!open_target(output, path)) {
        output_close(output);
        return NULL;
    }
    output->compressed = text_ends_with(text_of(output->name), ".gz");
    /* 16 more window bits ask for the gzip wrapper. Level 3 is about twice as fast as the default. */
    if (output->compressed &&
        deflateInit2(&output->zlib, 3, Z_DEFLATED, 15 + 16, 8, Z_DEFAULT_STRATEGY) != Z_OK)
        memory_exhausted();
    return output;
}

Buffer *output_buffer(Output *output)
{
    return &output->buffer;
}

static bool write_out(Output *output, Text bytes)
{
    if (!output->stream)
        return write_fully(output->descriptor, bytes) || report_errno(output->context, output->name, "write");
    if (output->stream->kind == STREAM_TO_CALLBACK)
        return stream_write(output->stream, output->context, output->name, bytes);
    buffer_add_text(&output->collected, bytes);
    return true;
}

static bool write_compressed(Output *output, Text bytes, bool last)
{
    unsigned char packed[32 * 1024];
    output->zlib.next_in = (const unsigned char *)bytes.data;
    output->zlib.avail_in = (unsigned)bytes.length;
    do {
        output->zlib.next_out = packed;
        output->zlib.avail_out = sizeof packed;
        deflate(&output->zlib, last ? Z_FINISH : Z_NO_FLUSH);
        if (!write_out(output, (Text){(const char *)packed, sizeof packed - output->zlib.avail_out}))
            return false;
    } while (output->zlib.avail_out == 0);
    return true;
}

static bool flush(Output *output, bool last)
{
    const Text bytes = buffer_text(&output->buffer);
    output->buffer.length = 0;
    return output->compressed ? write_compressed(output, bytes, last) : write_out(output, bytes);
}

bool output_drain(Output *output)
{
    return output->buffer.length < DRAIN_SIZE || flush(output, false);
}

bool output_drain_promptly(Output *output)
{
    if (output->target || output->compressed || clock_seconds() < output->next_drain_time)
        return output_drain(output);
    output->next_drain_time = clock_seconds() + PROMPT_SECONDS;
    return flush(output, false);
}

bool output_commit(Output *output)
{
    if (context_failed(output->context) || !flush(output, true))
        return false;
    if (output->stream && output->stream->kind == STREAM_TO_MEMORY)
        stream_set_written(output->context, output->stream, &output->collected);
    if (output->stream)
        return true;
    if (output->target && !output->temporary && !name_temporary(output))
        return report_errno(output->context, output->name, "write");
    if (output->target)
        guard_mark_as_output(output->descriptor);
    const int closed = close(output->descriptor);
    output->descriptor = -1;
    if (closed != 0 || (output->target && rename(output->temporary, output->target) != 0))
        return report_errno(output->context, output->name, "write");
    output->temporary = NULL;
    return true;
}

void output_close(Output *output)
{
    if (!output)
        return;
    if (output->descriptor >= 0)
        close(output->descriptor);
    if (output->temporary)
        unlink(output->temporary);
    if (output->compressed)
        deflateEnd(&output->zlib);
    buffer_free(&output->buffer);
    buffer_free(&output->collected);
    arena_free(&output->arena);
    memory_free(output);
}

bool output_write_file(Context *context, const char *path, Text content)
{
    Arena arena = {0};
    const char *folder = arena_text(&arena, path_folder(text_of(path))).data;
    Output *output = path_make_folders(context, folder) ? output_open(context, path) : NULL;
    if (output)
        buffer_add_text(&output->buffer, content);
    const bool written = output && output_commit(output);
    output_close(output);
    arena_free(&arena);
    return written;
}
