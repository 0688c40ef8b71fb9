/* Looks up objects and lists, and makes excerpts by filtering what goes into a graph's builder. */
#include "graph/lookup.h"

#include "base/memory.h"
#include "graph/builder.h"

#include <stdlib.h>

typedef struct ExcerptSink {
    Sink sink;
    Sink *builder;
    StatementFilter *filter;
    void *user;
    TupleSet order;
    Buffer scratch;
} ExcerptSink;

/* Triples with the same fingerprint would only share their place in the order. */
typedef struct Fingerprint {
    uint32_t halves[2];
} Fingerprint;

typedef struct PlacedTriple {
    size_t place;
    IdTriple triple;
} PlacedTriple;

TermId graph_pattern_id(const Graph *graph, const Term *term)
{
    const TermId id = graph_find_term(graph, term);
    return id == NO_TERM ? TERM_ID_LIMIT : id;
}

/* Adds each id that the range has at that position, which must be the first one that the pattern leaves open
 * in the range's order. */
static void add_distinct(IdList *ids, const Graph *graph, TripleRange range, IdTriple pattern,
                         TriplePosition position, size_t most)
{
    for (size_t found = 0; found < most; found++) {
        TripleCursor cursor = graph_cursor(graph, range);
        if (!cursor_next(&cursor))
            return;
        pattern.ids[position] = cursor.triple.ids[position];
        id_list_add(ids, pattern.ids[position]);
        const size_t count = graph_count(graph, pattern);
        if (count == 0)
            return; /* the store is damaged */
        range.begin += count;
    }
}

void graph_add_predicates(IdList *ids, const Graph *graph)
{
    add_distinct(ids, graph, (TripleRange){ORDER_POS, 0, graph->triple_count}, (IdTriple){{0}}, PREDICATE,
                 SIZE_MAX);
}

void graph_add_objects(IdList *ids, const Graph *graph, TermId predicate, size_t most)
{
    const IdTriple pattern = {.ids[PREDICATE] = predicate};
    if (predicate != NO_TERM)
        add_distinct(ids, graph, graph_range(graph, pattern), pattern, OBJECT, most);
}

TermId graph_first_object(const Graph *graph, TermId subject, const Term *predicate)
{
    TripleCursor cursor = graph_objects(graph, subject, predicate);
    return cursor_next(&cursor) ? cursor.triple.ids[OBJECT] : NO_TERM;
}

void graph_add_list(IdList *members, const Graph *graph, TermId cell, size_t limit)
{
    for (size_t i = 0; i < limit && cell != NO_TERM; i++) {
        const TermId member = graph_first_object(graph, cell, IRI(rdf, "first"));
        if (member != NO_TERM)
            id_list_add(members, member);
        cell = graph_first_object(graph, cell, IRI(rdf, "rest"));
    }
}

/* It is the same before and after the dictionary has had the terms, which lowers the case of a language. */
static Fingerprint fingerprint_of(Buffer *scratch, const Statement *statement)
{
    scratch->length = 0;
    term_add_text(scratch, statement->subject);
    term_add_text(scratch, statement->predicate);
    term_add_text(scratch, statement->object);
    buffer_add_char(scratch, '@');
    for (const char *c = statement->object->language; c && *c; c++)
        buffer_add_char(scratch, (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c));
    const uint64_t hash = hash_text(buffer_text(scratch));
    return (Fingerprint){{(uint32_t)hash, (uint32_t)(hash >> 32)}};
}

static void take_statement(Sink *sink, const Statement *statement)
{
    ExcerptSink *self = (ExcerptSink *)sink;
    const Statement kept = {statement->subject, self->filter(self->user, statement), statement->object, NULL};
    if (!kept.predicate)
        return;
    const Fingerprint fingerprint = fingerprint_of(&self->scratch, &kept);
    tuple_set_add(&self->order, fingerprint.halves);
    sink_statement(self->builder, &kept);
}

static void take_prefix(Sink *sink, const Prefix *prefix)
{
    sink_prefix(((ExcerptSink *)sink)->builder, prefix);
}

Sink *excerpt_sink_new(Context *context, StatementFilter *filter, void *user)
{
    static const SinkMethods methods = {.prefix = take_prefix, .statement = take_statement};
    ExcerptSink *self = sink_new(context, &methods, sizeof *self);
    self->sink.takes_graphs = true;
    self->sink.takes_blank_graphs = true;
    self->builder = graph_builder_new(context);
    self->filter = filter;
    self->user = user;
    self->order.width = sizeof(Fingerprint) / sizeof(TermId);
    return &self->sink;
}

bool excerpt_finish(Excerpt *excerpt, Sink *sink)
{
    ExcerptSink *self = (ExcerptSink *)sink;
    *excerpt = (Excerpt){graph_builder_finish(self->builder), self->order};
    o2r_sink_free(self->builder);
    buffer_free(&self->scratch);
    o2r_sink_free(sink);
    return excerpt->graph != NULL;
}

void excerpt_free(Excerpt *excerpt)
{
    graph_free(excerpt->graph);
    tuple_set_free(&excerpt->order);
}

static int compare_places(const void *left, const void *right)
{
    const PlacedTriple *a = left, *b = right;
    if (a->place != b->place)
        return a->place < b->place ? -1 : 1;
    return a->triple.ids[OBJECT] < b->triple.ids[OBJECT] ? -1 : 1;
}

static void restore_order(const Excerpt *excerpt, IdTriples *triples)
{
    PlacedTriple *placed = memory_zeroed(triples->count, sizeof *placed);
    Buffer scratch = {0};
    for (size_t i = 0; i < triples->count; i++) {
        Term terms[POSITION_COUNT];
        for (size_t j = 0; j < POSITION_COUNT; j++)
            terms[j] = graph_term(excerpt->graph, triples->items[i].ids[j]);
        const Fingerprint fingerprint =
            fingerprint_of(&scratch, &(Statement){&terms[SUBJECT], &terms[PREDICATE], &terms[OBJECT], NULL});
        placed[i] = (PlacedTriple){tuple_set_find(&excerpt->order, fingerprint.halves), triples->items[i]};
    }
    qsort(placed, triples->count, sizeof *placed, compare_places);
    for (size_t i = 0; i < triples->count; i++)
        triples->items[i] = placed[i].triple;
    buffer_free(&scratch);
    memory_free(placed);
}

IdTriples excerpt_triples(Arena *arena, const Excerpt *excerpt, TermId subject, const Term *predicate)
{
    const Graph *graph = excerpt->graph;
    const IdTriple pattern = {{subject, predicate ? graph_pattern_id(graph, predicate) : NO_TERM, NO_TERM}};
    IdTriples triples = {.capacity = graph_count(graph, pattern)};
    triples.items = arena_alloc(arena, triples.capacity * sizeof *triples.items);
    for (TripleCursor cursor = graph_match(graph, pattern); cursor_next(&cursor);)
        triples.items[triples.count++] = cursor.triple;
    if (triples.count > 1)
        restore_order(excerpt, &triples);
    return triples;
}
