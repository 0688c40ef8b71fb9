/* Writes N-Triples and N-Quads, one statement on each line. */
#include "rdf/writers.h"

typedef struct LinesWriter {
    Sink sink;
    Buffer *out;
} LinesWriter;

static void write_statement(Sink *sink, const Statement *statement)
{
    Buffer *out = ((LinesWriter *)sink)->out;
    statement_add_ntriples(out, statement);
    if (statement->graph) {
        buffer_add_char(out, ' ');
        graph_name_add_nquads(out, statement->graph);
    }
    buffer_add_string(out, " .\n");
}

Sink *lines_writer_new(Context *context, Buffer *out)
{
    static const SinkMethods methods = {.statement = write_statement};
    LinesWriter *writer = sink_new(context, &methods, sizeof *writer);
    writer->out = out;
    return &writer->sink;
}
