/* Removes from a librdf_model what a load replaces or withdraws, and adds the load's statements. */
#include "load/redland_model.h"

#include "base/memory.h"
#include "graph/store/blank_labels.h"
#include "load/collector.h"
#include "rdf/raptor.h"

typedef struct ModelWriter {
    Context *context;
    librdf_model *model;
    librdf_world *world;
    const Graph *graph;
    BlankLabels *labels;
    Arena arena;
    librdf_node **contexts; /* for each part; NULL if the model has none */
    bool has_respelled;
} ModelWriter;

static bool refuse(const ModelWriter *writer, const char *action)
{
    return report_error(writer->context, O2R_IO_ERROR, NOWHERE, "Redland cannot %s", action);
}

/* Redland respells booleans whenever it makes a literal, so it would not find or remove any other spelling.
 */
static librdf_node *literal_of(ModelWriter *writer, const Term *term)
{
    librdf_uri *datatype = librdf_new_uri(writer->world, (const unsigned char *)term->datatype->text.data);
    librdf_node *node = librdf_new_node_from_typed_counted_literal(
        writer->world, (const unsigned char *)term->text.data, term->text.length, NULL, 0, datatype);
    if (!datatype || !node)
        memory_exhausted();
    librdf_free_uri(datatype);
    const Text stored = {(const char *)node->value.literal.string, node->value.literal.string_len};
    if (text_equal(stored, term->text))
        return node;
    if (text_is(term->text, "0") || text_is(term->text, "1"))
        writer->has_respelled = true;
    else
        report_warning(writer->context, NOWHERE, "Redland stores the literal \"%.*s\" as \"%.*s\"",
                       TEXT_SHOWN(term->text), TEXT_SHOWN(stored));
    return node;
}

/* The caller frees it. Redland's nodes are raptor2's terms. */
static librdf_node *node_of(ModelWriter *writer, TermId id)
{
    Term term = graph_term(writer->graph, id);
    if (term.datatype)
        return literal_of(writer, &term);
    if (term.kind == TERM_BLANK)
        term.text = blank_label(writer->labels, id);
    return raptor_term_of(librdf_world_get_raptor(writer->world), &term);
}

/* Some storages crash on a context that is no IRI. */
static librdf_node *context_of(ModelWriter *writer, const GraphPart *part)
{
    Term name = graph_term(writer->graph, part->name);
    if (name.kind == TERM_BLANK)
        name = term_iri(
            NULL, text_of(arena_printf(&writer->arena, "%s%s", blank_graph_start(writer->context, NULL, true),
                                       blank_label(writer->labels, part->name).data)));
    return raptor_term_of(librdf_world_get_raptor(writer->world), &name);
}

static Text iri_of(const librdf_node *node)
{
    if (!node || node->type != RAPTOR_TERM_TYPE_URI)
        return TEXT("");
    return text_of((const char *)raptor_uri_as_string(node->value.uri));
}

static bool is_withdrawn(const ModelWriter *writer, Withdrawals *withdrawals, librdf_stream *stream)
{
    withdrawals_find(withdrawals, iri_of(librdf_stream_get_object(stream)->subject));
    for (size_t i = 0; i < withdrawals->found.count; i++)
        if (!writer->contexts ||
            text_is(iri_of(librdf_stream_get_context2(stream)), withdrawals->found.items[i]->graph))
            return true;
    return false;
}

typedef struct HeldStatement {
    librdf_statement *statement;
    librdf_node *context; /* or NULL */
} HeldStatement;

/* A stream reuses its statement, and a copy of that would only be another reference to it. */
static HeldStatement hold(const ModelWriter *writer, librdf_stream *stream)
{
    const librdf_statement *seen = librdf_stream_get_object(stream);
    librdf_statement *copy =
        librdf_new_statement_from_nodes(writer->world, raptor_term_copy(seen->subject),
                                        raptor_term_copy(seen->predicate), raptor_term_copy(seen->object));
    if (!copy)
        memory_exhausted();
    return (HeldStatement){copy,
                           writer->contexts ? raptor_term_copy(librdf_stream_get_context2(stream)) : NULL};
}

/* A model must not change while a stream reads it. */
static void remove_withdrawn(ModelWriter *writer, Withdrawals *withdrawals)
{
    ARRAY(HeldStatement) found = {0};
    librdf_stream *stream = librdf_model_as_stream(writer->model);
    if (!stream) {
        refuse(writer, "read the model");
        return;
    }
    for (; !librdf_stream_end(stream) && !context_failed(writer->context); librdf_stream_next(stream))
        if (is_withdrawn(writer, withdrawals, stream))
            ARRAY_PUSH(&writer->arena, found, hold(writer, stream));
    librdf_free_stream(stream);
    for (size_t i = 0; i < found.count; i++) {
        const HeldStatement held = found.items[i];
        if (!context_failed(writer->context) &&
            (held.context ? librdf_model_context_remove_statement(writer->model, held.context, held.statement)
                          : librdf_model_remove_statement(writer->model, held.statement)) != 0)
            refuse(writer, "remove a statement");
        librdf_free_statement(held.statement);
        raptor_free_term(held.context);
        withdrawals->has_removed = true;
    }
    if (!context_failed(writer->context))
        withdrawals_expect_removal(withdrawals, writer->context);
}

/* With contexts, some storages add a statement as often as they are given it. */
static bool has_statement(const ModelWriter *writer, librdf_statement *statement, librdf_node *context)
{
    librdf_stream *stream = librdf_model_find_statements(writer->model, statement);
    if (!stream)
        return refuse(writer, "read the model");
    while (!librdf_stream_end(stream) && !raptor_term_equals(librdf_stream_get_context2(stream), context))
        librdf_stream_next(stream);
    const bool found = !librdf_stream_end(stream);
    librdf_free_stream(stream);
    return found;
}

static void add_triple(ModelWriter *writer, IdTriple triple, PartSet set)
{
    librdf_statement *statement = librdf_new_statement_from_nodes(
        writer->world, node_of(writer, triple.ids[SUBJECT]), node_of(writer, triple.ids[PREDICATE]),
        node_of(writer, triple.ids[OBJECT]));
    if (!statement)
        memory_exhausted();
    if (!writer->contexts && librdf_model_add_statement(writer->model, statement) != 0)
        refuse(writer, "add a statement");
    for (size_t i = 0; writer->contexts && i < set.count; i++) {
        librdf_node *context = writer->contexts[set.parts[i]];
        if (!has_statement(writer, statement, context) &&
            librdf_model_context_add_statement(writer->model, context, statement) != 0)
            refuse(writer, "add a statement");
    }
    librdf_free_statement(statement);
}

static void choose_contexts(ModelWriter *writer)
{
    const Graph *graph = writer->graph;
    if (librdf_model_supports_contexts(writer->model)) {
        writer->contexts = arena_zeroed(&writer->arena, graph->parts.count * sizeof(librdf_node *));
        for (size_t i = 0; i < graph->parts.count; i++)
            if (graph->parts.items[i].triple_count > 0)
                writer->contexts[i] = context_of(writer, &graph->parts.items[i]);
    } else if (graph_has_several_names(graph)) {
        report_warning(writer->context, NOWHERE,
                       "this Redland storage has no contexts, so the graphs are merged");
    }
}

static void empty_contexts(const ModelWriter *writer)
{
    for (size_t i = 0; writer->contexts && i < writer->graph->parts.count && !context_failed(writer->context);
         i++)
        if (writer->contexts[i] &&
            librdf_model_context_remove_statements(writer->model, writer->contexts[i]) != 0)
            refuse(writer, "empty a context");
}

bool redland_model_change(Context *context, librdf_model *model, const StoreChange *change)
{
    const Graph *graph = change->added;
    ModelWriter writer = {context, model, librdf_storage_get_world(librdf_model_get_storage(model)), graph,
                          .labels = blank_labels_new(context, graph)};
    if (!context_failed(context))
        choose_contexts(&writer);
    if (change->replaces)
        empty_contexts(&writer);
    if (change->withdrawals && !context_failed(context))
        remove_withdrawn(&writer, change->withdrawals);
    for (TripleCursor cursor = graph_match(graph, (IdTriple){0});
         cursor_next(&cursor) && !context_failed(context);)
        add_triple(&writer, cursor.triple, graph->sets.items[cursor.set]);
    if (writer.has_respelled && !context_failed(context))
        report(context, O2R_NOTE, NOWHERE, "Redland spells the booleans 0 and 1 as false and true");
    for (size_t i = 0; writer.contexts && i < graph->parts.count; i++)
        raptor_free_term(writer.contexts[i]);
    blank_labels_free(writer.labels);
    arena_free(&writer.arena);
    return !context_failed(context);
}

bool redland_model_require_contexts(Context *context, librdf_model *model)
{
    return librdf_model_supports_contexts(model) ||
           report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                        "this Redland storage has no contexts, so no graph can be named or replaced in it");
}

static void write_model(void *model, Context *context, const StoreChange *change)
{
    redland_model_change(context, model, change);
}

o2r_status o2r_sink_new_redland(o2r_sink **sink, o2r_context *context, librdf_model *model, const char *graph)
{
    *sink = NULL;
    if (!model)
        report_error(context, O2R_BAD_ARGUMENT, NOWHERE, "there is no model to write to");
    else if (load_check_graph_name(context, graph) &&
             (!graph || redland_model_require_contexts(context, model)))
        *sink = collector_new(context, (Destination){write_model, NULL, model}, graph, false);
    return context_end_call(context);
}
