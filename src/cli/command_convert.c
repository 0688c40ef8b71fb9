/* The command "convert" turns instance data into RDF. */
#include "cli/commands.h"

static const FlagGroup list_flags = {"List cells apart from the data, which then stays OWL DL",
                                     (const Flag[]){
                                         {"list-graph", 0, "IRI", "put them in this named graph"},
                                         {"list-output", 0, "PATH", "put them in this file"},
                                         {0},
                                     }};

static void run(Session *session)
{
    const Words inputs = session->arguments.operands;
    o2r_options *options = &session->options;
    const char *path = session_add_output(session, "output");
    const char *list_path = session_output_path(session, "list-output");
    if (list_path)
        session_add_output(session, "list-output");
    options->list_graph = flag_value(&session->arguments, "list-graph");
    if (session_open_sink(session, path) && list_path)
        session_check(session, o2r_sink_new_writer(&options->list_sink, session->context, list_path,
                                                   session_format(session, list_path), NULL));
    if (session_load_model_for(session, inputs))
        session_check(session, o2r_convert(session->context, session->sink, session->model, options,
                                           inputs.items, inputs.count));
    if (session_ok(session) && options->list_sink)
        session_check(session, o2r_sink_finish(options->list_sink));
    if (session_finish_sink(session)) {
        const uint64_t triples =
            o2r_sink_count(session->sink) + (options->list_sink ? o2r_sink_count(options->list_sink) : 0);
        session_note_default_base(session);
        session_summarise_data(session, triples, "");
    }
    o2r_sink_free(options->list_sink);
}

const Command command_convert = {
    .name = "convert",
    .operands = "DATA...",
    .summary = "Convert instance data to RDF.",
    .details = "DATA is OKSTRA XML or other GML, CTE, IFC, an INTERLIS transfer, a COINS container or RDF,\n"
               "and may be gzipped or zipped. \"-\" is standard input. A URL may name a file, a GetFeature\n"
               "request or a WFS, which is paged to its end.",
    .minimum_operands = 1,
    .groups = {&schema_flags, &service_flags, &output_flags, &data_flags, &describe_flags, &modelling_flags,
               &list_flags},
    .run = run,
};
