/* A graph knows each term by a number. These are lists and sets of such numbers. */
#ifndef GRAPH_IDS_H
#define GRAPH_IDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint32_t TermId;

#define NO_TERM ((TermId)0)
/* A graph's ids count from 1 and stay below this. A query numbers the terms that it computes from here on. */
#define TERM_ID_LIMIT ((TermId)1 << 31)

/* Grows on the heap. A zeroed one is empty. */
typedef struct IdList {
    TermId *items;
    size_t count;
    size_t capacity;
} IdList;

/* Makes room for `extra` more ids. */
void id_list_reserve(IdList *list, size_t extra);
void id_list_add_all(IdList *list, const TermId *ids, size_t count);
void id_list_free(IdList *list);

static inline void id_list_add(IdList *list, TermId id)
{
    if (list->count == list->capacity)
        id_list_reserve(list, 1);
    list->items[list->count++] = id;
}

/* A set of tuples of `width` ids each, numbered in the order in which they were added. Set the width, which
 * may be 0, and zero the rest. */
typedef struct TupleSet {
    size_t width;
    size_t count;
    IdList tuples;
    uint32_t *slots; /* a hash table of tuple numbers plus one */
    size_t slot_count;
} TupleSet;

#define NO_TUPLE SIZE_MAX

/* The tuple's number, or NO_TUPLE. */
size_t tuple_set_find(const TupleSet *set, const TermId *tuple);
/* The tuple's number, which is the former count if it is new. */
size_t tuple_set_number(TupleSet *set, const TermId *tuple);
/* True if the tuple is new. */
bool tuple_set_add(TupleSet *set, const TermId *tuple);
void tuple_set_clear(TupleSet *set);
/* Leaves it empty, with its width. */
void tuple_set_free(TupleSet *set);

/* Valid until the next tuple is added. */
static inline const TermId *tuple_set_at(const TupleSet *set, size_t number)
{
    return set->tuples.items + number * set->width;
}

#endif
