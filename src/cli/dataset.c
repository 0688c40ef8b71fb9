/* This file loads files into a data set, or connects one to an endpoint, as the command line says. */
#include "cli/dataset.h"

#include <string.h>

const FlagGroup endpoint_flags = {"Instead of files", (const Flag[]){
                                                          {"endpoint", 0, "URL", "ask this SPARQL endpoint"},
                                                          {0},
                                                      }};

o2r_default_graph session_default_graph(Session *session)
{
    const char *name = flag_value(&session->arguments, "default-graph");
    if (name && strcmp(name, "own") == 0)
        return O2R_DEFAULT_GRAPH_OWN;
    if (name && strcmp(name, "union") != 0)
        session_fail(session, O2R_BAD_ARGUMENT, "--default-graph is union or own, not \"%s\"", name);
    return O2R_DEFAULT_GRAPH_UNION;
}

o2r_dataset *session_open_dataset(Session *session, Words files, bool with_ontology)
{
    const char *endpoint = flag_value(&session->arguments, "endpoint");
    const bool has_schema = flag_value(&session->arguments, "schema");
    o2r_dataset *dataset = NULL;
    const bool has_local_data = files.count || (with_ontology && has_schema);
    if ((endpoint && files.count) || (!endpoint && !has_local_data))
        session_fail(session, O2R_BAD_ARGUMENT, "%s needs either files or --endpoint",
                     session->arguments.command->name);
    if (with_ontology)
        o2r_context_skip_schema_checksums(session->context, false);
    if (session_ok(session) && endpoint)
        session_check(session, o2r_dataset_connect(&dataset, session->context, endpoint, &session->options));
    else if (session_load_model_for(session, files))
        session_check(session, o2r_dataset_load(&dataset, session->context, session->model, &session->options,
                                                with_ontology, files.items, files.count));
    session_clear_progress(session);
    return dataset;
}
