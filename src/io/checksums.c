/* Computes the checksums of files as they are read, which also works for pipes, and keeps them in a list. */
#include "io/checksums.h"

#include "base/encoding.h"
#include "base/iri.h"
#include "base/memory.h"
#include "io/state.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>

struct RunningChecksum {
    struct sha256_ctx hash;
};

void checksums_begin(Context *context, FileChecksums *list, Arena *arena)
{
    io_state(context)->checksums = list;
    io_state(context)->checksum_arena = arena;
}

void checksums_end(Context *context)
{
    checksums_begin(context, NULL, NULL);
}

RunningChecksum *checksum_new(const Context *context)
{
    const IoState *state = io_state_if_any(context);
    if (!state || !state->checksums)
        return NULL;
    RunningChecksum *checksum = memory_zeroed(1, sizeof *checksum);
    sha256_init(&checksum->hash);
    return checksum;
}

void checksum_add(RunningChecksum *checksum, Text bytes)
{
    sha256_update(&checksum->hash, bytes.length, (const uint8_t *)bytes.data);
}

static const char *name_of(Arena *arena, const char *path)
{
    const Text name = text_after_last(text_of(path), "/");
    if (encoding_utf8_length(name) == name.length)
        return arena_text(arena, name).data;
    Buffer escaped = {0};
    iri_add_segment(&escaped, name);
    const char *result = arena_text(arena, buffer_text(&escaped)).data;
    buffer_free(&escaped);
    return result;
}

static int compare(FileChecksum a, FileChecksum b)
{
    const int by_name = strcmp(a.name, b.name);
    return by_name ? by_name : strcmp(a.sha256, b.sha256);
}

static void insert(FileChecksums *list, Arena *arena, FileChecksum file)
{
    size_t place = 0;
    while (place < list->count && compare(list->items[place], file) < 0)
        place++;
    if (place < list->count && compare(list->items[place], file) == 0)
        return;
    ARRAY_PUSH(arena, *list, file);
    memmove(list->items + place + 1, list->items + place, (list->count - 1 - place) * sizeof file);
    list->items[place] = file;
}

void checksum_close(RunningChecksum *checksum, const Context *context, const char *path)
{
    const IoState *state = checksum ? io_state_if_any(context) : NULL;
    if (state && state->checksums) {
        Arena *arena = state->checksum_arena;
        uint8_t digest[SHA256_DIGEST_SIZE];
        char *digits = arena_zeroed(arena, BASE16_ENCODE_LENGTH(sizeof digest) + 1);
        sha256_digest(&checksum->hash, sizeof digest, digest);
        base16_encode_update(digits, sizeof digest, digest);
        insert(state->checksums, arena, (FileChecksum){name_of(arena, path), digits});
    }
    memory_free(checksum);
}
