/* This sink hands each statement to a function of the host program, with its IRIs joined into strings. */
#include "rdf/sink.h"

typedef struct CallbackSink {
    Sink sink;
    o2r_statement_handler *handler;
    void *user;
    Buffer subject;
    Buffer predicate;
    Buffer object;
    Buffer datatype;
} CallbackSink;

static const char *joined(Buffer *buffer, const Term *term)
{
    buffer->length = 0;
    term_add_text(buffer, term);
    return buffer_text(buffer).data;
}

static o2r_term public_term(Buffer *buffer, const Term *term)
{
    o2r_term_kind kind = O2R_LITERAL;
    if (term->kind == TERM_IRI)
        kind = O2R_IRI;
    else if (term_is_blank(term))
        kind = O2R_BLANK;
    return (o2r_term){kind, joined(buffer, term), NULL, term->language};
}

static void pass_statement(Sink *sink, const Statement *statement)
{
    CallbackSink *callback = (CallbackSink *)sink;
    const o2r_term subject = public_term(&callback->subject, statement->subject);
    const o2r_term predicate = public_term(&callback->predicate, statement->predicate);
    o2r_term object = public_term(&callback->object, statement->object);
    if (statement->object->datatype)
        object.datatype = joined(&callback->datatype, statement->object->datatype);
    const o2r_status status =
        callback->handler(callback->user, &subject, &predicate, &object, statement->graph);
    if (status != O2R_OK)
        report_error(sink->context, status, NOWHERE, "stopped by the statement handler");
}

static void destroy(Sink *sink)
{
    CallbackSink *callback = (CallbackSink *)sink;
    buffer_free(&callback->subject);
    buffer_free(&callback->predicate);
    buffer_free(&callback->object);
    buffer_free(&callback->datatype);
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
