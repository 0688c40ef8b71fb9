/* The sink that hands statements to the caller's function. */
#include "base/memory.h"
#include "rdf/sink.h"

typedef struct CallbackSink {
    Sink sink;
    o2r_statement_handler *handler;
    void *user;
    Buffer texts[4];
} CallbackSink;

static const char *joined(Buffer *buffer, const Term *term)
{
    buffer->length = 0;
    term_add_text(buffer, term);
    return buffer_text(buffer).data;
}

static o2r_term public_term(Buffer *buffer, const Term *term)
{
    const o2r_term_kind kind = term->kind == TERM_IRI ? O2R_IRI
                               : term_is_blank(term)  ? O2R_BLANK
                                                      : O2R_LITERAL;
    return (o2r_term){kind, joined(buffer, term), NULL, term->language};
}

static void pass_statement(Sink *sink, const Statement *statement)
{
    CallbackSink *callback = (CallbackSink *)sink;
    const o2r_term subject = public_term(&callback->texts[0], statement->subject);
    const o2r_term predicate = public_term(&callback->texts[1], statement->predicate);
    o2r_term object = public_term(&callback->texts[2], statement->object);
    if (statement->object->datatype)
        object.datatype = joined(&callback->texts[3], statement->object->datatype);
    const o2r_status status =
        callback->handler(callback->user, &subject, &predicate, &object, statement->graph);
    if (status != O2R_OK)
        report_error(sink->context, status, NOWHERE, "stopped by the statement handler");
}

static void destroy(Sink *sink)
{
    CallbackSink *callback = (CallbackSink *)sink;
    for (size_t i = 0; i < COUNT_OF(callback->texts); i++)
        buffer_free(&callback->texts[i]);
}

o2r_sink *o2r_sink_new_callback(o2r_context *context, o2r_statement_handler *handler, void *user)
{
    static const SinkMethods methods = {.statement = pass_statement, .destroy = destroy};
    CallbackSink *callback = sink_new(context, &methods, sizeof *callback);
    callback->sink.takes_graphs = true;
    callback->handler = handler;
    callback->user = user;
    return &callback->sink;
}
