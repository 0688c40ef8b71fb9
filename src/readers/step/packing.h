/* Packs parameters into bytes, which take half the room of their text and need no second parsing. A list is
 * its length and then its items. An item is its kind, followed by what that kind has: a number, a text, a
 * list, or a text and a list. Numbers and lengths take seven bits a byte; the top bit says that more follow.
 * The packing functions return the end of what they wrote. */
#ifndef READERS_STEP_PACKING_H
#define READERS_STEP_PACKING_H

#include "readers/step/syntax.h"

static inline char *cte_pack_number(char *at, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        *at++ = (char)(number | 0x80);
    *at++ = (char)number;
    return at;
}

static inline char *cte_pack_text(char *at, ParameterKind kind, Text text)
{
    *at = (char)kind;
    return mempcpy(cte_pack_number(at + 1, text.length), text.data, text.length);
}

/* Writes the length of a list into the byte that was left free at `start`. If the length needs more than one
 * byte, the items are moved up. */
static inline char *cte_pack_length(char *start, char *end, uint32_t count)
{
    size_t more = 0;
    for (uint32_t rest = count >> 7; rest; rest >>= 7)
        more++;
    if (more)
        memmove(start + 1 + more, start + 1, (size_t)(end - start - 1));
    cte_pack_number(start, count);
    return end + more;
}

/* The length of a packed list. `bare` says that none of its items is set. */
uint32_t cte_packed_count(bool *bare, Text list);
/* Gives the parent the items of a packed list. Their texts point into the bytes. Returns their end. */
const char *cte_unpack(Parameter *parent, Arena *arena, const char *bytes);

#endif
