/* The blocks behind an arena, and copying strings and arrays into one. */
#include "base/arena.h"

#include "base/buffer.h"
#include "base/memory.h"

/* For fuzzing each allocation has a block to itself, so that the sanitizer knows where it ends. */
#ifdef FUZZING
#define BLOCK_SIZE(wanted) (wanted)
#else
#define BLOCK_SIZE(wanted) ((wanted) < 65536 ? 65536 : (wanted) + 8)
#endif

struct ArenaBlock {
    ArenaBlock *previous;
    size_t size;
    char bytes[];
};

void arena_add_block(Arena *arena, size_t size)
{
    size = BLOCK_SIZE(size);
    ArenaBlock *block = memory_resize(NULL, sizeof *block + size);
    block->previous = arena->block;
    block->size = size;
    *arena = (Arena){block, block->bytes, size};
}

Text arena_text(Arena *arena, Text text)
{
    if (!text.data)
        return text;
    char *copy = arena_alloc(arena, text.length + 1);
    memcpy(copy, text.data, text.length);
    copy[text.length] = '\0';
    return (Text){copy, text.length};
}

const char *arena_string(Arena *arena, const char *string)
{
    return arena_text(arena, text_of(string)).data;
}

const char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    Buffer buffer = {0};
    buffer_vprintf(&buffer, format, arguments);
    const char *result = arena_text(arena, buffer_text(&buffer)).data;
    buffer_free(&buffer);
    return result;
}

const char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *result = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return result;
}

void arena_reset(Arena *arena)
{
    ArenaBlock *block = arena->block;
    if (!block)
        return;
    while (block->previous) {
        ArenaBlock *previous = block->previous;
        memory_free(block);
        block = previous;
    }
    *arena = (Arena){block, block->bytes, block->size};
}

void arena_free(Arena *arena)
{
    arena_reset(arena);
    memory_free(arena->block);
    *arena = (Arena){0};
}

void *arena_grow_array(Arena *arena, void *items, size_t *capacity, size_t count, size_t item_size)
{
    *capacity = *capacity ? *capacity * 2 : 4;
    void *grown = arena_alloc(arena, *capacity * item_size);
    if (count)
        memcpy(grown, items, count * item_size);
    return grown;
}

const char *arena_take_buffer(Arena *arena, Buffer *buffer)
{
    const char *text = arena_text(arena, buffer_text(buffer)).data;
    buffer_free(buffer);
    return text;
}

bool strings_contain(const Strings *strings, const char *string)
{
    for (size_t i = 0; i < strings->count; i++)
        if (string_is(strings->items[i], string))
            return true;
    return false;
}

bool strings_contain_text(const Strings *strings, Text text)
{
    for (size_t i = 0; i < strings->count; i++)
        if (text_is(text, strings->items[i]))
            return true;
    return false;
}
