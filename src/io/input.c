/* Reads a source in chunks: it undoes gzip, reports progress, and keeps the first chunk for recognising the
 * kind. */
#include "io/input.h"

#include "base/memory.h"
#include "io/foreign.h"
#include "io/output.h"
#include "io/source.h"
#include "io/spill.h"
#include "io/state.h"

#include <zlib.h>

enum {
    CHUNK_SIZE = 64 * 1024,
    PROGRESS_STEP = 8 * 1024 * 1024,
    /* Real XML packs to between a tenth and a fiftieth. */
    FREE_EXPANSION = 128 * 1024 * 1024,
    MAX_EXPANSION = 300
};

struct Input {
    Context *context;
    const char *path; /* NULL for memory */
    Source source;
    bool started;
    bool at_end;
    bool was_read;
    char *packed; /* NULL unless it is gzip */
    bool in_member;
    z_stream zlib;
    RunningChecksum *checksum; /* may be NULL */
    uint64_t total;
    uint64_t since_progress;
    size_t length;
    size_t position;
    char chunk[CHUNK_SIZE];
};

static void release(Input *input)
{
    if (input->packed)
        inflateEnd(&input->zlib);
    memory_free(input->packed);
    checksum_close(input->checksum, input->context, input_name(input));
    source_close(&input->source);
}

static void destroy(Input *input)
{
    release(input);
    memory_free(input);
}

Input *input_open(Context *context, const char *path)
{
    const char *name = string_is(path, "-") ? "stdin" : path;
    Pipe *pipe = io_pipe(context, path);
    Input *input = pipe ? pipe->waiting : NULL;
    if (input) {
        pipe->waiting = NULL;
        input->path = path;
        input->source.name = name;
        return input;
    }
    input = memory_zeroed(1, sizeof *input);
    input->context = context;
    input->path = path;
    if (source_open(&input->source, context, path, name))
        return input;
    destroy(input);
    return NULL;
}

Input *input_open_text(Context *context, const char *name, Text text)
{
    Input *input = memory_zeroed(1, sizeof *input);
    input->context = context;
    input->source = (Source){.context = context, .name = name, .descriptor = -1, .text = text};
    return input;
}

Input *input_open_part(Context *context, FilePart part, const char *name, const char *path)
{
    Input *input = memory_zeroed(1, sizeof *input);
    input->context = context;
    input->path = path;
    if (source_open_part(&input->source, context, part, name))
        return input;
    destroy(input);
    return NULL;
}

void input_close(Input *input)
{
    if (input && input->path && input->source.is_pipe && !input->was_read &&
        !context_failed(input->context)) {
        Pipe *pipe = io_add_pipe(input->context, input->path);
        input->path = NULL;
        input_close(pipe->waiting);
        pipe->waiting = input;
    } else if (input) {
        destroy(input);
    }
}

void input_use_context(Input *input, Context *context)
{
    input->context = input->source.context = context;
    if (input->source.zip)
        zip_use_context(input->source.zip, context);
}

const char *input_name(const Input *input)
{
    return input->source.name;
}

bool input_check_expansion(Context *context, const char *name, uint64_t packed, uint64_t unpacked)
{
    return unpacked <= FREE_EXPANSION || unpacked / MAX_EXPANSION <= packed ||
           report_error(context, O2R_BAD_INPUT, (Place){name, 0},
                        "it unpacks to more than %d times its size; if that is meant, unpack it first",
                        MAX_EXPANSION);
}

/* A pipe gives what it has, but readers count on a whole head. */
static size_t read_chunk(Input *input, char *chunk)
{
    size_t length = 0;
    while (length < CHUNK_SIZE && !input->at_end) {
        const size_t more = source_read(&input->source, chunk + length, CHUNK_SIZE - length);
        input->at_end = more == 0;
        length += more;
    }
    return length;
}

static size_t unpack_chunk(Input *input)
{
    z_stream *zlib = &input->zlib;
    const char *fault = NULL;
    zlib->next_out = (unsigned char *)input->chunk;
    zlib->avail_out = CHUNK_SIZE;
    while (zlib->avail_out && !fault) {
        if (zlib->avail_in == 0) {
            zlib->next_in = (unsigned char *)input->packed;
            zlib->avail_in = (unsigned)read_chunk(input, input->packed);
        }
        if (!input->in_member && zlib->avail_in == 0)
            break;
        /* Members may follow each other, and tapes pad with zeros. */
        if (!input->in_member && *zlib->next_in == 0) {
            zlib->next_in++;
            zlib->avail_in--;
            continue;
        }
        const int status = inflate(zlib, Z_NO_FLUSH);
        input->in_member = status != Z_STREAM_END;
        if (status == Z_STREAM_END)
            inflateReset(zlib);
        else if (status == Z_MEM_ERROR)
            memory_exhausted();
        else if (status != Z_OK)
            fault = status == Z_BUF_ERROR ? "cut off" : "damaged";
    }
    if (fault)
        report_error(input->context, O2R_BAD_INPUT, (Place){input_name(input), 0}, "the gzip data is %s",
                     fault);
    return CHUNK_SIZE - zlib->avail_out;
}

static void start_unpacking(Input *input, size_t length)
{
    input->packed = memcpy(memory_resize(NULL, CHUNK_SIZE), input->chunk, length);
    input->zlib.next_in = (unsigned char *)input->packed;
    input->zlib.avail_in = (unsigned)length;
    /* 16 more window bits ask for the gzip wrapper. */
    if (inflateInit2(&input->zlib, 15 + 16) != Z_OK)
        memory_exhausted();
}

static void fill(Input *input)
{
    Context *context = input->context;
    input->position = input->length = 0;
    if (context_failed(context))
        return;
    size_t length = input->packed ? 0 : read_chunk(input, input->chunk);
    if (!input->started && text_starts_with((Text){input->chunk, length}, "\x1F\x8B"))
        start_unpacking(input, length);
    input->started = true;
    if (input->packed)
        length = unpack_chunk(input);
    input->total += length;
    if (!input_check_expansion(context, input_name(input), source_packed_size(&input->source),
                               input->total) ||
        context_failed(context))
        return;
    input->length = length;
    input->since_progress += length;
    if (context->on_progress && input->since_progress >= PROGRESS_STEP) {
        input->since_progress = 0;
        context->on_progress(context->progress_user, input_name(input), input->source.offset,
                             input->source.size);
    }
}

Text input_head(Input *input)
{
    if (!input->started)
        fill(input);
    return (Text){input->chunk, input->length};
}

bool input_is_large(Input *input)
{
    if (!input->started)
        fill(input);
    return input->total >= CHUNK_SIZE;
}

bool input_is_pipe(const Input *input)
{
    return input->source.is_pipe;
}

bool input_is_archive(Input *input)
{
    const Text head = input_head(input);
    return zip_recognises(head) && !foreign_binary_format_of(head);
}

bool input_refuse_foreign(Input *input)
{
    const ForeignFormat *format = foreign_binary_format_of(input_head(input));
    if (!format)
        return false;
    Arena arena = {0};
    report_error(input->context, O2R_BAD_INPUT, (Place){input_name(input), 0}, "%s",
                 foreign_refusal(&arena, format));
    arena_free(&arena);
    return true;
}

static void begin_reading(Input *input)
{
    input->was_read = true;
    input->checksum = input->path ? checksum_new(input->context) : NULL;
    if (input->path && input->context->on_file_read)
        input->context->on_file_read(input->context->file_read_user, input->path);
    if (input->path && input_refuse_foreign(input))
        input->length = 0;
}

size_t input_read(Input *input, char *bytes, size_t size)
{
    if (!input->was_read)
        begin_reading(input);
    if (input->position == input->length)
        fill(input);
    const size_t left = input->length - input->position;
    size = size < left ? size : left;
    memcpy(bytes, input->chunk + input->position, size);
    input->position += size;
    if (input->checksum)
        checksum_add(input->checksum, (Text){bytes, size});
    return size;
}

bool input_read_all(Buffer *buffer, Input *input)
{
    size_t length;
    while ((length = input_read(input, buffer_reserve(buffer, CHUNK_SIZE), CHUNK_SIZE)))
        buffer->length += length;
    return !context_failed(input->context);
}

bool input_keep(Input *input)
{
    Context *context = input->context;
    /* An archive is read through a descriptor. */
    if (!input->source.is_pipe && !(input->source.is_memory && input_is_archive(input)))
        return true;
    const int copy = temporary_file();
    bool written = copy >= 0;
    while (written && input_head(input).length) {
        written = write_fully(copy, input_head(input));
        fill(input);
    }
    if (!written)
        report_temporary_failure(context);
    if (copy >= 0)
        io_add_pipe(context, input->path)->copy = copy;
    if (context_failed(context))
        return false;
    release(input);
    const char *path = input->path, *name = input_name(input);
    memset(input, 0, offsetof(Input, chunk));
    input->context = context;
    input->path = path;
    return source_open(&input->source, context, path, name);
}
