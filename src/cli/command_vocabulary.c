/* The command "vocabulary" writes the program's own terms as OWL. */
#include "cli/commands.h"

static void run(Session *session)
{
    if (session->arguments.operands.count)
        session_fail(session, O2R_BAD_ARGUMENT, "vocabulary reads no files");
    if (session_open_sink(session, session_add_output(session, "output")) &&
        session_check(session, o2r_write_vocabulary(session->context, session->sink)))
        session_finish_sink(session);
}

const Command command_vocabulary = {
    .name = "vocabulary",
    .operands = "",
    .summary = "Write this program's own terms (o2r:) as OWL.",
    .groups = {&output_flags},
    .run = run,
};
