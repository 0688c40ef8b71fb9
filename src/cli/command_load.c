/* The command "load" converts data and puts it into a triple store: a server, a file or a Redland storage. */
#include "cli/commands.h"

#include <math.h>

enum {
    GRAPHS_SHOWN = 3,
    MAX_BATCH_SIZE = 1000000000
};

static const FlagGroup store_flags = {
    "Store", (const Flag[]){
                 {"store", 0, "STORE", "a file, the URL of a Graph Store endpoint, or redland:STORAGE:NAME"},
                 {"graph", 0, "IRI", "the named graph; default: each data set's base IRI"},
                 {"replace", 0, NULL, "replace the graph once all has arrived, instead of adding to it"},
                 {"with-ontology", 0, NULL, "also load the schema's ontology, into a graph of its own"},
                 {"storage-options", 0, "TEXT", "for a Redland storage, such as \"dir='data'\""},
                 {0},
             }};

static const FlagGroup server_flags = {
    "Store at a URL",
    (const Flag[]){
        {"store-kind", 0, "KIND",
         "virtuoso, fuseki, oxigraph, rdf4j, graphdb, blazegraph, qlever or other; default: by URL"},
        {"endpoint", 0, "URL", "its SPARQL query endpoint; default: by the kind"},
        {"update-endpoint", 0, "URL", "its SPARQL Update endpoint; default: by the kind"},
        {"update", 0, NULL, "upload by SPARQL Update"},
        {"batch-size", 0, "BYTES", "of one request; default 4000000"},
        {"no-check", 0, NULL, "do not ask the store what arrived"},
        {0},
    }};

static bool open_store(Session *session)
{
    const Arguments *arguments = &session->arguments;
    o2r_load_options options = O2R_LOAD_OPTIONS_INIT;
    options.store_url = flag_value(arguments, "store");
    options.store_kind = flag_value(arguments, "store-kind");
    options.query_url = flag_value(arguments, "endpoint");
    options.update_url = flag_value(arguments, "update-endpoint");
    options.graph = flag_value(arguments, "graph");
    options.source_crs = session->options.source_crs;
    options.storage_options = flag_value(arguments, "storage-options");
    options.replace = flag_value(arguments, "replace");
    options.use_update = flag_value(arguments, "update");
    options.skip_check = flag_value(arguments, "no-check");
    options.batch_size = (size_t)fmin(session_number(session, "batch-size", 1, 0), MAX_BATCH_SIZE);
    options.attempts = session_attempts(session);
    options.time_limit = session_number(session, "timeout", 0.001, 0);
    if (!options.store_url)
        session_fail(session, O2R_BAD_ARGUMENT, "name the store with --store URL, or with --store FILE");
    else if (same_file_is_among(options.store_url, arguments->operands))
        session_fail(session, O2R_BAD_ARGUMENT, "the store %s is also an input", options.store_url);
    return session_ok(session) &&
           session_check(session, o2r_sink_new_store(&session->sink, session->context, &options));
}

static void write_ontology(Session *session)
{
    const o2r_model *model = session->target_model ? session->target_model : session->model;
    if (model)
        session_check(session, o2r_write_ontology(session->context, session->sink, model, &session->options));
    else
        session_fail(session, O2R_BAD_ARGUMENT, "--with-ontology needs a schema; name one with -s");
}

static void summarise(Session *session)
{
    char graphs[GRAPHS_SHOWN * 256] = "";
    size_t count = 0, length = 0;
    for (; o2r_sink_store_graph(session->sink, count); count++)
        if (count < GRAPHS_SHOWN)
            length += (size_t)snprintf(graphs + length, sizeof graphs - length, "%s <%.200s>",
                                       count ? "," : " into", o2r_sink_store_graph(session->sink, count));
    if (count > GRAPHS_SHOWN)
        snprintf(graphs + length, sizeof graphs - length, " and %zu more", count - GRAPHS_SHOWN);
    session_note_default_base(session);
    session_summarise_data(session, o2r_sink_count(session->sink), graphs);
}

static void run(Session *session)
{
    const Words inputs = session->arguments.operands;
    const bool with_ontology = flag_value(&session->arguments, "with-ontology");
    if (with_ontology)
        o2r_context_skip_schema_checksums(session->context, false);
    if (open_store(session) && session_load_model_for(session, inputs) && with_ontology)
        write_ontology(session);
    if (session_ok(session))
        session_check(session, o2r_convert(session->context, session->sink, session->model, &session->options,
                                           inputs.items, inputs.count));
    if (session_finish_sink(session))
        summarise(session);
}

const Command command_load = {
    .name = "load",
    .operands = "FILE... --store STORE",
    .summary = "Convert into the embedded store, or upload to a triple store.",
    .details =
        "FILE is RDF, or anything that convert reads. A STORE that is a path, such as roads.o2r, needs no\n"
        "server; query, serve, link and convert read it. Credentials for a URL come from OKSTRA2RDF_USER\n"
        "and OKSTRA2RDF_PASSWORD, from OKSTRA2RDF_TOKEN, or from ~/.netrc.",
    .minimum_operands = 1,
    .groups = {&store_flags, &server_flags, &schema_flags, &service_flags, &data_flags, &describe_flags,
               &modelling_flags},
    .run = run,
};
