/* An append-only store of bytes. The newest stay in memory, and the rest goes to an unnamed temporary file.
 */
#ifndef IO_SPILL_H
#define IO_SPILL_H

#include "base/buffer.h"
#include "base/context.h"

/* Bytes that were read from the file. */
typedef struct SpillWindow {
    uint64_t start;
    Buffer bytes;
} SpillWindow;

typedef struct Spill {
    Context *context;
    int descriptor;
    uint64_t flushed;
    Buffer tail;
    struct SpillFlush *flush; /* the bytes before the tail, which may still be on their way to the file */
    SpillWindow windows[2];   /* so that a look elsewhere does not disturb reading in order */
    bool last_window;
} Spill;

Spill spill_make(Context *context);
void spill_free(Spill *spill);

static inline uint64_t spill_size(const Spill *spill)
{
    return spill->flushed + spill->tail.length;
}

/* Returns the offset of the bytes. A failure is reported in the context. */
uint64_t spill_add(Spill *spill, const void *bytes, size_t size);
/* Reads bytes that one spill_add wrote, or a part of them. */
bool spill_read(void *bytes, Spill *spill, uint64_t offset, size_t size);

/* A text with its length in front. The reader moves `offset` past it, and copies it into the arena. */
void spill_add_text(Spill *spill, Text text);
Text spill_read_text(Spill *spill, uint64_t *offset, Arena *arena);

/* The descriptor of a new file without a name under $TMPDIR, or -1 with errno set. */
int temporary_file(void);
/* As report_errno, for making or writing such a file. */
bool report_temporary_failure(Context *context);

#endif
