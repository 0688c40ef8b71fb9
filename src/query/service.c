/* This file asks another endpoint on behalf of SERVICE. The request runs in a context of its own, because a
 * failure under SILENT must not end the query. */
#include "query/service.h"

#include "base/iri.h"
#include "query/run.h"

typedef struct ServiceOutcome {
    Context *caller;
    Arena *arena;
    const char *error; /* or NULL */
} ServiceOutcome;

static void take_diagnostic(void *user, const Diagnostic *diagnostic)
{
    ServiceOutcome *outcome = user;
    if (diagnostic->severity == O2R_ERROR) {
        outcome->error = arena_string(outcome->arena, diagnostic->message);
        return;
    }
    Buffer bytes = {0};
    diagnostic_pack(&bytes, diagnostic);
    diagnostic_replay(outcome->caller, buffer_text(&bytes));
    buffer_free(&bytes);
}

/* SILENT is about the other side. Our own limits, and an interruption, still end the query. */
static void report_failure(const ServiceOutcome *outcome, o2r_status status, const char *name, bool is_silent)
{
    const Place place = {name, 0};
    if (status == O2R_CANCELLED || status == O2R_TIMED_OUT || status == O2R_OUT_OF_MEMORY)
        report_error(outcome->caller, status, NOWHERE, "%s", outcome->error);
    else if (is_silent)
        report_warning(outcome->caller, place, "SERVICE SILENT is left out: %s", outcome->error);
    else
        report_error(outcome->caller, status == O2R_IO_ERROR ? status : O2R_BAD_INPUT, place,
                     "SERVICE failed: %s", outcome->error);
}

bool service_call(void *user, Text url, Text text, bool is_silent, const RowReceiver *receiver)
{
    Context *caller = user;
    /* The standard asks the endpoint's own default graph, so there is nothing to find out about it. */
    Snapshot remote = {.view = {.is_known = true, .parameters = ""}, .is_foreign = true};
    ServiceOutcome outcome = {caller, &remote.arena, NULL};
    remote.context = context_new_child(caller, take_diagnostic, &outcome);
    remote.endpoint = arena_text(&remote.arena, url).data;
    remote.name = iri_without_secrets(&remote.arena, remote.endpoint);
    Answer answer = {0};
    Query *query = query_parse(remote.context, remote.name, text);
    if (query)
        run_at_endpoint(&answer, &remote.arena, &(QueryRun){.data = &remote, .query = query});
    const o2r_status status = context_end_call(remote.context);
    if (status == O2R_OK)
        answer_replay(&answer, caller, receiver);
    else
        report_failure(&outcome, status, remote.name, is_silent);
    o2r_query_free(query);
    o2r_context_free(remote.context);
    snapshot_free(&remote);
    return status == O2R_OK && !context_failed(caller);
}
