/* Turns each statement into three ids and a part, and collects them until they can be sorted. */
#include "graph/builder.h"

#include "base/memory.h"
#include "graph/memory_graph.h"

#define UNNAMED_INPUT "urn:okstra2rdf:input"

enum {
    FIRST_CAPACITY = 1024
};

typedef struct GraphBuilder {
    Sink sink;
    MemoryGraph *memory;
    UnsortedTriples triples;
    size_t capacity;
    TupleSet parts; /* the name of each, and whether it is implicit */
    Map prefixes;   /* that the graph has */
    Buffer source;  /* the name of the implicit part */
    bool has_part;  /* the next two are those of the last statement */
    Buffer named;   /* empty if it named no graph */
    uint32_t part;
    TermId subject; /* of the last statement */
    Withdrawals withdrawals;
} GraphBuilder;

static TermId add_term(GraphBuilder *builder, const Term *term)
{
    const TermId id = dictionary_add(&builder->memory->dictionary, term);
    if (id == NO_TERM)
        report_error(builder->sink.context, O2R_BAD_INPUT, NOWHERE,
                     "a graph can hold 2 billion different terms, of less than 4 GB each");
    return id;
}

static void choose_part(GraphBuilder *builder, const char *graph_name)
{
    Graph *graph = &builder->memory->graph;
    const Text named = text_of(graph_name);
    if (builder->has_part && text_equal(named, (Text){builder->named.data, builder->named.length}))
        return;
    const Term name = graph_name_term(graph_name ? named : buffer_text(&builder->source));
    const GraphPart part = {add_term(builder, &name), !graph_name, 0};
    builder->part = (uint32_t)tuple_set_number(&builder->parts, (TermId[]){part.name, part.is_implicit});
    if (builder->part == graph->parts.count)
        ARRAY_PUSH(&graph->arena, graph->parts, part);
    builder->named.length = 0;
    buffer_add_text(&builder->named, named);
    builder->has_part = true;
}

/* A subject has several statements in a row, so comparing saves most look-ups. */
static TermId add_subject(GraphBuilder *builder, const Term *subject)
{
    if (builder->subject != NO_TERM) {
        const StoredTerm last = dictionary_term(&builder->memory->dictionary, builder->subject);
        const Text start = subject->prefix ? subject->prefix->iri : TEXT("");
        if (last.form->kind == subject->kind && last.text.length == start.length + subject->text.length &&
            text_equal(text_from(last.text, start.length), subject->text) &&
            text_equal((Text){last.text.data, start.length}, start))
            return builder->subject;
    }
    builder->subject = add_term(builder, subject);
    return builder->subject;
}

static bool make_room(GraphBuilder *builder)
{
    UnsortedTriples *triples = &builder->triples;
    if (triples->count == UINT32_MAX)
        return report_error(builder->sink.context, O2R_BAD_INPUT, NOWHERE,
                            "a graph can hold 4 billion triples");
    if (triples->count == builder->capacity) {
        builder->capacity += builder->capacity / 2 + FIRST_CAPACITY;
        triples->keys = memory_resize(triples->keys, builder->capacity * sizeof *triples->keys);
        if (triples->parts)
            triples->parts = memory_resize(triples->parts, builder->capacity * sizeof *triples->parts);
    }
    if (builder->part > 0 && !triples->parts)
        triples->parts = memory_zeroed(builder->capacity, sizeof *triples->parts);
    return true;
}

static void take_statement(Sink *sink, const Statement *statement)
{
    GraphBuilder *builder = (GraphBuilder *)sink;
    UnsortedTriples *triples = &builder->triples;
    choose_part(builder, statement->graph);
    if (!make_room(builder))
        return;
    TermId *ids = triples->keys[triples->count].ids;
    ids[SUBJECT] = add_subject(builder, statement->subject);
    ids[PREDICATE] = add_term(builder, statement->predicate);
    ids[OBJECT] = add_term(builder, statement->object);
    if (triples->parts)
        triples->parts[triples->count] = builder->part;
    triples->count++;
}

static void take_source(Sink *sink, Text iri, bool is_schema)
{
    GraphBuilder *builder = (GraphBuilder *)sink;
    (void)is_schema;
    builder->source.length = 0;
    buffer_add_text(&builder->source, iri);
    builder->has_part = false;
}

static void take_prefix(Sink *sink, const Prefix *prefix)
{
    GraphBuilder *builder = (GraphBuilder *)sink;
    Graph *graph = &builder->memory->graph;
    Buffer key = {0};
    buffer_printf(&key, "%s:", prefix->name);
    buffer_add_text(&key, prefix->iri);
    if (map_add(&builder->prefixes, buffer_text(&key)))
        ARRAY_PUSH(
            &graph->arena, graph->prefixes,
            (Prefix){arena_string(&graph->arena, prefix->name), arena_text(&graph->arena, prefix->iri)});
    buffer_free(&key);
}

static void take_withdrawal(Sink *sink, const Term *object)
{
    GraphBuilder *builder = (GraphBuilder *)sink;
    Buffer iri = {0};
    term_add_text(&iri, object);
    withdrawals_add(&builder->withdrawals, buffer_text(&iri),
                    sink->graph ? text_of(sink->graph) : buffer_text(&builder->source),
                    builder->triples.count);
    buffer_free(&iri);
}

/* Whether one of the withdrawals that were found for its subject takes that statement away. */
static bool is_withdrawn(const GraphBuilder *builder, size_t position)
{
    const Withdrawals *withdrawals = &builder->withdrawals;
    const uint32_t part = builder->triples.parts ? builder->triples.parts[position] : 0;
    for (size_t i = 0; i < withdrawals->found.count; i++) {
        const Withdrawal *withdrawal = withdrawals->found.items[i];
        const Term name = graph_name_term(text_of(withdrawal->graph));
        if (position < withdrawal->position && dictionary_find(&builder->memory->dictionary, &name) ==
                                                   builder->memory->graph.parts.items[part].name)
            return true;
    }
    return false;
}

static void remove_withdrawn(GraphBuilder *builder)
{
    UnsortedTriples *triples = &builder->triples;
    TermId subject = NO_TERM;
    size_t kept = 0;
    for (size_t i = 0; i < triples->count; i++) {
        if (triples->keys[i].ids[SUBJECT] != subject) {
            subject = triples->keys[i].ids[SUBJECT];
            const StoredTerm term = dictionary_term(&builder->memory->dictionary, subject);
            withdrawals_find(&builder->withdrawals, term.form->kind == TERM_IRI ? term.text : TEXT(""));
        }
        if (is_withdrawn(builder, i))
            continue;
        triples->keys[kept] = triples->keys[i];
        if (triples->parts)
            triples->parts[kept] = triples->parts[i];
        kept++;
    }
    builder->withdrawals.has_removed = kept < triples->count;
    triples->count = kept;
}

static void destroy(Sink *sink)
{
    GraphBuilder *builder = (GraphBuilder *)sink;
    if (builder->memory)
        graph_free(&builder->memory->graph);
    memory_free(builder->triples.keys);
    memory_free(builder->triples.parts);
    tuple_set_free(&builder->parts);
    map_free(&builder->prefixes);
    buffer_free(&builder->source);
    buffer_free(&builder->named);
    withdrawals_free(&builder->withdrawals);
}

Sink *graph_builder_new(Context *context)
{
    static const SinkMethods methods = {.prefix = take_prefix,
                                        .statement = take_statement,
                                        .source = take_source,
                                        .forget = take_withdrawal,
                                        .destroy = destroy};
    GraphBuilder *builder = sink_new(context, &methods, sizeof *builder);
    builder->sink.takes_graphs = true;
    builder->sink.takes_blank_graphs = true;
    builder->memory = memory_graph_new();
    builder->parts.width = 2;
    buffer_add_string(&builder->source, UNNAMED_INPUT);
    return &builder->sink;
}

Graph *graph_builder_finish(Sink *sink)
{
    GraphBuilder *builder = (GraphBuilder *)sink;
    MemoryGraph *memory = builder->memory;
    if (context_failed(sink->context))
        return NULL;
    if (builder->withdrawals.first)
        remove_withdrawn(builder);
    const UnsortedTriples triples = builder->triples;
    builder->triples = (UnsortedTriples){0};
    if (!memory_graph_sort(memory, sink->context, triples))
        return NULL;
    builder->memory = NULL;
    return &memory->graph;
}

Withdrawals *graph_builder_withdrawals(Sink *sink)
{
    Withdrawals *withdrawals = &((GraphBuilder *)sink)->withdrawals;
    return withdrawals->first ? withdrawals : NULL;
}
