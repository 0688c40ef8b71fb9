/* Buffered output to standard output, to a caller's stream, or to a file that appears only when it is whole.
 */
#ifndef IO_OUTPUT_H
#define IO_OUTPUT_H

#include "base/buffer.h"
#include "base/context.h"

typedef struct Output Output;

/* NULL or "-" is standard output; ".gz" compresses. Reports and returns NULL on failure. */
Output *output_open(Context *context, const char *path);
/* Add to this buffer, and call output_drain now and then. It lives as long as the output. */
Buffer *output_buffer(Output *output);
/* Writes the buffer out if it is full enough. */
bool output_drain(Output *output);
/* The same for output that comes slowly: a reader at a pipe or terminal gets it several times a second. */
bool output_drain_promptly(Output *output);
bool output_commit(Output *output);
/* Discards what was not committed. Takes NULL. */
void output_close(Output *output);

/* All of the above for one text, making the file's folders as needed. */
bool output_write_file(Context *context, const char *path, Text content);

/* Writes all bytes, or fails with errno set. */
bool write_fully(int descriptor, Text bytes);

#endif
