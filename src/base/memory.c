/* Allocates from the C library, and counts the bytes. */
#include "base/memory.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Stands before each allocation, so that its size is known when it is freed. */
typedef struct BlockHeader {
    alignas(max_align_t) size_t size;
} BlockHeader;

static _Thread_local int64_t growth;

_Noreturn void memory_exhausted(void)
{
    fputs("okstra2rdf: error: out of memory\n", stderr);
    _Exit(1);
}

static size_t with_header(size_t count, size_t size)
{
    if (size && count > (SIZE_MAX / 2 - sizeof(BlockHeader)) / size)
        memory_exhausted();
    return sizeof(BlockHeader) + count * size;
}

static void *hand_out(BlockHeader *header, size_t size)
{
    if (!header)
        memory_exhausted();
    header->size = size;
    growth += (int64_t)size;
    return header + 1;
}

static BlockHeader *take_back(void *memory)
{
    if (!memory)
        return NULL;
    BlockHeader *header = (BlockHeader *)memory - 1;
    growth -= (int64_t)header->size;
    return header;
}

void *memory_zeroed(size_t count, size_t size)
{
    const size_t whole = with_header(count, size);
    return hand_out(calloc(1, whole), whole);
}

void *memory_resize(void *memory, size_t size)
{
    const size_t whole = with_header(1, size);
    return hand_out(realloc(take_back(memory), whole), whole);
}

char *memory_string(const char *string)
{
    const size_t size = strlen(string) + 1;
    return memcpy(memory_resize(NULL, size), string, size);
}

void memory_free(void *memory)
{
    free(take_back(memory));
}

char *memory_string_for_others(const char *string)
{
    char *copy = strdup(string);
    if (!copy)
        memory_exhausted();
    return copy;
}

void memory_count_foreign(size_t size)
{
    growth += (int64_t)size;
}

void memory_discount_foreign(size_t size)
{
    growth -= (int64_t)size;
}

int64_t memory_take_growth(void)
{
    const int64_t taken = growth;
    growth = 0;
    return taken;
}
