/* Where the bytes of an input come from: a file, a pipe, a file in a zip archive, memory or a callback. */
#ifndef IO_SOURCE_H
#define IO_SOURCE_H

#include "io/input.h"
#include "io/zip.h"

typedef struct Source {
    Context *context;
    const char *name;
    int descriptor; /* or -1 */
    bool is_pipe;   /* it can be read only once */
    bool is_copy;   /* of a pipe; others share the descriptor's offset */
    bool is_memory; /* a caller's stream, which is `text` */
    const struct Stream *callback;
    Zip *zip;
    Text text;
    uint64_t start; /* in the copy, of which this may be a part */
    uint64_t size;  /* 0 where it is not known */
    uint64_t offset;
} Source;

/* Reports a failure. Close the source either way. The path and the name must outlive it. */
bool source_open(Source *source, Context *context, const char *path, const char *name);
bool source_open_part(Source *source, Context *context, FilePart part, const char *name);
void source_close(Source *source);
/* 0 at the end, and after an error, which is reported. */
size_t source_read(Source *source, char *bytes, size_t size);
/* The bytes that were read of the outermost file. */
uint64_t source_packed_size(const Source *source);

/* The archive that a path names; a pipe must have been copied. Reports and returns NULL on failure. */
Zip *source_open_archive(Context *context, const char *path);
/* Whether source_open_archive would find one. */
bool source_is_archive(Context *context, const char *path);
/* Whether source_open would find a file, in an archive too. */
bool source_exists(Context *context, const char *path);

#endif
