/* A stream of bytes from a file, standard input or memory. gzip is recognised by content and undone.
 * A zip archive is like a folder: "a.zip/b/c.xml" is a path. */
#ifndef IO_INPUT_H
#define IO_INPUT_H

#include "base/buffer.h"
#include "base/context.h"

typedef struct Input Input;

/* Some bytes of an open file. */
typedef struct FilePart {
    int descriptor;
    uint64_t start;
    uint64_t size;
} FilePart;

/* "-" is standard input. Reports and returns NULL on failure. The path must outlive the input. */
Input *input_open(Context *context, const char *path);
/* The name and the text must outlive the input. */
Input *input_open_text(Context *context, const char *name, Text text);
/* `path` is that of the whole, for the context's on_file_read, and may be NULL. Both strings must outlive the
 * input. Reports and returns NULL on failure. */
Input *input_open_part(Context *context, FilePart part, const char *name, const char *path);
/* A pipe of which only the head was looked at waits in the context, and the next input_open gets it whole. */
void input_close(Input *input);

/* Makes the input report elsewhere, for reading it on another thread. Change back before closing it. */
void input_use_context(Input *input, Context *context);

/* The name for messages. It stays valid as long as the path. */
const char *input_name(const Input *input);
/* The first 64 KB, for recognising the kind. Call it before the first read, which starts at the beginning. */
Text input_head(Input *input);
/* False if the head is all of it. */
bool input_is_large(Input *input);
/* Whether it can be read only once. */
bool input_is_pipe(const Input *input);
/* A zip archive of files, which an office document is not. */
bool input_is_archive(Input *input);
/* True, with an error that names the format, for a binary file that no reader of ours takes. The first read
 * checks this too. */
bool input_refuse_foreign(Input *input);
/* 0 at the end, and after an error, which is reported. */
size_t input_read(Input *input, char *bytes, size_t size);
bool input_read_all(Buffer *buffer, Input *input);
/* Copies a pipe that has not been read to a temporary file, so that its path can be opened again and again.
 * Does nothing to other inputs. */
bool input_keep(Input *input);

/* Refuses packed data that has grown out of all proportion. */
bool input_check_expansion(Context *context, const char *name, uint64_t packed, uint64_t unpacked);

#endif
