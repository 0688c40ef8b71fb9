/* Passes everything on to a graph builder, with the graph names that a load to a server has. */
#include "load/collector.h"

#include "base/iri.h"
#include "graph/builder.h"
#include "load/forgotten.h"
#include "options/options.h"

typedef struct Collector {
    Sink sink;
    Sink *builder;
    Destination destination;
    Arena arena;
    const char *chosen_graph; /* or NULL */
    bool replaces;
    const char *source;    /* the graph of statements that name none */
    const char *last_name; /* of the last statement's graph */
    Map known_names;
    Strings names;
} Collector;

static void note_graph(Collector *collector, const char *name)
{
    name = name ? name : collector->source;
    if (string_is(name, collector->last_name))
        return;
    void **slot = map_slot(&collector->known_names, text_of(name));
    if (!*slot) {
        *slot = (void *)arena_string(&collector->arena, name);
        ARRAY_PUSH(&collector->arena, collector->names, *slot);
    }
    collector->last_name = *slot;
}

static void take_prefix(Sink *sink, const Prefix *prefix)
{
    sink_prefix(((Collector *)sink)->builder, prefix);
}

static void take_statement(Sink *sink, const Statement *statement)
{
    Collector *collector = (Collector *)sink;
    note_graph(collector, statement->graph);
    sink_statement(collector->builder, statement);
}

static void take_source(Sink *sink, Text iri, bool is_schema)
{
    Collector *collector = (Collector *)sink;
    const char *chosen = is_schema ? NULL : collector->chosen_graph;
    collector->source = chosen ? chosen : arena_text(&collector->arena, iri).data;
    sink_source(collector->builder, text_of(collector->source), is_schema);
}

static void take_withdrawal(Sink *sink, const Term *object)
{
    Collector *collector = (Collector *)sink;
    if (collector->replaces)
        forgotten_refuse_replacing(sink->context);
    note_graph(collector, sink->graph);
    collector->builder->graph = sink->graph;
    sink_forget(collector->builder, object);
    collector->builder->graph = NULL;
}

static void finish(Sink *sink)
{
    Collector *collector = (Collector *)sink;
    Graph *graph = graph_builder_finish(collector->builder);
    if (!graph)
        return;
    Withdrawals *withdrawals = graph_builder_withdrawals(collector->builder);
    if (collector->names.count == 0)
        report_warning(sink->context, NOWHERE, "there are no triples to load; the store stays as it is");
    const StoreChange change = {.withdrawals = withdrawals, .added = graph, .replaces = collector->replaces};
    if (!context_failed(sink->context))
        collector->destination.write(collector->destination.user, sink->context, &change);
    graph_free(graph);
}

static void destroy(Sink *sink)
{
    Collector *collector = (Collector *)sink;
    o2r_sink_free(collector->builder);
    if (collector->destination.destroy)
        collector->destination.destroy(collector->destination.user);
    map_free(&collector->known_names);
    arena_free(&collector->arena);
}

static const SinkMethods methods = {.prefix = take_prefix,
                                    .statement = take_statement,
                                    .finish = finish,
                                    .destroy = destroy,
                                    .source = take_source,
                                    .forget = take_withdrawal};

Sink *collector_new(Context *context, Destination destination, const char *graph, bool replaces)
{
    Collector *collector = sink_new(context, &methods, sizeof *collector);
    collector->sink.takes_graphs = true;
    collector->sink.takes_blank_graphs = true;
    collector->builder = graph_builder_new(context);
    collector->destination = destination;
    collector->chosen_graph = arena_string(&collector->arena, graph);
    collector->replaces = replaces;
    take_source(&collector->sink, TEXT(DEFAULT_ROOT), false);
    return &collector->sink;
}

const char *collector_graph(const Sink *sink, size_t index)
{
    const Strings *names = sink->methods == &methods ? &((const Collector *)sink)->names : NULL;
    return names && index < names->count ? names->items[index] : NULL;
}

bool load_check_graph_name(Context *context, const char *graph)
{
    return !graph || iri_is_valid(text_of(graph)) ||
           report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "the graph's name must be an absolute IRI");
}
