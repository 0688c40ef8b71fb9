/* Sorts triples into the three orders in linear time, and finds ranges in them.
 *
 * Ids are dense, so one pass of a counting sort groups triples by one id, and keeps their order otherwise.
 * Grouping by subject and sorting each subject's few triples gives SPO. Grouping that by object gives OSP,
 * and grouping that by predicate gives POS. The counts of each pass are kept as a table that leads from an id
 * straight to its group. */
#include "graph/memory_graph.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    FEW_KEYS = 24 /* are sorted by insertion, and searched from the start */
};

/* What is left of a triple within the group of its subject. */
typedef struct SubjectEntry {
    uint64_t predicate_and_object;
    uint32_t part;
} SubjectEntry;

typedef struct SubjectSorter {
    MemoryGraph *memory;
    SubjectEntry *entries;
    size_t capacity;
    IdList parts;
    Map sets; /* their numbers, by the numbers of their parts */
} SubjectSorter;

static TermId find_term(const Graph *graph, const Term *term)
{
    return dictionary_find(&((const MemoryGraph *)graph)->dictionary, term);
}

static StoredTerm term_of(const Graph *graph, TermId id)
{
    return dictionary_term(&((const MemoryGraph *)graph)->dictionary, id);
}

static uint64_t tail_of(const TripleKey *key)
{
    return (uint64_t)key->ids[1] << 32 | key->ids[2];
}

/* The first position of a group whose second and third id are not below `tail`. */
static size_t lower_bound(const TripleKey *keys, size_t begin, size_t end, uint64_t tail)
{
    while (begin < end) {
        const size_t middle = begin + (end - begin) / 2;
        if (tail_of(&keys[middle]) < tail)
            begin = middle + 1;
        else
            end = middle;
    }
    return begin;
}

static TripleRange range_of(const Graph *graph, TripleOrder order, TripleKey key, size_t length)
{
    const SortedTriples *sorted = &((const MemoryGraph *)graph)->orders[order];
    const size_t group_end = sorted->starts[key.ids[0] + 1];
    TripleRange range = {order, sorted->starts[key.ids[0]], group_end};
    if (length == 1)
        return range;
    const uint64_t first = length == 2 ? (uint64_t)key.ids[1] << 32 : tail_of(&key);
    const uint64_t beyond = length == 2 ? first + ((uint64_t)1 << 32) : first + 1;
    range.begin = lower_bound(sorted->keys, range.begin, group_end, first);
    range.end = range.begin;
    while (range.end < group_end && tail_of(&sorted->keys[range.end]) < beyond) {
        range.end++;
        if (range.end - range.begin == FEW_KEYS)
            range.end = lower_bound(sorted->keys, range.end, group_end, beyond);
    }
    return range;
}

static TripleRun run_at(const Graph *graph, TripleOrder order, size_t position)
{
    const SortedTriples *sorted = &((const MemoryGraph *)graph)->orders[order];
    return (TripleRun){sorted->keys + position, sorted->sets ? sorted->sets + position : NULL, 0,
                       graph->triple_count - position};
}

static void destroy(Graph *graph)
{
    MemoryGraph *memory = (MemoryGraph *)graph;
    dictionary_free(&memory->dictionary);
    for (size_t i = 0; i < ORDER_COUNT; i++) {
        memory_free(memory->orders[i].keys);
        memory_free(memory->orders[i].sets);
        memory_free(memory->orders[i].starts);
    }
}

MemoryGraph *memory_graph_new(void)
{
    static const GraphMethods methods = {
        .find_term = find_term, .term = term_of, .range = range_of, .run = run_at, .destroy = destroy};
    MemoryGraph *memory = graph_new(&methods, sizeof *memory);
    memory->graph.forms = &memory->dictionary.forms;
    return memory;
}

/* Groups the keys by their id at `index`, and turns each so that this id is first. */
static SortedTriples group_by(const TripleKey *keys, const uint32_t *sets, size_t count, size_t term_count,
                              size_t index)
{
    SortedTriples sorted = {memory_resize(NULL, count * sizeof *keys),
                            sets ? memory_resize(NULL, count * sizeof *sets) : NULL,
                            memory_zeroed(term_count + 3, sizeof *sorted.starts)};
    /* Counted two places on, the sums are each group's start one place on. Filling a group then moves that
     * to the group's end, which is the start of the next. */
    for (size_t i = 0; i < count; i++)
        sorted.starts[keys[i].ids[index] + 2]++;
    for (size_t id = 1; id < term_count + 3; id++)
        sorted.starts[id] += sorted.starts[id - 1];
    const size_t second = (index + 1) % POSITION_COUNT, third = (index + 2) % POSITION_COUNT;
    for (size_t i = 0; i < count; i++) {
        const TermId *ids = keys[i].ids;
        const uint32_t position = sorted.starts[ids[index] + 1]++;
        sorted.keys[position] = (TripleKey){{ids[index], ids[second], ids[third]}};
        if (sets)
            sorted.sets[position] = sets[i];
    }
    return sorted;
}

static int compare_entries(const void *left, const void *right)
{
    const SubjectEntry *a = left, *b = right;
    if (a->predicate_and_object != b->predicate_and_object)
        return a->predicate_and_object < b->predicate_and_object ? -1 : 1;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    return 0;
}

static void sort_entries(SubjectEntry *entries, size_t count)
{
    if (count > FEW_KEYS) {
        qsort(entries, count, sizeof *entries, compare_entries);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        const SubjectEntry entry = entries[i];
        size_t place = i;
        for (; place > 0 && compare_entries(&entry, &entries[place - 1]) < 0; place--)
            entries[place] = entries[place - 1];
        entries[place] = entry;
    }
}

static uint32_t add_set(Graph *graph, const uint32_t *parts, size_t count)
{
    const uint32_t *copy =
        memcpy(arena_alloc(&graph->arena, count * sizeof *parts), parts, count * sizeof *parts);
    ARRAY_PUSH(&graph->arena, graph->sets, (PartSet){copy, count});
    return (uint32_t)graph->sets.count - 1;
}

/* The set of one triple, whose entries these are. The set of a single part has that part's number. */
static uint32_t set_of(SubjectSorter *sorter, const SubjectEntry *entries, size_t count)
{
    Graph *graph = &sorter->memory->graph;
    IdList *parts = &sorter->parts;
    parts->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (i == 0 || entries[i].part != entries[i - 1].part) {
            id_list_add(parts, entries[i].part);
            graph->parts.items[entries[i].part].triple_count++;
        }
    }
    if (parts->count == 1)
        return parts->items[0];
    void **slot =
        map_slot(&sorter->sets, (Text){(const char *)parts->items, parts->count * sizeof(uint32_t)});
    if (!*slot) {
        uint32_t *number = ARENA_NEW(&graph->arena, uint32_t);
        *number = add_set(graph, parts->items, parts->count);
        *slot = number;
    }
    return *(const uint32_t *)*slot;
}

/* Sorts one subject's group, and appends it without repeats to the finished triples, which end at or before
 * its start. */
static void finish_subject(SubjectSorter *sorter, TermId subject, size_t begin, size_t count)
{
    SortedTriples *sorted = &sorter->memory->orders[ORDER_SPO];
    size_t *finished = &sorter->memory->graph.triple_count;
    if (count > sorter->capacity) {
        sorter->capacity = count * 2;
        sorter->entries = memory_resize(sorter->entries, sorter->capacity * sizeof *sorter->entries);
    }
    SubjectEntry *entries = sorter->entries;
    for (size_t i = 0; i < count; i++)
        entries[i] =
            (SubjectEntry){tail_of(&sorted->keys[begin + i]), sorted->sets ? sorted->sets[begin + i] : 0};
    sort_entries(entries, count);
    for (size_t first = 0, end = 0; first < count; first = end) {
        const uint64_t tail = entries[first].predicate_and_object;
        while (end < count && entries[end].predicate_and_object == tail)
            end++;
        const uint32_t set = set_of(sorter, entries + first, end - first);
        sorted->keys[*finished] = (TripleKey){{subject, (TermId)(tail >> 32), (TermId)tail}};
        if (sorted->sets)
            sorted->sets[*finished] = set;
        (*finished)++;
    }
}

static void finish_subjects(MemoryGraph *memory)
{
    Graph *graph = &memory->graph;
    uint32_t *starts = memory->orders[ORDER_SPO].starts;
    SubjectSorter sorter = {.memory = memory};
    for (uint32_t part = 0; part < graph->parts.count; part++)
        add_set(graph, &part, 1);
    for (TermId subject = 1; subject <= graph->term_count; subject++) {
        const size_t begin = starts[subject], count = starts[subject + 1] - begin;
        starts[subject] = (uint32_t)graph->triple_count;
        if (count)
            finish_subject(&sorter, subject, begin, count);
    }
    starts[graph->term_count + 1] = (uint32_t)graph->triple_count;
    memory_free(sorter.entries);
    id_list_free(&sorter.parts);
    map_free(&sorter.sets);
}

static void derive_order(MemoryGraph *memory, TripleOrder order, TripleOrder from)
{
    const SortedTriples *source = &memory->orders[from];
    memory->orders[order] = group_by(source->keys, source->sets, memory->graph.triple_count,
                                     memory->graph.term_count, POSITION_COUNT - 1);
}

bool memory_graph_sort(MemoryGraph *memory, Context *context, UnsortedTriples triples)
{
    memory->graph.term_count = memory->dictionary.count;
    memory->orders[ORDER_SPO] =
        group_by(triples.keys, triples.parts, triples.count, memory->graph.term_count, 0);
    memory_free(triples.keys);
    memory_free(triples.parts);
    if (!context_failed(context))
        finish_subjects(memory);
    if (!context_failed(context))
        derive_order(memory, ORDER_OSP, ORDER_SPO);
    if (!context_failed(context))
        derive_order(memory, ORDER_POS, ORDER_OSP);
    return !context_failed(context);
}
