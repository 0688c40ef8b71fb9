/* Computes the checksums of files as they are read, which also works for pipes, and keeps them in a list. */
#include "io/checksums.h"

#include "base/encoding.h"
#include "base/iri.h"
#include "base/memory.h"
#include "io/input.h"
#include "io/path.h"
#include "io/source.h"
#include "io/state.h"

#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <okstra2rdf/ontology.h>

enum {
    CHUNK_SIZE = 64 * 1024
};

struct RunningChecksum {
    struct sha256_ctx hash;
};

void o2r_context_skip_schema_checksums(o2r_context *context, bool skip)
{
    io_state(context)->skips_checksums = skip;
}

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
    if (!state || !state->checksums || state->skips_checksums)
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

static const char *digits_of(Arena *arena, RunningChecksum *checksum)
{
    uint8_t digest[SHA256_DIGEST_SIZE];
    char *digits = arena_zeroed(arena, BASE16_ENCODE_LENGTH(sizeof digest) + 1);
    sha256_digest(&checksum->hash, sizeof digest, digest);
    base16_encode_update(digits, sizeof digest, digest);
    return digits;
}

void checksum_close(RunningChecksum *checksum, const Context *context, const char *path)
{
    const IoState *state = checksum ? io_state_if_any(context) : NULL;
    if (state && state->checksums) {
        Arena *arena = state->checksum_arena;
        insert(state->checksums, arena, (FileChecksum){name_of(arena, path), digits_of(arena, checksum)});
    }
    memory_free(checksum);
}

static const char *sum_source(uint64_t *size, Arena *arena, Source *source)
{
    RunningChecksum checksum;
    sha256_init(&checksum.hash);
    char *chunk = memory_resize(NULL, CHUNK_SIZE);
    for (size_t length = 1; length && !context_failed(source->context); *size += length) {
        length = source_read(source, chunk, CHUNK_SIZE);
        checksum_add(&checksum, (Text){chunk, length});
    }
    memory_free(chunk);
    return context_failed(source->context) ? NULL : digits_of(arena, &checksum);
}

FileChecksum checksum_take(uint64_t *size, Arena *arena, Context *context, const char *path)
{
    const char *name = string_is(path, "-") ? "stdin" : path;
    FileChecksum file = {name_of(arena, path_normalise(arena, text_of(name))), NULL};
    *size = 0;
    Input *input = path_is_folder(path) ? NULL : input_open(context, path);
    const bool can_read_twice = input && input_keep(input);
    input_close(input);
    if (!can_read_twice)
        return file;
    Source source;
    if (source_open(&source, context, path, name))
        file.sha256 = sum_source(size, arena, &source);
    source_close(&source);
    return file;
}
