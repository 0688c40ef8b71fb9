/* Finds what a path names, and reads its bytes as they are stored. */
#include "io/source.h"

#include "io/file.h"
#include "io/output_guard.h"
#include "io/path.h"
#include "io/state.h"
#include "io/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

/* -1 with errno set on failure. A file that is one of the run's outputs is reported as that. */
static int open_descriptor(Context *context, const char *path)
{
    const Pipe *pipe = io_pipe(context, path);
    if (pipe && pipe->copy >= 0)
        return fcntl(pipe->copy, F_DUPFD_CLOEXEC, 0);
    const int descriptor =
        string_is(path, "-") ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0 || guard_allows_reading(context, descriptor))
        return descriptor;
    close(descriptor);
    errno = EPERM;
    return -1;
}

Zip *source_open_archive(Context *context, const char *path)
{
    const char *name = string_is(path, "-") ? "stdin" : path;
    const int descriptor = open_descriptor(context, path);
    if (descriptor >= 0)
        return zip_open(context, descriptor, name);
    report_errno(context, name, "open");
    return NULL;
}

bool source_is_archive(Context *context, const char *path)
{
    const Pipe *pipe = io_pipe(context, path);
    struct stat status;
    if (pipe ? pipe->copy < 0 : stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    char head[4];
    const int descriptor = open_descriptor(context, path);
    const bool read = descriptor >= 0 && pread(descriptor, head, sizeof head, 0) == sizeof head;
    if (descriptor >= 0)
        close(descriptor);
    return read && zip_recognises((Text){head, sizeof head});
}

/* Opens the archive that a start of the path names, at the file that the rest names. NULL if there is none.
 */
static Zip *find_in_archive(Context *context, const char *path, const char *name)
{
    Arena arena = {0};
    Zip *zip = NULL;
    const char *slash = path;
    while (*slash && (slash = strchr(slash + 1, '/'))) {
        const char *archive = arena_text(&arena, (Text){path, (size_t)(slash - path)}).data;
        if (!source_is_archive(context, archive))
            continue;
        zip = zip_open_entry(context, open_descriptor(context, archive), name,
                             path_normalise(&arena, text_of(slash + 1)));
        break;
    }
    arena_free(&arena);
    return zip;
}

static bool open_stream(Source *source, const Stream *stream)
{
    if (stream->kind == STREAM_TO_CALLBACK)
        return report_error(source->context, O2R_BAD_ARGUMENT, (Place){source->name, 0},
                            "this stream can only be written");
    source->is_pipe = stream->kind == STREAM_FROM_CALLBACK;
    source->is_memory = !source->is_pipe;
    source->callback = source->is_pipe ? stream : NULL;
    source->text = stream->bytes;
    source->size = stream->bytes.length;
    return true;
}

bool source_open(Source *source, Context *context, const char *path, const char *name)
{
    *source = (Source){.context = context, .name = name, .descriptor = -1};
    const Pipe *pipe = io_pipe(context, path);
    const Stream *stream = stream_find(context, path);
    if (stream && !(pipe && pipe->copy >= 0))
        return open_stream(source, stream);
    source->descriptor = open_descriptor(context, path);
    if (source->descriptor < 0) {
        const int cause = errno == ENOTDIR ? ENOENT : errno;
        source->zip = find_in_archive(context, path, name);
        errno = cause;
        return source->zip || report_errno(context, name, "open");
    }
    struct stat status;
    const bool regular = fstat(source->descriptor, &status) == 0 && S_ISREG(status.st_mode);
    source->size = regular ? (uint64_t)status.st_size : 0;
    source->is_copy = pipe && pipe->copy >= 0;
    source->is_pipe = !source->is_copy && (!regular || string_is(path, "-"));
    return true;
}

bool source_open_part(Source *source, Context *context, FilePart part, const char *name)
{
    *source = (Source){.context = context,
                       .name = name,
                       .descriptor = fcntl(part.descriptor, F_DUPFD_CLOEXEC, 0),
                       .is_copy = true,
                       .start = part.start,
                       .size = part.size};
    return source->descriptor >= 0 || report_errno(context, name, "open");
}

bool source_exists(Context *context, const char *path)
{
    if (stream_find(context, path) || file_exists(path))
        return true;
    Zip *zip = find_in_archive(context, path, path);
    const bool found = zip != NULL;
    zip_close(zip);
    return found;
}

void source_close(Source *source)
{
    if (source->descriptor >= 0)
        close(source->descriptor);
    zip_close(source->zip);
}

/* A read that waits for a pipe would not notice that another thread has cancelled it. False if the context
 * fails. */
static bool wait_for_pipe(const Source *source)
{
    enum {
        MILLISECONDS = 100
    };
    do {
        const int ready = poll(&(struct pollfd){source->descriptor, POLLIN, 0}, 1, MILLISECONDS);
        if (ready > 0 || (ready < 0 && errno != EINTR))
            return true;
    } while (!context_failed(source->context));
    return false;
}

static ssize_t read_descriptor(Source *source, char *bytes, size_t size)
{
    if (source->is_pipe && !wait_for_pipe(source))
        return -1;
    if (source->is_copy && size > source->size - source->offset)
        size = (size_t)(source->size - source->offset);
    ssize_t length;
    do {
        length = source->is_copy
                     ? pread(source->descriptor, bytes, size, (off_t)(source->start + source->offset))
                     : read(source->descriptor, bytes, size);
    } while (length < 0 && errno == EINTR && !context_failed(source->context));
    if (length < 0)
        report_errno(source->context, source->name, "read");
    return length;
}

size_t source_read(Source *source, char *bytes, size_t size)
{
    ssize_t length;
    if (source->zip) {
        length = zip_read(source->zip, bytes, size);
    } else if (source->callback) {
        length = (ssize_t)stream_read(source->callback, source->context, source->name, bytes, size);
    } else if (source->descriptor >= 0) {
        length = read_descriptor(source, bytes, size);
    } else {
        const size_t left = source->text.length - source->offset;
        length = (ssize_t)(size < left ? size : left);
        if (length)
            memcpy(bytes, source->text.data + source->offset, (size_t)length);
    }
    const size_t done = length > 0 ? (size_t)length : 0;
    source->offset += done;
    return done;
}

uint64_t source_packed_size(const Source *source)
{
    return source->zip ? zip_packed_size(source->zip) : source->offset;
}
