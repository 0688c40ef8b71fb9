#include "base/spill.h"

#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    TAIL_SIZE = 2 * 1024 * 1024
};

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

Spill spill_make(Context *context, size_t read_ahead)
{
    return (Spill){.context = context, .descriptor = -1, .read_ahead = read_ahead};
}

void spill_free(Spill *spill)
{
    if (spill->descriptor >= 0)
        close(spill->descriptor);
    buffer_free(&spill->tail);
    buffer_free(&spill->window);
    *spill = spill_make(spill->context, spill->read_ahead);
}

int temporary_file(void)
{
    Buffer name = {0};
    buffer_printf(&name, "%s/okstra2rdf-XXXXXX", temporary_folder());
    const int descriptor = mkostemp(name.data, O_CLOEXEC);
    if (descriptor >= 0)
        unlink(name.data);
    buffer_free(&name);
    return descriptor;
}

bool report_temporary_failure(Context *context)
{
    return report_errno(context, temporary_folder(), "write a temporary file (TMPDIR sets the folder)");
}

uint64_t spill_add(Spill *spill, const void *bytes, size_t size)
{
    if (spill->tail.length >= TAIL_SIZE && !context_failed(spill->context)) {
        if (spill->descriptor < 0)
            spill->descriptor = temporary_file();
        if (spill->descriptor >= 0 && write_fully(spill->descriptor, buffer_text(&spill->tail))) {
            spill->flushed += spill->tail.length;
            spill->tail.length = 0;
        } else {
            report_temporary_failure(spill->context);
        }
    }
    const uint64_t offset = spill_size(spill);
    buffer_add(&spill->tail, bytes, size);
    return offset;
}

static bool fill_window(Spill *spill, uint64_t offset, size_t size)
{
    const size_t wanted = size > spill->read_ahead ? size : spill->read_ahead;
    spill->window.length = 0;
    spill->window_start = offset;
    char *bytes = buffer_reserve(&spill->window, wanted);
    while (spill->window.length < size) {
        const size_t done = spill->window.length;
        const ssize_t length = pread(spill->descriptor, bytes + done, wanted - done, (off_t)(offset + done));
        if (length > 0)
            spill->window.length += (size_t)length;
        else if (length == 0 || errno != EINTR)
            return report_errno(spill->context, temporary_folder(), "read a temporary file");
    }
    return true;
}

bool spill_read(void *bytes, Spill *spill, uint64_t offset, size_t size)
{
    if (size == 0)
        return true;
    if (offset >= spill->flushed) {
        memcpy(bytes, spill->tail.data + (offset - spill->flushed), size);
        return true;
    }
    const bool cached =
        offset >= spill->window_start && offset + size <= spill->window_start + spill->window.length;
    if (!cached && !fill_window(spill, offset, size))
        return false;
    memcpy(bytes, spill->window.data + (offset - spill->window_start), size);
    return true;
}

void spill_add_text(Spill *spill, Text text)
{
    const uint32_t length = (uint32_t)text.length;
    spill_add(spill, &length, sizeof length);
    spill_add(spill, text.data, text.length);
}

Text spill_read_text(Spill *spill, uint64_t *offset, Arena *arena)
{
    uint32_t length = 0;
    if (!spill_read(&length, spill, *offset, sizeof length))
        return TEXT("");
    char *text = arena_alloc(arena, (size_t)length + 1);
    const bool read = spill_read(text, spill, *offset + sizeof length, length);
    text[length] = '\0';
    *offset += sizeof length + length;
    return read ? (Text){text, length} : TEXT("");
}
