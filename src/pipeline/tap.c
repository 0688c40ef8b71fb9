/* A sink that shows each statement to a handler on its way to another sink. */
#include "pipeline/tap.h"

typedef struct Tap {
    Sink sink;
    Sink *target;
    StatementHandler *handler;
    void *user;
} Tap;

static void on_prefix(Sink *sink, const Prefix *prefix)
{
    sink_prefix(((Tap *)sink)->target, prefix);
}

static void on_forget_prefixes(Sink *sink)
{
    sink_leave(((Tap *)sink)->target);
}

static void on_statement(Sink *sink, const Statement *statement)
{
    const Tap *tap = (Tap *)sink;
    tap->handler(tap->user, statement);
    sink_statement(tap->target, statement);
}

Sink *tap_open(Sink *target, StatementHandler *handler, void *user)
{
    static const SinkMethods methods = {
        .prefix = on_prefix, .forget_prefixes = on_forget_prefixes, .statement = on_statement};
    Tap *tap = sink_new(target->context, &methods, sizeof *tap);
    tap->sink.takes_graphs = target->takes_graphs;
    tap->sink.takes_blank_graphs = target->takes_blank_graphs;
    tap->sink.graph = target->graph;
    tap->sink.blank_count = target->blank_count;
    tap->target = target;
    tap->handler = handler;
    tap->user = user;
    return &tap->sink;
}

void tap_close(Sink *sink)
{
    ((Tap *)sink)->target->blank_count = sink->blank_count;
    sink->graph = NULL; /* it is the target's */
    o2r_sink_free(sink);
}
