/* Grows lists of ids, and keeps tuples of them in a hash table with linear probing. */
#include "graph/ids.h"

#include "base/memory.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 16,
    KEPT_SLOTS = 256 /* a larger table is freed and not wiped when its set is cleared */
};

void id_list_reserve(IdList *list, size_t extra)
{
    if (list->items && list->capacity - list->count >= extra)
        return;
    size_t capacity = list->capacity ? list->capacity * 2 : FIRST_CAPACITY;
    if (capacity < list->count + extra)
        capacity = list->count + extra;
    list->items = memory_resize(list->items, capacity * sizeof *list->items);
    list->capacity = capacity;
}

void id_list_add_all(IdList *list, const TermId *ids, size_t count)
{
    id_list_reserve(list, count);
    for (size_t i = 0; i < count; i++)
        list->items[list->count++] = ids[i];
}

void id_list_free(IdList *list)
{
    memory_free(list->items);
    *list = (IdList){0};
}

static size_t hash_tuple(const TermId *tuple, size_t width)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < width; i++) {
        hash = (hash ^ tuple[i]) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    return (size_t)hash;
}

static bool tuples_equal(const TermId *a, const TermId *b, size_t width)
{
    for (size_t i = 0; i < width; i++)
        if (a[i] != b[i])
            return false;
    return true;
}

static uint32_t *probe(const TupleSet *set, const TermId *tuple)
{
    for (size_t i = hash_tuple(tuple, set->width);; i++) {
        uint32_t *slot = &set->slots[i & (set->slot_count - 1)];
        if (*slot == 0 || tuples_equal(tuple_set_at(set, *slot - 1), tuple, set->width))
            return slot;
    }
}

static void grow(TupleSet *set)
{
    if (set->count >= UINT32_MAX / 2)
        memory_exhausted();
    memory_free(set->slots);
    set->slot_count = set->slot_count ? set->slot_count * 2 : FIRST_CAPACITY;
    set->slots = memory_zeroed(set->slot_count, sizeof *set->slots);
    for (size_t i = 0; i < set->count; i++)
        *probe(set, tuple_set_at(set, i)) = (uint32_t)i + 1;
}

size_t tuple_set_find(const TupleSet *set, const TermId *tuple)
{
    const uint32_t found = set->count ? *probe(set, tuple) : 0;
    return found ? found - 1 : NO_TUPLE;
}

size_t tuple_set_number(TupleSet *set, const TermId *tuple)
{
    if (set->count * 2 >= set->slot_count)
        grow(set);
    uint32_t *slot = probe(set, tuple);
    if (*slot == 0) {
        id_list_add_all(&set->tuples, tuple, set->width);
        set->count++;
        *slot = (uint32_t)set->count;
    }
    return *slot - 1;
}

bool tuple_set_add(TupleSet *set, const TermId *tuple)
{
    const size_t count = set->count;
    return tuple_set_number(set, tuple) == count;
}

void tuple_set_clear(TupleSet *set)
{
    if (set->slot_count > KEPT_SLOTS)
        tuple_set_free(set);
    else if (set->count)
        memset(set->slots, 0, set->slot_count * sizeof *set->slots);
    set->count = 0;
    set->tuples.count = 0;
}

void tuple_set_free(TupleSet *set)
{
    id_list_free(&set->tuples);
    memory_free(set->slots);
    *set = (TupleSet){.width = set->width};
}
