/* The text of a dictd dictionary, read in pieces. dictzip is gzip with a table of chunks, which lets a few
 * entries be read without unpacking the hundred megabytes around them. */
#ifndef IO_DICTZIP_H
#define IO_DICTZIP_H

#include "base/buffer.h"
#include "base/context.h"

/* Starts zeroed. */
typedef struct Dictzip {
    Context *context;
    const char *path;
    int descriptor;
    size_t chunk_size; /* 0 where `text` is the whole file */
    size_t chunk_count;
    uint64_t *starts; /* in the file; one more than there are chunks */
    uint64_t text_start;
    Buffer text;
} Dictzip;

/* Also takes a plain or merely gzipped file. Close it either way. */
bool dictzip_open(Dictzip *file, Context *context, const char *path);
/* Valid until the next call; fastest by rising offset. Absent after an error, which is reported. */
Text dictzip_read(Dictzip *file, uint64_t offset, size_t length);
void dictzip_close(Dictzip *file);

#endif
