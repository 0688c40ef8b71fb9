/* The command "validate" checks instance data against its model, and fails if there is a finding. */
#include "cli/commands.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static const FlagGroup validate_flags = {
    "Checking", (const Flag[]){
                    {"output", 'o', "PATH", "write the findings here, not to standard output"},
                    FORCE_FLAG,
                    {"profile", 0, "FILE", "check against this OKSTRA profile too"},
                    {"profile-name", 0, "NAME", "which of the file's profiles"},
                    XMI_PARTS_FLAG,
                    {"shared-ids", 0, NULL, "the inputs are one data set"},
                    {"source-crs", 0, "CRS", "for geometries whose CRS is missing or unknown"},
                    AXIS_ORDER_FLAG,
                    {"tolerance", 0, "METRES", "of linearised curves; default 0.001"},
                    {0},
                }};

/* The kinds of rule that could not be checked, each once. */
typedef struct Unchecked {
    char kinds[1024];
} Unchecked;

static void note_omission(void *user, const o2r_omission *omission)
{
    Unchecked *unchecked = user;
    const size_t length = strlen(unchecked->kinds);
    char item[100];
    snprintf(item, sizeof item, " %s,", omission->kind);
    for (const char *found = strstr(unchecked->kinds, item); found; found = strstr(found + 1, item))
        if (found == unchecked->kinds || found[-1] == ',')
            return;
    snprintf(unchecked->kinds + length, sizeof unchecked->kinds - length, "%s", item);
}

static void summarise(Session *session, uint64_t findings, const Unchecked *unchecked)
{
    const uint64_t objects = o2r_context_object_count(session->context);
    char counts[100];
    snprintf(counts, sizeof counts, "%" PRIu64 " object%s, %" PRIu64 " finding%s", objects, plural(objects),
             findings, plural(findings));
    /* The list starts with a space and ends with a comma. */
    const int length = (int)strlen(unchecked->kinds) - 2;
    const char *kinds = unchecked->kinds + 1;
    if (length <= 0)
        session_summarise(session, "%s: %s", findings ? "invalid" : "valid", counts);
    else if (findings)
        session_summarise(session, "invalid: %s, not fully checked (%.*s)", counts, length, kinds);
    else
        session_summarise(session, "not fully checked (%.*s): %s", length, kinds, counts);
}

static void run(Session *session)
{
    const Words inputs = session->arguments.operands;
    const char *path = session_add_output(session, "output");
    uint64_t findings = 0;
    Unchecked unchecked = {0};
    o2r_context_on_omission(session->context, note_omission, &unchecked);
    if (!session_load_model_for(session, inputs) ||
        !session_check(session, o2r_write_findings(&findings, session->context, path, session->model,
                                                   &session->options, inputs.items, inputs.count)))
        return;
    summarise(session, findings, &unchecked);
    session_check(session, findings ? O2R_BAD_INPUT : O2R_OK);
}

const Command command_validate = {
    .name = "validate",
    .operands = "DATA...",
    .summary = "Check instance data against its model.",
    .details = "DATA is anything that convert reads. Each finding is a line with file, line and object.\n"
               "The exit status is 1 if there is any.",
    .minimum_operands = 1,
    .groups = {&schema_flags, &service_flags, &validate_flags},
    .run = run,
};
