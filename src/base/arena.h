/* Memory that is freed all at once. A zeroed Arena is ready for use. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/buffer.h"

#include <stdarg.h>

typedef struct ArenaBlock ArenaBlock;

typedef struct Arena {
    ArenaBlock *block;
    char *next;
    size_t left;
} Arena;

void arena_add_block(Arena *arena, size_t size);

/* Not zeroed; aligned for pointers and doubles. */
static inline __attribute__((returns_nonnull)) void *arena_alloc(Arena *arena, size_t size)
{
    size = (size + 7) & ~(size_t)7;
    if (size >= arena->left)
        arena_add_block(arena, size);
    void *memory = arena->next;
    arena->next += size;
    arena->left -= size;
    return memory;
}

static inline __attribute__((returns_nonnull)) void *arena_zeroed(Arena *arena, size_t size)
{
    return memset(arena_alloc(arena, size), 0, size);
}

#define ARENA_NEW(arena, Type) ((Type *)arena_zeroed((arena), sizeof(Type)))

/* The copies end in NUL. What is absent stays absent. */
Text arena_text(Arena *arena, Text text);
/* Copies the text of the buffer, and frees the buffer. */
const char *arena_take_buffer(Arena *arena, Buffer *buffer);
const char *arena_string(Arena *arena, const char *string);
const char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
const char *arena_printf(Arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Frees everything but keeps one block for the next round. */
void arena_reset(Arena *arena);
void arena_free(Arena *arena);

/* An array that grows inside an arena. A zeroed one is empty. */
#define ARRAY(Type)                                                                                          \
    struct {                                                                                                 \
        Type *items; /* NOLINT(bugprone-macro-parentheses) */                                                \
        size_t count;                                                                                        \
        size_t capacity;                                                                                     \
    }

void *arena_grow_array(Arena *arena, void *items, size_t *capacity, size_t count, size_t item_size)
    __attribute__((returns_nonnull));

#define ARRAY_PUSH(arena, array, ...)                                                                        \
    do {                                                                                                     \
        if ((array).count == (array).capacity)                                                               \
            (array).items = arena_grow_array((arena), (array).items, &(array).capacity, (array).count,       \
                                             sizeof *(array).items);                                         \
        (array).items[(array).count] = (__VA_ARGS__);                                                        \
        (array).count++;                                                                                     \
    } while (0)

typedef ARRAY(const char *) Strings;

bool strings_contain(const Strings *strings, const char *string);
bool strings_contain_text(const Strings *strings, Text text);

#endif
