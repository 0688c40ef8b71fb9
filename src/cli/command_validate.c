/* The command "validate" checks instance data against its model, and fails if there is a finding. */
#include "cli/commands.h"

#include <inttypes.h>

static const FlagGroup validate_flags = {
    "Checking", (const Flag[]){
                    {"output", 'o', "PATH", "write the findings here, not to standard output"},
                    FORCE_FLAG,
                    {"profile", 0, "FILE", "check against this OKSTRA profile too"},
                    {"profile-name", 0, "NAME", "which of the file's profiles"},
                    {"shared-ids", 0, NULL, "the inputs are one data set"},
                    {"source-crs", 0, "CRS", "for geometries whose CRS is missing or unknown"},
                    {"tolerance", 0, "METRES", "of linearised curves; default 0.001"},
                    {0},
                }};

static void run(Session *session)
{
    const Words inputs = session->arguments.operands;
    const char *path = session_add_output(session, "output");
    uint64_t findings = 0;
    if (!session_load_model_for(session, inputs) ||
        !session_check(session, o2r_write_findings(&findings, session->context, path, session->model,
                                                   &session->options, inputs.items, inputs.count)))
        return;
    const uint64_t objects = o2r_context_object_count(session->context);
    session_summarise(session, "%s: %" PRIu64 " object%s, %" PRIu64 " finding%s",
                      findings ? "invalid" : "valid", objects, plural(objects), findings, plural(findings));
    session_check(session, findings ? O2R_BAD_INPUT : O2R_OK);
}

const Command command_validate = {
    .name = "validate",
    .operands = "DATA...",
    .summary = "Check instance data against its model.",
    .details = "DATA is anything that convert reads. Each finding is a line with file, line and object.\n"
               "The exit status is 1 if there is any.",
    .minimum_operands = 1,
    .groups = {&schema_flags, &validate_flags},
    .run = run,
};
