/* What the io layer keeps in a context. */
#ifndef IO_STATE_H
#define IO_STATE_H

#include "base/context.h"
#include "io/checksums.h"

/* What is kept of an input that can be read only once: see input_close and input_keep. */
typedef struct Pipe {
    struct Pipe *next;
    struct Input *waiting; /* or NULL */
    int copy;              /* a temporary file, or -1 */
    char path[];
} Pipe;

typedef struct IoState {
    ContextPart part;
    Pipe *pipes;
    struct Stream *streams;
    struct OutputGuard *guard; /* or NULL */
    ContextPart *remote;       /* see pipeline/remote/; may be NULL */
    Map zip_entries;           /* where the files of archives lie; for one call */
    Arena zip_arena;
    FileChecksums *checksums; /* NULL unless they are wanted */
    Arena *checksum_arena;
    bool skips_checksums;
} IoState;

/* Makes the state if the context has none yet. */
IoState *io_state(Context *context);
/* NULL if the context has none. */
const IoState *io_state_if_any(const Context *context);

/* NULL unless the path was added. The context owns the result. */
Pipe *io_pipe(const Context *context, const char *path);
Pipe *io_add_pipe(Context *context, const char *path);
void io_forget_pipe(Context *context, const char *path);
/* Whether some input can be opened only with this context, and so by no worker. */
bool io_has_private_inputs(const Context *context);

#endif
