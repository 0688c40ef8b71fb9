/* The command "shapes" writes the model of some schemas as SHACL. */
#include "cli/commands.h"

#include <inttypes.h>

static const FlagGroup shape_flags = {
    "Shapes", (const Flag[]){
                  {"shacl", 0, "LEVEL", "sparql (default), or core for a validator that runs no queries"},
                  {0},
              }};

static void run(Session *session)
{
    if (!session_open_sink(session, session_add_output(session, "output")) ||
        !session_load_model(session, session->arguments.operands))
        return;
    session_check(session,
                  o2r_write_shapes(session->context, session->sink, session->model, &session->options));
    if (session_finish_sink(session))
        session_summarise(session, "%" PRIu64 " triples", o2r_sink_count(session->sink));
}

const Command command_shapes = {
    .name = "shapes",
    .operands = "SCHEMA...",
    .summary = "Write the model of the schemas as SHACL.",
    .details =
        "SCHEMA is a file or a folder; several are merged.\nThe shapes fit the data that convert makes "
        "with the same options, and need no ontology.",
    .minimum_operands = 1,
    .groups = {&output_flags, &modelling_flags, &shape_flags},
    .run = run,
};
