/* Releases what a query's functions have made. */
#include "sparql/workspace.h"

struct ScratchCleanup {
    ScratchCleanup *next;
    void (*release)(void *object);
    void *object;
};

void scratch_defer(Scratch *scratch, void (*release)(void *object), void *object)
{
    ScratchCleanup *cleanup = arena_alloc(&scratch->arena, sizeof *cleanup);
    *cleanup = (ScratchCleanup){scratch->cleanups, release, object};
    scratch->cleanups = cleanup;
}

static void run_cleanups(Scratch *scratch)
{
    for (const ScratchCleanup *cleanup = scratch->cleanups; cleanup; cleanup = cleanup->next)
        cleanup->release(cleanup->object);
    scratch->cleanups = NULL;
}

void scratch_reset(Scratch *scratch)
{
    run_cleanups(scratch);
    arena_reset(&scratch->arena);
}

void scratch_free(Scratch *scratch)
{
    run_cleanups(scratch);
    arena_free(&scratch->arena);
}

void workspace_free(Workspace *workspace)
{
    for (size_t i = 0; i < PART_KIND_COUNT; i++) {
        if (workspace->parts[i])
            workspace->parts[i]->destroy(workspace->parts[i]);
        workspace->parts[i] = NULL;
    }
}
