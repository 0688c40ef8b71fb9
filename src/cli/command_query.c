/* The command "query" answers a SPARQL query, and lists and shows the ready ones. */
#include "cli/commands.h"
#include "cli/dataset.h"

#include <inttypes.h>
#include <string.h>

static const FlagGroup query_flags = {
    "Query",
    (const Flag[]){
        {"list", 0, NULL, "list the ready queries"},
        {"show", 0, "NAME", "print a ready query, to adapt it"},
        {"with-ontology", 0, NULL, "add the schema's classes, properties and key values to the files"},
        INFER_FLAG,
        DEFAULT_GRAPH_FLAG,
        {"time-limit", 0, "SECONDS", "fail if answering takes longer; reading the files does not count"},
        {"explain", 0, NULL, "print the plan, or the query that an endpoint would get, and do not run it"},
        {0},
    }};

static const FlagGroup answer_flags = {
    "Output",
    (const Flag[]){
        {"output", 'o', "PATH", "write here, not to standard output; .gz compresses"},
        {"format", 'f', "FORMAT", "table, csv, tsv, json, xml, geojson, or an RDF format for a graph"},
        {"exact", 0, NULL, "in csv and tsv, do not mark text that looks like a formula"},
        FORCE_FLAG,
        {0},
    }};

static void list_query(void *user, const o2r_ready_query *query)
{
    (void)user;
    printf("%-28s %s (%s)\n", query->name, query->title, query->runs);
}

/* Clears the wanted name once it is found. */
static void show_query(void *user, const o2r_ready_query *query)
{
    const char **wanted = user;
    if (*wanted && strcmp(*wanted, query->name) == 0) {
        fputs(query->engine_text, stdout);
        *wanted = NULL;
    }
}

static void answer(Session *session, const char *name, Words files)
{
    const Arguments *arguments = &session->arguments;
    o2r_answer_options options = O2R_ANSWER_OPTIONS_INIT;
    options.path = session_add_output(session, "output");
    options.format = flag_value(arguments, "format");
    options.exact = flag_value(arguments, "exact");
    options.time_limit = session_number(session, "time-limit", 0.001, 0);
    options.infer = flag_value(arguments, "infer");
    options.allow_services = true;
    options.explain = flag_value(arguments, "explain");
    options.default_graph = session_default_graph(session);
    for (size_t i = 0; i < files.count; i++)
        if (strcmp(name, "-") == 0 && strcmp(files.items[i], "-") == 0)
            session_fail(session, O2R_BAD_ARGUMENT,
                         "standard input can give the query or the data, not both");
    o2r_query *query = NULL;
    if (session_ok(session) && session_check(session, o2r_query_read(&query, session->context, name)) &&
        files.count)
        session_check(session, o2r_query_check_for_files(query));
    o2r_dataset *dataset =
        session_open_dataset(session, files, options.infer || flag_value(arguments, "with-ontology"));
    uint64_t count = 0;
    if (dataset && flag_value(arguments, "with-ontology") && !session->model)
        session_fail(session, O2R_BAD_ARGUMENT, "--with-ontology needs files and their schema (-s)");
    else if (dataset && session_check(session, o2r_query_write(&count, query, dataset, &options)) &&
             !options.explain)
        session_summarise(session, "%" PRIu64 " result%s", count, plural(count));
    o2r_dataset_free(dataset);
    o2r_query_free(query);
}

static void run(Session *session)
{
    const Words words = session->arguments.operands;
    const char *wanted = flag_value(&session->arguments, "show");
    if (wanted)
        o2r_ready_queries(show_query, &wanted);
    else if (flag_value(&session->arguments, "list"))
        o2r_ready_queries(list_query, NULL);
    else if (words.count)
        answer(session, words.items[0], (Words){words.items + 1, words.count - 1});
    else
        session_fail(session, O2R_BAD_ARGUMENT, "query needs %s", session->arguments.command->operands);
    if (wanted)
        session_fail(session, O2R_BAD_ARGUMENT, "there is no ready query \"%s\"; --list shows them", wanted);
}

const Command command_query = {
    .name = "query",
    .operands = "QUERY (FILE... | --endpoint URL)",
    .summary = "Answer a SPARQL query over files or a store, or against an endpoint.",
    .details =
        "QUERY is a file, \"-\" for standard input, the query itself, or the name of a ready query. FILE is\n"
        "RDF, a store's file, or anything that convert reads. Each is a named graph. The usual prefixes are\n"
        "declared. So are ok:, which fits OKSTRA data of any version and schema, and the data's own okstra:. "
        "With a schema, --infer also adds its ontology.",
    .groups = {&query_flags, &endpoint_flags, &schema_flags, &service_flags, &answer_flags, &data_flags,
               &modelling_flags},
    .run = run,
};
