/* A stream of bytes from a file or standard input. gzip is recognised by content and undone. */
#ifndef BASE_INPUT_H
#define BASE_INPUT_H

#include "base/buffer.h"
#include "base/context.h"

typedef struct Input Input;

/* "-" is standard input. Reports and returns NULL on failure. The path must outlive the input. */
Input *input_open(Context *context, const char *path);
void input_close(Input *input);

/* The name for messages. It stays valid as long as the path. */
const char *input_name(const Input *input);
/* The first 64 KB, for recognising the kind. Call it before the first read, which starts at the beginning. */
Text input_head(Input *input);
/* 0 at the end, and after an error, which is reported. */
size_t input_read(Input *input, char *bytes, size_t size);
bool input_read_all(Buffer *buffer, Input *input);

#endif
