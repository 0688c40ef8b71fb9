/* Unpacks parameters from the byte format that packing.h describes. */
#include "readers/step/packing.h"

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

uint32_t cte_packed_count(bool *bare, Text list)
{
    uint64_t count;
    /* Only an unset item takes a single byte, so all are unset if there are as many bytes as items. */
    const char *items = unpack_number(&count, list.data);
    *bare = items + count == list.data + list.length;
    return (uint32_t)count;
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
