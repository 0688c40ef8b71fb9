/* Finds the table of chunks in a dictzip file, and unpacks the chunks that are asked for. */
#include "io/dictzip.h"

#include "base/memory.h"
#include "io/input.h"
#include "io/output_guard.h"

#include <fcntl.h>
#include <unistd.h>
#include <zlib.h>

/* Positions and flags in the gzip header, whose extra field holds the table. */
enum {
    FLAGS_AT = 3,
    EXTRA_LENGTH_AT = 10,
    EXTRA_AT = 12,
    CHUNK_SIZE_AT = 18,
    CHUNK_COUNT_AT = 20,
    TABLE_AT = 22,
    HAS_EXTRA = 4,
    HAS_NAME = 8,
    HEAD_SIZE = 70000,
    MAX_PACKED_CHUNK = 65535
};

static size_t number_at(const uint8_t *bytes, size_t position)
{
    return bytes[position] | (size_t)bytes[position + 1] << 8;
}

static void read_chunk_table(Dictzip *file, const uint8_t *head, size_t length)
{
    if (length < TABLE_AT || memcmp(head, "\x1F\x8B\x08", 3) != 0 ||
        (head[FLAGS_AT] & ~HAS_NAME) != HAS_EXTRA || memcmp(head + EXTRA_AT, "RA", 2) != 0)
        return;
    const size_t count = number_at(head, CHUNK_COUNT_AT);
    size_t start = EXTRA_AT + number_at(head, EXTRA_LENGTH_AT);
    if (start >= length || TABLE_AT + 2 * count > start)
        return;
    if (head[FLAGS_AT] & HAS_NAME)
        start += strnlen((const char *)head + start, length - start) + 1;
    file->chunk_size = number_at(head, CHUNK_SIZE_AT);
    file->chunk_count = count;
    file->starts = memory_zeroed(count + 1, sizeof *file->starts);
    file->starts[0] = start;
    for (size_t i = 0; i < count; i++)
        file->starts[i + 1] = file->starts[i] + number_at(head, TABLE_AT + 2 * i);
}

bool dictzip_open(Dictzip *file, Context *context, const char *path)
{
    *file = (Dictzip){.context = context, .path = path, .descriptor = open(path, O_RDONLY | O_CLOEXEC)};
    if (file->descriptor < 0)
        return report_errno(context, path, "open");
    if (!guard_allows_reading(context, file->descriptor))
        return false;
    char *head = buffer_reserve(&file->text, HEAD_SIZE);
    const ssize_t length = pread(file->descriptor, head, HEAD_SIZE, 0);
    read_chunk_table(file, (const uint8_t *)head, length > 0 ? (size_t)length : 0);
    Input *input = file->chunk_size ? NULL : input_open(context, path);
    if (input)
        input_read_all(&file->text, input);
    input_close(input);
    return !context_failed(context);
}

static bool add_chunk(Dictzip *file, uint64_t chunk)
{
    if (chunk >= file->chunk_count)
        return false;
    uint8_t packed[MAX_PACKED_CHUNK];
    const size_t size = file->starts[chunk + 1] - file->starts[chunk];
    z_stream stream = {.next_in = packed,
                       .avail_in = (uInt)size,
                       .next_out = (Bytef *)buffer_reserve(&file->text, file->chunk_size),
                       .avail_out = (uInt)file->chunk_size};
    if (pread(file->descriptor, packed, size, (off_t)file->starts[chunk]) != (ssize_t)size ||
        inflateInit2(&stream, -MAX_WBITS) != Z_OK)
        return false;
    const int status = inflate(&stream, Z_SYNC_FLUSH);
    inflateEnd(&stream);
    file->text.length += stream.total_out;
    return (status == Z_OK || status == Z_STREAM_END) &&
           (stream.avail_out == 0 || chunk + 1 == file->chunk_count);
}

static bool load_range(Dictzip *file, uint64_t offset, size_t length)
{
    const uint64_t start = offset - offset % file->chunk_size;
    if (start > file->text_start && start < file->text_start + file->text.length) {
        file->text.length -= start - file->text_start;
        memmove(file->text.data, file->text.data + (start - file->text_start), file->text.length);
    } else if (start != file->text_start) {
        file->text.length = 0;
    }
    file->text_start = start;
    while (start + file->text.length < offset + length)
        if (file->text.length % file->chunk_size ||
            !add_chunk(file, (start + file->text.length) / file->chunk_size))
            return false;
    return true;
}

Text dictzip_read(Dictzip *file, uint64_t offset, size_t length)
{
    if (file->chunk_size ? load_range(file, offset, length) : offset + length <= file->text.length)
        return (Text){file->text.data + (offset - file->text_start), length};
    report_error(file->context, O2R_BAD_INPUT, (Place){file->path, 0},
                 "the dictionary is damaged, or does not fit its index");
    return NO_TEXT;
}

void dictzip_close(Dictzip *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    memory_free(file->starts);
    buffer_free(&file->text);
}
