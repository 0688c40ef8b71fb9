/* Moves a spill's bytes to its temporary file, and reads them back through two windows. */
#include "io/spill.h"

#include "base/memory.h"
#include "io/output.h"
#include "io/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    TAIL_SIZE = 512 * 1024,
    MIN_WINDOW = 512,
    MAX_WINDOW = 128 * 1024
};

/* Writing takes the kernel up to half as long as converting takes the caller, so a thread does it. */
typedef struct SpillFlush {
    Buffer bytes;
    int descriptor;
    int error; /* errno, or 0 */
    bool is_running;
    pthread_t thread;
} SpillFlush;

static void *write_flush(void *user)
{
    SpillFlush *flush = user;
    if (!write_fully(flush->descriptor, buffer_text(&flush->bytes)))
        flush->error = errno ? errno : EIO;
    return NULL;
}

static void await_flush(SpillFlush *flush)
{
    if (flush->is_running)
        pthread_join(flush->thread, NULL);
    flush->is_running = false;
}

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

Spill spill_make(Context *context)
{
    return (Spill){.context = context, .descriptor = -1};
}

void spill_free(Spill *spill)
{
    if (spill->flush) {
        await_flush(spill->flush);
        buffer_free(&spill->flush->bytes);
        memory_free(spill->flush);
    }
    if (spill->descriptor >= 0)
        close(spill->descriptor);
    buffer_free(&spill->tail);
    for (size_t i = 0; i < COUNT_OF(spill->windows); i++)
        buffer_free(&spill->windows[i].bytes);
    *spill = spill_make(spill->context);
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

/* The tail's bytes stay readable in the flush until they are known to be in the file. So a failure is
 * reported by the next flush, before anything is lost. */
static void flush_tail(Spill *spill)
{
    if (spill->descriptor < 0)
        spill->descriptor = temporary_file();
    if (spill->descriptor < 0) {
        report_temporary_failure(spill->context);
        return;
    }
    if (!spill->flush)
        spill->flush = memory_zeroed(1, sizeof *spill->flush);
    SpillFlush *flush = spill->flush;
    await_flush(flush);
    if (flush->error) {
        errno = flush->error;
        report_temporary_failure(spill->context);
        return;
    }
    const Buffer written = flush->bytes;
    flush->bytes = spill->tail;
    flush->descriptor = spill->descriptor;
    spill->flushed += spill->tail.length;
    spill->tail = written;
    spill->tail.length = 0;
    flush->is_running = spill->context->jobs != 1 && thread_start(&flush->thread, write_flush, flush);
    if (!flush->is_running)
        write_flush(flush);
}

uint64_t spill_add(Spill *spill, const void *bytes, size_t size)
{
    if (spill->tail.length >= TAIL_SIZE && !context_failed(spill->context))
        flush_tail(spill);
    const uint64_t offset = spill_size(spill);
    buffer_add(&spill->tail, bytes, size);
    return offset;
}

/* The bytes before this offset are known to be in the file. Only for a spill that has been flushed. */
static uint64_t written_size(const Spill *spill)
{
    return spill->flushed - spill->flush->bytes.length;
}

static bool reaches(const SpillWindow *window, uint64_t offset, size_t size, size_t margin)
{
    return offset >= window->start && offset + size <= window->start + window->bytes.length + margin;
}

/* A reader that goes on near the end of a window gets a wider one. Any other read replaces the window that
 * was not used last. */
static SpillWindow *fill_window(Spill *spill, uint64_t offset, size_t size)
{
    SpillWindow *window = &spill->windows[!spill->last_window];
    size_t wanted = MIN_WINDOW;
    for (size_t i = 0; i < COUNT_OF(spill->windows); i++) {
        const size_t length = spill->windows[i].bytes.length;
        if (length && reaches(&spill->windows[i], offset, 0, length)) {
            window = &spill->windows[i];
            wanted = length < MAX_WINDOW / 2 ? length * 2 : MAX_WINDOW;
        }
    }
    if (wanted > written_size(spill) - offset)
        wanted = (size_t)(written_size(spill) - offset);
    wanted = size > wanted ? size : wanted;
    window->bytes.length = 0;
    window->start = offset;
    char *bytes = buffer_reserve(&window->bytes, wanted);
    while (window->bytes.length < size) {
        const size_t done = window->bytes.length;
        const ssize_t length = pread(spill->descriptor, bytes + done, wanted - done, (off_t)(offset + done));
        if (length > 0) {
            window->bytes.length += (size_t)length;
        } else if (length == 0 || errno != EINTR) {
            report_errno(spill->context, temporary_folder(), "read a temporary file");
            return NULL;
        }
    }
    return window;
}

static const SpillWindow *window_with(Spill *spill, uint64_t offset, size_t size)
{
    for (size_t i = 0; i < COUNT_OF(spill->windows); i++)
        if (reaches(&spill->windows[i], offset, size, 0))
            return &spill->windows[i];
    return fill_window(spill, offset, size);
}

bool spill_read(void *bytes, Spill *spill, uint64_t offset, size_t size)
{
    if (size == 0)
        return true;
    if (offset >= spill->flushed) {
        memcpy(bytes, spill->tail.data + (offset - spill->flushed), size);
        return true;
    }
    if (offset >= written_size(spill)) {
        memcpy(bytes, spill->flush->bytes.data + (offset - written_size(spill)), size);
        return true;
    }
    const SpillWindow *window = window_with(spill, offset, size);
    if (!window)
        return false;
    spill->last_window = window == &spill->windows[1];
    memcpy(bytes, window->bytes.data + (offset - window->start), size);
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
