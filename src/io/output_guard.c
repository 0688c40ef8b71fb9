/* The files that a run reads and those that it writes, and the checks that keep the two apart. */
#include "io/output_guard.h"

#include "base/memory.h"
#include "io/path.h"
#include "io/state.h"

#include <inttypes.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

#define MARK_NAME "user.okstra2rdf.output"

struct OutputGuard {
    Arena arena;
    ContentCheck *check;
    Map paths;    /* of the outputs, canonical */
    Map outputs;  /* by FileId: the name for messages */
    Map left_out; /* by FileId */
    Map inputs;   /* by FileId */
};

typedef struct FileId {
    uint64_t device;
    uint64_t inode;
} FileId;

/* Only a regular file can be lost by writing to it. */
static bool id_of_status(FileId *id, const struct stat *status)
{
    *id = (FileId){(uint64_t)status->st_dev, (uint64_t)status->st_ino};
    return S_ISREG(status->st_mode);
}

static bool id_of_descriptor(FileId *id, int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 && id_of_status(id, &status);
}

static bool id_of_path(FileId *id, const char *path)
{
    struct stat status;
    if (!path)
        return id_of_descriptor(id, STDOUT_FILENO);
    return stat(path, &status) == 0 && id_of_status(id, &status);
}

/* A worker's context uses the guard of the caller's. */
static OutputGuard *guard_of(const Context *context)
{
    while (context->parent)
        context = context->parent;
    const IoState *state = io_state_if_any(context);
    return state ? state->guard : NULL;
}

static OutputGuard *own_guard(Context *context)
{
    IoState *state = io_state(context);
    if (!state->guard)
        state->guard = memory_zeroed(1, sizeof *state->guard);
    return state->guard;
}

static bool refuse_as_input(Context *context, const char *output)
{
    return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                        "the output %s is also an input; write somewhere else, or remove the file if it is "
                        "earlier output",
                        output);
}

static bool is_device(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

bool guard_add_output(Context *context, const char *path, ContentCheck *check)
{
    OutputGuard *guard = own_guard(context);
    guard->check = check;
    if (path && !is_device(path)) {
        const char *from_here = *path == '/' ? path : arena_printf(&guard->arena, "./%s", path);
        if (!map_add(&guard->paths, text_of(path_canonical(&guard->arena, from_here))))
            return report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "two outputs would be written to %s",
                                path);
    }
    FileId id;
    if (id_of_path(&id, path))
        *map_slot(&guard->outputs, KEY_OF(id)) = (void *)arena_string(&guard->arena, path ? path : "stdout");
    return !path || guard_allows_replacing(context, path);
}

void guard_leave_out(Context *context, const char *path)
{
    FileId id;
    if (id_of_path(&id, path))
        map_add(&own_guard(context)->left_out, KEY_OF(id));
}

void guard_free(OutputGuard *guard)
{
    if (!guard)
        return;
    map_free(&guard->paths);
    map_free(&guard->outputs);
    map_free(&guard->left_out);
    map_free(&guard->inputs);
    arena_free(&guard->arena);
    memory_free(guard);
}

bool guard_leaves_out(const Context *context, const char *path)
{
    const OutputGuard *guard = guard_of(context);
    FileId id;
    return guard && guard->left_out.count && id_of_path(&id, path) && map_get(&guard->left_out, KEY_OF(id));
}

bool guard_allows_reading(Context *context, int descriptor)
{
    OutputGuard *guard = guard_of(context);
    FileId id;
    if (!guard || !id_of_descriptor(&id, descriptor))
        return true;
    const char *output = map_get(&guard->outputs, KEY_OF(id));
    if (output)
        return refuse_as_input(context, output);
    /* Workers leave the list alone: the caller's thread has opened each of their inputs before. */
    if (!context->parent)
        map_add(&guard->inputs, KEY_OF(id));
    return true;
}

bool guard_allows_replacing(Context *context, const char *path)
{
    const OutputGuard *guard = guard_of(context);
    FileId id;
    if (!guard || !id_of_path(&id, path))
        return true;
    if (map_get(&guard->inputs, KEY_OF(id)))
        return refuse_as_input(context, path);
    return !guard->check || guard->check(context, path);
}

#ifdef __linux__

typedef struct Mark {
    char text[64];
} Mark;

/* The size and the time of the last change, so that the mark stops fitting when somebody edits the file. */
static Mark mark_for(const struct stat *status)
{
    Mark mark = {{0}};
    snprintf(mark.text, sizeof mark.text, "%jd %jd.%09ld", (intmax_t)status->st_size,
             (intmax_t)status->st_mtim.tv_sec, status->st_mtim.tv_nsec);
    return mark;
}

void guard_mark_as_output(int descriptor)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return;
    const Mark mark = mark_for(&status);
    fsetxattr(descriptor, MARK_NAME, mark.text, strlen(mark.text), 0);
}

bool guard_is_marked_as_output(const char *path)
{
    struct stat status;
    Mark found = {{0}};
    return getxattr(path, MARK_NAME, found.text, sizeof found.text - 1) > 0 && stat(path, &status) == 0 &&
           string_is(found.text, mark_for(&status).text);
}

#else

void guard_mark_as_output(int descriptor)
{
    (void)descriptor;
}

bool guard_is_marked_as_output(const char *path)
{
    (void)path;
    return false;
}

#endif
