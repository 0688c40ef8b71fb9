/* The command "serve" runs the web server until it is interrupted. */
#include "cli/commands.h"
#include "cli/dataset.h"

static const FlagGroup server_flags = {
    "Server", (const Flag[]){
                  {"port", 'p', "N", "default 8080; 0 takes any free one"},
                  {"host", 0, "ADDRESS", "listen here; default 127.0.0.1, which only this machine reaches"},
                  {"public-name", 0, "HOST", "answer to this name too, behind a proxy"},
                  {"time-limit", 0, "SECONDS", "of a request; default 30"},
                  INFER_FLAG,
                  DEFAULT_GRAPH_FLAG,
                  {0},
              }};

static void run(Session *session)
{
    o2r_server_options options = O2R_SERVER_OPTIONS_INIT;
    const double port = session_number(session, "port", 0, 8080);
    if (port > UINT16_MAX || port != (uint16_t)port)
        session_fail(session, O2R_BAD_ARGUMENT, "--port needs a whole number up to %d", UINT16_MAX);
    else
        options.port = (uint16_t)port;
    options.host = flag_value(&session->arguments, "host");
    options.public_name = flag_value(&session->arguments, "public-name");
    options.time_limit = session_number(session, "time-limit", 0.001, 0);
    options.infer = flag_value(&session->arguments, "infer");
    options.default_graph = session_default_graph(session);
    o2r_dataset *dataset = session_open_dataset(session, session->arguments.operands, true);
    o2r_server *server = NULL;
    if (dataset && session_check(session, o2r_server_new(&server, dataset, &options))) {
        session_summarise(session, "ready to serve until Ctrl+C");
        puts(o2r_server_url(server));
        fflush(stdout);
        session_check(session, o2r_server_run(server));
    }
    o2r_server_free(server);
    o2r_dataset_free(dataset);
}

const Command command_serve = {
    .name = "serve",
    .operands = "(FILE... | --endpoint URL)",
    .summary = "Publish data for browsers and programs, with a SPARQL endpoint.",
    .details = "FILE is RDF, a store's file, or anything that convert reads. The server only reads. Its "
               "address goes\n"
               "to standard output. --memory-limit also holds for each request, where the default is 2000.",
    .groups = {&server_flags, &endpoint_flags, &schema_flags, &service_flags, &data_flags, &modelling_flags},
    .run = run,
};
