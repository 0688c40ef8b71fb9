/* Passes statements on to a sink's methods, offers shorthands for literals and lists, and sees a sink through
 * the public calls that use it. */
#include "rdf/sink.h"

#include "base/memory.h"

#include <inttypes.h>
#include <stdio.h>

#define BLANK_GRAPHS "urn:okstra2rdf:graph:"

void *sink_new(Context *context, const SinkMethods *methods, size_t size)
{
    Sink *sink = memory_zeroed(1, size);
    sink->methods = methods;
    sink->context = context;
    return sink;
}

void sink_prefix(Sink *sink, const Prefix *prefix)
{
    if (sink->methods->prefix && sink->context->status == O2R_OK)
        sink->methods->prefix(sink, prefix);
}

void sink_source(Sink *sink, Text iri, bool is_schema)
{
    if (sink->methods->source && sink->context->status == O2R_OK)
        sink->methods->source(sink, iri, is_schema);
}

void sink_forget(Sink *sink, const Term *object)
{
    if (sink->methods->forget && sink->context->status == O2R_OK)
        sink->methods->forget(sink, object);
}

void sink_statement(Sink *sink, const Statement *statement)
{
    if (sink->context->status != O2R_OK)
        return;
    sink->count++;
    sink->methods->statement(sink, statement);
    if (sink->output)
        output_drain(sink->output);
}

void sink_triple(Sink *sink, const Term *subject, const Term *predicate, const Term *object)
{
    sink_statement(sink, &(Statement){subject, predicate, object, sink->graph});
}

void sink_literal(Sink *sink, const Term *subject, const Term *predicate, Text text, const Term *datatype)
{
    const Term literal = term_literal(text, datatype);
    if (text.data)
        sink_triple(sink, subject, predicate, &literal);
}

void sink_label(Sink *sink, const Term *subject, const Term *predicate, const char *text,
                const char *language)
{
    if (text)
        sink_triple(sink, subject, predicate,
                    &(Term){.kind = TERM_LITERAL, .text = text_of(text), .language = language});
}

void sink_number(Sink *sink, const Term *subject, const Term *predicate, uint64_t number,
                 const Term *datatype)
{
    char digits[24];
    snprintf(digits, sizeof digits, "%" PRIu64, number);
    sink_literal(sink, subject, predicate, text_of(digits), datatype);
}

const char *blank_graph_start(Context *context, const char *file, bool needs_iri)
{
    if (!needs_iri)
        return "_:";
    report_warning(context, (Place){file, 0},
                   "a graph needs an IRI here, so those that blank nodes name get one in " BLANK_GRAPHS);
    return BLANK_GRAPHS;
}

Term sink_blank(Sink *sink, Arena *arena, TermKind kind)
{
    sink->blank_count++;
    return (Term){.kind = kind, .text = text_of(arena_printf(arena, "b%" PRIu64, sink->blank_count))};
}

Term sink_nested(Sink *sink, Arena *arena, const Term *subject, const Term *predicate)
{
    const Term node = sink_blank(sink, arena, TERM_NESTED);
    sink_triple(sink, subject, predicate, &node);
    return node;
}

ListWriter list_begin(Sink *sink, Arena *arena, const Term *subject, const Term *predicate)
{
    return (ListWriter){sink, arena, *subject, *predicate};
}

void list_add(ListWriter *list, const Term *item)
{
    const Term cell = sink_blank(list->sink, list->arena, TERM_LIST);
    sink_triple(list->sink, &list->subject, &list->predicate, &cell);
    sink_triple(list->sink, &cell, IRI(rdf, "first"), item);
    list->subject = cell;
    list->predicate = *IRI(rdf, "rest");
}

void list_end(ListWriter *list)
{
    sink_triple(list->sink, &list->subject, &list->predicate, IRI(rdf, "nil"));
}

bool sink_begin_call(Sink *sink, Context *context)
{
    if (sink->context != context || sink->finished)
        return report_error(context, O2R_BAD_ARGUMENT, NOWHERE,
                            "the sink is finished, or belongs to another context");
    return !context_failed(context);
}

void sink_leave(Sink *sink)
{
    if (sink->methods->forget_prefixes)
        sink->methods->forget_prefixes(sink);
    if (context_failed(sink->context))
        sink->failure = sink->context->status;
}

o2r_status sink_end_call(Sink *sink, Context *context)
{
    sink_leave(sink);
    return context_end_call(context);
}

bool sink_finish(Sink *sink)
{
    if (!sink_begin_call(sink, sink->context))
        return false;
    sink->finished = true;
    if (sink->methods->finish)
        sink->methods->finish(sink);
    if (sink->output)
        output_commit(sink->output);
    return !context_failed(sink->context);
}

o2r_status o2r_sink_finish(o2r_sink *sink)
{
    if (sink->failure != O2R_OK)
        return sink->failure;
    sink_finish(sink);
    return context_end_call(sink->context);
}

uint64_t o2r_sink_count(const o2r_sink *sink)
{
    return sink->count;
}

void o2r_sink_free(o2r_sink *sink)
{
    if (!sink)
        return;
    if (sink->methods->destroy)
        sink->methods->destroy(sink);
    output_close(sink->output);
    memory_free(sink->graph);
    memory_free(sink);
}
