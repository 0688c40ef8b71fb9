/* The SHA-256 of each file that is read, for saying what a result was made from. */
#ifndef IO_CHECKSUMS_H
#define IO_CHECKSUMS_H

#include "base/context.h"

typedef struct FileChecksum {
    const char *name;   /* without its folder, as valid UTF-8 */
    const char *sha256; /* in hexadecimal */
} FileChecksum;

typedef ARRAY(FileChecksum) FileChecksums;

/* Reads a file as it is stored, and gives its size too. A pipe is copied first, with gzip undone, and can
 * still be read afterwards. `sha256` is NULL for a folder, and after an error. */
FileChecksum checksum_take(uint64_t *size, Arena *arena, Context *context, const char *path);

/* Until checksums_end, the unpacked content of each file that is read with this context is added to the list.
 * The list is sorted and has no duplicates, so the order of reading does not show. */
void checksums_begin(Context *context, FileChecksums *list, Arena *arena);
void checksums_end(Context *context);

/* For io/input.c: the checksum of one file while it is read. */
typedef struct RunningChecksum RunningChecksum;

/* NULL unless checksums are wanted. */
RunningChecksum *checksum_new(const Context *context);
void checksum_add(RunningChecksum *checksum, Text bytes);
/* Adds the file to the list, and frees the checksum. Takes NULL. */
void checksum_close(RunningChecksum *checksum, const Context *context, const char *path);

#endif
