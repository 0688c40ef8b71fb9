/* The command "ontology" writes the model of some schemas as OWL, or as a static site that documents it. */
#include "cli/commands.h"

#include <inttypes.h>
#include <string.h>

static const FlagGroup content_flags = {
    "Content", (const Flag[]){
                   {"bridge", 0, NULL,
                    "write only the axioms that tie this OKSTRA version's terms to the portable ones"},
                   {0},
               }};

static void write_site(Session *session, const char *folder)
{
    uint64_t pages = 0;
    if (!folder)
        session_fail(session, O2R_BAD_ARGUMENT, "-f html needs a folder: -o FOLDER");
    if (session_load_model(session, session->arguments.operands))
        session_check(session, o2r_write_ontology_site(&pages, session->context, folder, session->model,
                                                       &session->options));
    session_summarise(session, "%" PRIu64 " pages, from index.html on", pages);
}

static void run(Session *session)
{
    const char *path = session_add_output(session, "output");
    const char *format_name = flag_value(&session->arguments, "format");
    o2r_context_skip_schema_checksums(session->context, false);
    if (flag_value(&session->arguments, "bridge"))
        session->options.axioms = O2R_AXIOMS_BRIDGE;
    if (format_name && strcmp(format_name, "html") == 0) {
        write_site(session, path);
        return;
    }
    const o2r_format format = session_format(session, path);
    uint64_t triples = 0;
    if (!session_load_model(session, session->arguments.operands))
        return;
    /* With --graph, all modules go into that one graph, and not into a file each. */
    if (path && !flag_value(&session->arguments, "graph")) {
        session_check(session, o2r_write_ontology_files(&triples, session->context, path, format,
                                                        session->model, &session->options));
    } else if (session_open_sink(session, path) &&
               session_check(session, o2r_write_ontology(session->context, session->sink, session->model,
                                                         &session->options))) {
        session_finish_sink(session);
        triples = o2r_sink_count(session->sink);
    }
    const size_t classes = o2r_model_class_count(session->model);
    session_summarise(session, "%zu class%s, %" PRIu64 " triples", classes, classes == 1 ? "" : "es",
                      triples);
}

const Command command_ontology = {
    .name = "ontology",
    .operands = "SCHEMA...",
    .summary = "Write the model of the schemas as OWL.",
    .details = "SCHEMA is a file or a folder; several are merged.\nWith --modules packages, -o names a "
               "folder, which gets one file for each module.\nWith -f html, it gets the documentation as a "
               "static site.",
    .minimum_operands = 1,
    .groups = {&output_flags, &content_flags, &header_flags, &modelling_flags},
    .run = run,
};
