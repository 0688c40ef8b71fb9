/* The caller's streams, which stand in for files of their names. okstra2rdf/stream.h describes them. */
#ifndef IO_STREAM_H
#define IO_STREAM_H

#include "base/context.h"

#include <okstra2rdf/stream.h>

typedef enum StreamKind {
    STREAM_FROM_MEMORY,
    STREAM_FROM_CALLBACK,
    STREAM_TO_MEMORY,
    STREAM_TO_CALLBACK
} StreamKind;

typedef struct Stream {
    struct Stream *next;
    StreamKind kind;
    Text bytes;     /* what there is to read in memory */
    Buffer written; /* holds them, for STREAM_TO_MEMORY */
    o2r_read_function *read;
    o2r_write_function *write;
    void *user;
    char name[]; /* normalised, as a path */
} Stream;

/* NULL if the path names no stream. The context owns the result. */
Stream *stream_find(const Context *context, const char *path);
/* Frees the list that starts here. */
void streams_free(Stream *first);

/* Takes over the buffer as the stream's content. */
void stream_set_written(Context *context, Stream *stream, Buffer *bytes);
/* These call the caller's function, and report its failure. `name` is for the message. */
size_t stream_read(const Stream *stream, Context *context, const char *name, char *bytes, size_t size);
bool stream_write(const Stream *stream, Context *context, const char *name, Text bytes);

#endif
