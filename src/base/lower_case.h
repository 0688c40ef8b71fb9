/* For names that are compared in any case. */
#ifndef BASE_LOWER_CASE_H
#define BASE_LOWER_CASE_H

#include "base/arena.h"

/* A copy with the letters of ASCII in lower case. It does not end in NUL. */
static inline Text arena_lower_case(Arena *arena, Text text)
{
    char *copy = arena_alloc(arena, text.length);
    for (size_t i = 0; i < text.length; i++)
        copy[i] = (char)(char_is_letter(text.data[i]) ? text.data[i] | ('a' - 'A') : text.data[i]);
    return (Text){copy, text.length};
}

#endif
