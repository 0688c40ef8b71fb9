/* Numbers sets of parts, and computes with them. Millions of triples share a few sets, so each result is
 * kept. */
#include "graph/store/sets.h"

#include "base/memory.h"

#include <stdlib.h>

typedef enum SetOperation {
    SET_UNION,
    SET_DIFFERENCE
} SetOperation;

static Text key_of(PartSet set)
{
    return (Text){(const char *)set.parts, set.count * sizeof *set.parts};
}

static void remember_number(SetTable *table, uint32_t number)
{
    uint32_t *kept = ARENA_NEW(&table->root->arena, uint32_t);
    *kept = number;
    *map_slot(&table->numbers, key_of(table->root->sets.items[number].members)) = kept;
}

SetTable sets_begin(Root *root)
{
    SetTable table = {.root = root, .questions.width = 3};
    /* From the end, so that the lowest free number is taken first. */
    for (uint32_t number = (uint32_t)root->sets.count; number > 0; number--) {
        if (root->sets.items[number - 1].members.count > 0)
            remember_number(&table, number - 1);
        else
            id_list_add(&table.free_numbers, number - 1);
    }
    return table;
}

static int compare_parts(const void *left, const void *right)
{
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

/* Of the set that `parts` holds. */
static uint32_t number_of_parts(SetTable *table)
{
    Root *root = table->root;
    IdList *parts = &table->parts;
    if (parts->count == 0)
        return NO_SET;
    qsort(parts->items, parts->count, sizeof *parts->items, compare_parts);
    PartSet set = {parts->items, 1};
    for (size_t i = 1; i < parts->count; i++)
        if (parts->items[i] != parts->items[set.count - 1])
            parts->items[set.count++] = parts->items[i];
    const uint32_t *known = map_get(&table->numbers, key_of(set));
    if (known)
        return *known;
    if (table->free_numbers.count == 0) {
        id_list_add(&table->free_numbers, (uint32_t)root->sets.count);
        ARRAY_PUSH(&root->arena, root->sets, (StoredSet){0});
    }
    table->free_numbers.count--;
    const uint32_t number = table->free_numbers.items[table->free_numbers.count];
    set.parts = memcpy(arena_alloc(&root->arena, key_of(set).length), set.parts, key_of(set).length);
    root->sets.items[number].members = set;
    remember_number(table, number);
    return number;
}

uint32_t sets_number(SetTable *table, const uint32_t *parts, size_t count)
{
    table->parts.count = 0;
    id_list_add_all(&table->parts, parts, count);
    return number_of_parts(table);
}

static uint32_t compute(SetTable *table, SetOperation operation, PartSet a, PartSet b)
{
    table->parts.count = 0;
    for (size_t i = 0; i < a.count; i++)
        if (!bsearch(&a.parts[i], b.parts, b.count, sizeof *b.parts, compare_parts))
            id_list_add(&table->parts, a.parts[i]);
    if (operation == SET_UNION)
        id_list_add_all(&table->parts, b.parts, b.count);
    return number_of_parts(table);
}

static uint32_t answer(SetTable *table, SetOperation operation, uint32_t a, uint32_t b)
{
    const size_t question = tuple_set_number(&table->questions, (TermId[]){operation, a, b});
    const StoredSet *sets = table->root->sets.items;
    if (question == table->answers.count)
        id_list_add(&table->answers, compute(table, operation, sets[a].members, sets[b].members));
    return table->answers.items[question];
}

uint32_t sets_union(SetTable *table, uint32_t a, uint32_t b)
{
    if (a == NO_SET || a == b)
        return b;
    return b == NO_SET ? a : answer(table, SET_UNION, a, b);
}

uint32_t sets_difference(SetTable *table, uint32_t from, uint32_t removed)
{
    return from == NO_SET || removed == NO_SET ? from : answer(table, SET_DIFFERENCE, from, removed);
}

void sets_move_triple(SetTable *table, uint32_t from, uint32_t to)
{
    if (from != NO_SET)
        table->root->sets.items[from].triple_count--;
    if (to != NO_SET)
        table->root->sets.items[to].triple_count++;
}

static void remove_empty_parts(Root *root)
{
    uint32_t *numbers = memory_zeroed(root->parts.count, sizeof *numbers);
    bool *is_used = memory_zeroed(root->parts.count, sizeof *is_used);
    for (size_t i = 0; i < root->sets.count; i++)
        for (size_t member = 0; member < root->sets.items[i].members.count; member++)
            is_used[root->sets.items[i].members.parts[member]] = true;
    uint32_t kept = 0;
    for (size_t i = 0; i < root->parts.count; i++) {
        numbers[i] = kept;
        if (is_used[i])
            root->parts.items[kept++] = root->parts.items[i];
    }
    root->parts.count = kept;
    for (size_t i = 0; i < root->sets.count; i++) {
        PartSet *members = &root->sets.items[i].members;
        uint32_t *parts = arena_alloc(&root->arena, members->count * sizeof *parts);
        for (size_t member = 0; member < members->count; member++)
            parts[member] = numbers[members->parts[member]];
        members->parts = parts;
    }
    memory_free(numbers);
    memory_free(is_used);
}

void sets_end(SetTable *table)
{
    Root *root = table->root;
    for (size_t i = 0; i < root->sets.count; i++)
        if (root->sets.items[i].triple_count == 0)
            root->sets.items[i].members.count = 0;
    while (root->sets.count > 0 && root->sets.items[root->sets.count - 1].triple_count == 0)
        root->sets.count--;
    remove_empty_parts(root);
    tuple_set_free(&table->questions);
    id_list_free(&table->answers);
    id_list_free(&table->free_numbers);
    id_list_free(&table->parts);
    map_free(&table->numbers);
}
