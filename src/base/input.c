#include "base/input.h"

#include "base/memory.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    CHUNK_SIZE = 64 * 1024,
    PROGRESS_STEP = 8 * 1024 * 1024
};

struct Input {
    Context *context;
    const char *name;
    gzFile file;
    uint64_t size;
    uint64_t since_progress;
    size_t length;
    size_t position;
    char chunk[CHUNK_SIZE];
};

Input *input_open(Context *context, const char *path)
{
    const bool standard = string_is(path, "-");
    const char *name = standard ? "stdin" : path;
    const int descriptor = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        report_errno(context, name, "open");
        return NULL;
    }
    Input *input = memory_zeroed(1, sizeof *input);
    input->context = context;
    input->name = name;
    struct stat status;
    if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode))
        input->size = (uint64_t)status.st_size;
    input->file = gzdopen(descriptor, "rb");
    if (!input->file)
        memory_exhausted();
    return input;
}

void input_close(Input *input)
{
    if (!input)
        return;
    gzclose(input->file);
    free(input);
}

const char *input_name(const Input *input)
{
    return input->name;
}

static void fill(Input *input)
{
    Context *context = input->context;
    input->position = input->length = 0;
    if (context_failed(context))
        return;
    const int length = gzread(input->file, input->chunk, CHUNK_SIZE);
    int error = Z_OK;
    gzerror(input->file, &error);
    if (error == Z_ERRNO)
        report_errno(context, input->name, "read");
    else if (error != Z_OK)
        report_error(context, O2R_BAD_INPUT, (Place){input->name, 0}, "the gzip data is %s",
                     error == Z_BUF_ERROR ? "cut off" : "damaged");
    else
        input->length = (size_t)length;
    input->since_progress += input->length;
    if (context->on_progress && input->since_progress >= PROGRESS_STEP) {
        input->since_progress = 0;
        const z_off_t offset = input->size ? gzoffset(input->file) : gztell(input->file);
        context->on_progress(context->progress_user, input->name, (uint64_t)offset, input->size);
    }
}

Text input_head(Input *input)
{
    if (input->length == 0)
        fill(input);
    return (Text){input->chunk, input->length};
}

size_t input_read(Input *input, char *bytes, size_t size)
{
    if (input->position == input->length)
        fill(input);
    const size_t left = input->length - input->position;
    size = size < left ? size : left;
    memcpy(bytes, input->chunk + input->position, size);
    input->position += size;
    return size;
}

bool input_read_all(Buffer *buffer, Input *input)
{
    size_t length;
    while ((length = input_read(input, buffer_reserve(buffer, CHUNK_SIZE), CHUNK_SIZE)))
        buffer->length += length;
    return !context_failed(input->context);
}
