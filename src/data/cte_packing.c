/* A list is its length and then its items; an item is its kind, and its number or its text or both text and
 * list. Numbers and lengths take seven bits a byte. */
#include "data/cte_packing.h"

enum {
    LONGEST_HEAD = 11
};

static inline char *pack_number(char *at, uint64_t number)
{
    for (; number >= 0x80; number >>= 7)
        *at++ = (char)(number | 0x80);
    *at++ = (char)number;
    return at;
}

static inline const char *unpack_number(uint64_t *number, const char *at)
{
    uint64_t value = 0;
    unsigned shift = 0;
    for (; *at & 0x80; shift += 7)
        value |= (uint64_t)(*at++ & 0x7F) << shift;
    *number = value | (uint64_t)*at << shift;
    return at + 1;
}

static inline bool has_text(ParameterKind kind)
{
    return kind != PARAMETER_UNSET && kind != PARAMETER_REFERENCE && kind != PARAMETER_LIST;
}

void cte_pack(Buffer *bytes, const Parameter *parent)
{
    char *at = pack_number(buffer_reserve(bytes, LONGEST_HEAD), parent->count);
    bytes->length = (size_t)(at - bytes->data);
    FOR_ITEMS(item, parent) {
        at = buffer_reserve(bytes, LONGEST_HEAD + item->text.length);
        *at++ = (char)item->kind;
        if (item->kind == PARAMETER_REFERENCE) {
            at = pack_number(at, item->number);
        } else if (has_text(item->kind)) {
            at = pack_number(at, item->text.length);
            at = mempcpy(at, item->text.data, item->text.length);
        }
        bytes->length = (size_t)(at - bytes->data);
        if (item->kind >= PARAMETER_LIST)
            cte_pack(bytes, item);
    }
}

const char *cte_unpack(Parameter *parent, Arena *arena, const char *bytes)
{
    uint64_t count, length;
    bytes = unpack_number(&count, bytes);
    Parameter *items = arena_alloc(arena, count * sizeof *items);
    parent->count = (uint32_t)count;
    parent->items = count ? items : NULL;
    for (size_t i = 0; i < count; i++) {
        Parameter *item = &items[i];
        *item = (Parameter){.kind = (ParameterKind)*bytes++, .next = i + 1 < count ? item + 1 : NULL};
        if (item->kind == PARAMETER_REFERENCE) {
            bytes = unpack_number(&item->number, bytes);
        } else if (has_text(item->kind)) {
            bytes = unpack_number(&length, bytes);
            item->text = (Text){bytes, length};
            bytes += length;
        }
        if (item->kind >= PARAMETER_LIST)
            bytes = cte_unpack(item, arena, bytes);
    }
    return bytes;
}
