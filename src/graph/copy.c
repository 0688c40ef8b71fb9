/* Writes a graph's triples to a sink, part by part. */
#include "graph/copy.h"

#include "base/memory.h"

#include <inttypes.h>

typedef struct GraphCopier {
    Sink *sink;
    const Graph *graph;
    Arena arena;
    Map prefixes;          /* by their IRIs */
    uint64_t blank_number; /* keeps the graph's blank nodes apart from the sink's others */
    Buffer labels[POSITION_COUNT];
} GraphCopier;

static void declare_prefixes(GraphCopier *copier)
{
    for (size_t i = 0; well_known_prefixes[i]; i++)
        *map_slot(&copier->prefixes, well_known_prefixes[i]->iri) = (void *)well_known_prefixes[i];
    for (size_t i = 0; i < copier->graph->prefixes.count; i++) {
        Prefix *prefix = &copier->graph->prefixes.items[i];
        void **slot = map_slot(&copier->prefixes, prefix->iri);
        if (!*slot)
            *slot = prefix;
        const Prefix *used = *slot;
        /* A second name for the same IRI is declared too, since a query may use it. */
        if (!string_is(used->name, prefix->name))
            sink_prefix(copier->sink, prefix);
        sink_prefix(copier->sink, used);
    }
}

static Term split_iri(const GraphCopier *copier, Text iri)
{
    const Text rest = text_after_last(iri, "#/");
    const Prefix *prefix = map_get(&copier->prefixes, (Text){iri.data, iri.length - rest.length});
    return term_iri(prefix, prefix ? rest : iri);
}

static Term term_at(GraphCopier *copier, IdTriple triple, TriplePosition position)
{
    Term term = graph_term(copier->graph, triple.ids[position]);
    if (term.kind == TERM_IRI)
        return split_iri(copier, term.text);
    if (term.kind == TERM_BLANK) {
        Buffer *label = &copier->labels[position];
        label->length = 0;
        buffer_printf(label, "f%" PRIu64 "x%s", copier->blank_number, term.text.data);
        term.text = buffer_text(label);
    }
    return term;
}

static bool copy_triple(GraphCopier *copier, IdTriple triple, const char *graph_name)
{
    const Term subject = term_at(copier, triple, SUBJECT), predicate = term_at(copier, triple, PREDICATE);
    Term object = term_at(copier, triple, OBJECT), datatype;
    if (object.datatype) {
        datatype = split_iri(copier, object.datatype->text);
        object.datatype = &datatype;
    }
    if (graph_check(copier->graph, copier->sink->context))
        sink_statement(copier->sink, &(Statement){&subject, &predicate, &object, graph_name});
    return !context_failed(copier->sink->context);
}

static void copy_union(GraphCopier *copier)
{
    const Graph *graph = copier->graph;
    if (graph_has_several_names(graph))
        report_warning(copier->sink->context, (Place){graph->file, 0},
                       "named graphs are merged into one; N-Quads, TriG and JSON-LD output keep them");
    for (TripleCursor cursor = graph_match(graph, (IdTriple){0}); cursor_next(&cursor);)
        if (!copy_triple(copier, cursor.triple, copier->sink->graph))
            return;
}

/* `ids` has three for each triple. */
static void copy_part(GraphCopier *copier, size_t part, const IdList *ids)
{
    Sink *sink = copier->sink;
    const char *name = graph_part_name(&copier->arena, copier->graph, part);
    if (text_starts_with(text_of(name), "_:"))
        name = arena_printf(&copier->arena, "%sf%" PRIu64 "x%s",
                            blank_graph_start(sink->context, copier->graph->file, !sink->takes_blank_graphs),
                            copier->blank_number, name + strlen("_:"));
    if (copier->graph->parts.items[part].is_implicit && (sink->methods->source || sink->graph)) {
        sink_source(sink, text_of(name), false);
        name = sink->graph;
    }
    for (size_t i = 0; i < ids->count; i += POSITION_COUNT)
        if (!copy_triple(copier, (IdTriple){{ids->items[i], ids->items[i + 1], ids->items[i + 2]}}, name))
            return;
}

static void copy_parts(GraphCopier *copier)
{
    const Graph *graph = copier->graph;
    Context *context = copier->sink->context;
    IdList *triples = memory_zeroed(graph->parts.count, sizeof *triples);
    for (TripleCursor cursor = graph_match(graph, (IdTriple){0});
         cursor_next(&cursor) && !context_failed(context);) {
        const PartSet set = graph->sets.items[cursor.set];
        for (size_t i = 0; i < set.count; i++)
            id_list_add_all(&triples[set.parts[i]], cursor.triple.ids, POSITION_COUNT);
    }
    for (size_t part = 0; part < graph->parts.count; part++) {
        if (graph_check(graph, context) && !context_failed(context))
            copy_part(copier, part, &triples[part]);
        id_list_free(&triples[part]);
    }
    memory_free(triples);
}

bool graph_copy(Sink *sink, const Graph *graph)
{
    sink->blank_count++;
    GraphCopier copier = {sink, graph, .blank_number = sink->blank_count};
    declare_prefixes(&copier);
    if (sink->takes_graphs)
        copy_parts(&copier);
    else
        copy_union(&copier);
    if (sink->methods->forget_prefixes)
        sink->methods->forget_prefixes(sink);
    for (size_t i = 0; i < POSITION_COUNT; i++)
        buffer_free(&copier.labels[i]);
    map_free(&copier.prefixes);
    arena_free(&copier.arena);
    return graph_check(graph, sink->context) && !context_failed(sink->context);
}
