#include "cli/session.h"

#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    MAX_JOBS = 256
};

const FlagGroup output_flags = {
    "Output",
    (const Flag[]){
        {"output", 'o', "PATH", "write here, not to standard output; .gz compresses"},
        {"format", 'f', "FORMAT", "turtle, ntriples, nquads, trig, rdfxml or jsonld; default: by extension"},
        {"graph", 0, "IRI", "write into this named graph (nquads, trig, jsonld)"},
        {0},
    }};

const FlagGroup schema_flags = {
    "Schema",
    (const Flag[]){
        {"schema", 's', "SCHEMA", "a schema file, folder, zip or catalogue entry; several are merged"},
        {"no-catalogue", 0, NULL, "without -s, do not look for a schema in the catalogue"},
        {0},
    }};

const FlagGroup modelling_flags = {
    "Modelling (the first value is the default; use the same for ontology, shapes and data)",
    (const Flag[]){
        {"preset", 0, "NAME", "okstraowl-2017: the published ontology's choices"},
        {"types", 0, "HOW", "plain, boxed"},
        {"names", 0, "HOW", "natural, uuid"},
        {"properties", 0, "HOW", "scoped, global"},
        {"keys", 0, "HOW", "individuals, classes, strings"},
        {"lists", 0, "HOW", "rdf, owl, index, none"},
        {"cardinality", 0, "HOW", "inline, separate, none"},
        {"modules", 0, "HOW", "single, packages"},
        {"geometry", 0, "HOW", "wkt, gml, both, nodes"},
        {"namespace", 0, "IRI", "the namespace of the model's terms"},
        {"separator", 0, "TEXT", "between a property and its class; default ___"},
        {"profile", 0, "FILE", "an OKSTRA profile, which cuts the model down and tightens it"},
        {"profile-name", 0, "NAME",
         "which of the file's profiles; default: the one for the schema's version"},
        {0},
    }};

const FlagGroup data_flags = {
    "Data",
    (const Flag[]){
        {"base", 0, "IRI", "of the objects; default http://example.org/<file name>/"},
        {"shared-ids", 0, NULL, "the inputs are one data set"},
        {"basket-graphs", 0, NULL, "a named graph for each INTERLIS basket"},
        {"line-attributes", 0, NULL, "keep those of INTERLIS 2.3 boundaries, as parts of their surface"},
        {"crs", 0, "CRS", "native (default), CRS84 or EPSG:n; repeat for several"},
        {"source-crs", 0, "CRS", "for geometries whose CRS is missing or unknown"},
        {"dimension", 0, "N", "2 drops heights; default 3"},
        {"tolerance", 0, "METRES", "of linearised curves; default 0.001"},
        {"jobs", 'j', "N", "convert N inputs at once; 1 also keeps the XML parser on the same thread"},
        {"target-schema", 0, "SCHEMA", "write OKSTRA data in the vocabulary of this newer version"},
        {"derive-geometry", 0, NULL, "give WKT to axes, and to objects that have only stations"},
        {0},
    }};

/* A signal handler can be told nothing. */
static o2r_context *volatile running_context;
static volatile sig_atomic_t caught_signal;

static void on_signal(int number)
{
    caught_signal = number;
    if (running_context)
        o2r_context_cancel(running_context);
}

static void handle_signals(void)
{
    static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP};
    /* Without SA_RESTART a read that waits is interrupted too. A second signal ends the process at once. */
    const struct sigaction action = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    for (size_t i = 0; i < sizeof interrupts / sizeof interrupts[0]; i++) {
        struct sigaction inherited;
        if (sigaction(interrupts[i], NULL, &inherited) == 0 && inherited.sa_handler != SIG_IGN)
            sigaction(interrupts[i], &action, NULL);
    }
    /* These become failed writes, which are reported. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void clear_progress(Session *session)
{
    if (session->progress_shown)
        fputs("\r\033[K", stderr);
    session->progress_shown = false;
}

static void on_progress(void *user, const char *file, uint64_t bytes_read, uint64_t size)
{
    Session *session = user;
    const double time = now();
    if (time - session->progress_time < 0.25)
        return;
    session->progress_time = time;
    session->progress_shown = true;
    const char *slash = strrchr(file, '/');
    fprintf(stderr, "\r%.50s: %" PRIu64 " MB", slash ? slash + 1 : file, bytes_read / 1000000);
    if (size)
        fprintf(stderr, ", %" PRIu64 "%%", bytes_read * 100 / size);
    fputs("\033[K", stderr);
}

static void on_diagnostic(void *user, const o2r_diagnostic *diagnostic)
{
    static const char *const severities[] = {
        [O2R_NOTE] = "note", [O2R_WARNING] = "warning", [O2R_ERROR] = "error"};
    char line[24] = "";
    clear_progress(user);
    if (diagnostic->file && diagnostic->line)
        snprintf(line, sizeof line, ":%" PRIu64, diagnostic->line);
    fprintf(stderr, "%s%s: %s: %s\n", diagnostic->file ? diagnostic->file : "okstra2rdf", line,
            severities[diagnostic->severity], diagnostic->message);
}

bool session_check(Session *session, o2r_status status)
{
    if (session_ok(session))
        session->status = status;
    return session_ok(session);
}

bool session_fail(Session *session, o2r_status status, const char *format, ...)
{
    if (!session_ok(session))
        return false;
    session->status = status;
    clear_progress(session);
    va_list arguments;
    va_start(arguments, format);
    fputs("okstra2rdf: error: ", stderr);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    return false;
}

double session_number(Session *session, const char *flag, double minimum, double fallback)
{
    const char *text = flag_value(&session->arguments, flag);
    char *end = NULL;
    const double number = text ? strtod(text, &end) : fallback;
    if (!text || (end != text && !*end && isfinite(number) && number >= minimum))
        return number;
    session_fail(session, O2R_BAD_ARGUMENT, "--%s needs a number from %g up, not \"%s\"", flag, minimum,
                 text);
    return fallback;
}

static void read_options(Session *session)
{
    /* The preset comes first, so that single flags override it. */
    static const char *const choices[] = {"preset", "types",       "names",   "properties", "keys",
                                          "lists",  "cardinality", "modules", "geometry"};
    const Arguments *arguments = &session->arguments;
    o2r_options *options = &session->options;
    *options = (o2r_options)O2R_OPTIONS_INIT;
    for (size_t i = 0; i < sizeof choices / sizeof choices[0] && session_ok(session); i++)
        if (flag_value(arguments, choices[i]))
            session_check(session, o2r_options_choose(options, session->context, choices[i],
                                                      flag_value(arguments, choices[i])));
    options->namespace_iri = flag_value(arguments, "namespace");
    options->separator = flag_value(arguments, "separator");
    options->base = flag_value(arguments, "base");
    options->shared_ids = flag_value(arguments, "shared-ids");
    options->basket_graphs = flag_value(arguments, "basket-graphs");
    options->line_attributes = flag_value(arguments, "line-attributes");
    options->crs = flag_values(arguments, "crs").items;
    options->crs_count = flag_values(arguments, "crs").count;
    options->derive_geometry = flag_value(arguments, "derive-geometry");
    options->source_crs = flag_value(arguments, "source-crs");
    options->tolerance = session_number(session, "tolerance", 1e-9, 0);
    const char *dimension = flag_value(arguments, "dimension");
    options->drop_z = dimension && strcmp(dimension, "2") == 0;
    if (dimension && !options->drop_z && strcmp(dimension, "3") != 0)
        session_fail(session, O2R_BAD_ARGUMENT, "--dimension is 2 or 3, not \"%s\"", dimension);
}

void session_begin(Session *session)
{
    session->context = running_context = o2r_context_new();
    session->quiet = flag_value(&session->arguments, "quiet");
    session->start_time = session->progress_time = now();
    o2r_context_on_diagnostic(session->context, on_diagnostic, session);
    if (!session->quiet && isatty(STDERR_FILENO))
        o2r_context_on_progress(session->context, on_progress, session);
    o2r_context_set_strict(session->context, flag_value(&session->arguments, "strict"));
    o2r_context_set_jobs(session->context, (unsigned)fmin(session_number(session, "jobs", 1, 0), MAX_JOBS));
    handle_signals();
    read_options(session);
}

int session_end(Session *session)
{
    clear_progress(session);
    o2r_sink_free(session->sink);
    o2r_model_free(session->model);
    o2r_model_free(session->target_model);
    running_context = NULL;
    o2r_context_free(session->context);
    /* So that a shell's loop stops too. */
    if (caught_signal && !session_ok(session))
        raise(caught_signal);
    return session_ok(session)                   ? EXIT_SUCCESS
           : session->status == O2R_BAD_ARGUMENT ? EXIT_USAGE
                                                 : EXIT_FAILURE;
}

static bool is_entry_name(const char *path)
{
    return !strchr(path, '/') && strcmp(path, "-") != 0 && access(path, F_OK) != 0;
}

/* A path that names no file may name an entry of the catalogue. */
static void load_sources(Session *session, o2r_catalogue **catalogue, Words sources, Words data)
{
    const char **paths = calloc(sources.count + 1, sizeof *paths);
    if (!paths)
        session_fail(session, O2R_IO_ERROR, "out of memory");
    for (size_t i = 0; paths && i < sources.count && session_ok(session); i++) {
        const bool named = is_entry_name(sources.items[i]);
        if (named && !*catalogue)
            session_check(session, o2r_catalogue_open(catalogue, session->context, NULL));
        const o2r_catalogue_entry *entry =
            named && *catalogue ? o2r_catalogue_find(*catalogue, sources.items[i]) : NULL;
        paths[i] = entry ? entry->path : sources.items[i];
    }
    if (session_ok(session))
        session_check(session, o2r_model_load_for(&session->model, session->context, paths, sources.count,
                                                  data.items, data.count));
    free(paths);
}

static void apply_profile(Session *session)
{
    const Words paths = flag_values(&session->arguments, "profile");
    const char *name = flag_value(&session->arguments, "profile-name");
    if (name && paths.count == 0)
        session_fail(session, O2R_BAD_ARGUMENT, "--profile-name needs --profile");
    for (size_t i = 0; i < paths.count && session_ok(session); i++)
        session_check(session,
                      o2r_model_apply_profile(session->model, session->context, paths.items[i], name));
}

static bool load_model(Session *session, Words sources, Words data)
{
    o2r_catalogue *catalogue = NULL;
    const Words targets = flag_values(&session->arguments, "target-schema");
    if (session_ok(session) && targets.count) {
        load_sources(session, &catalogue, targets, (Words){NULL, 0});
        session->options.target_model = session->target_model = session->model;
        session->model = NULL;
    }
    if (session_ok(session))
        load_sources(session, &catalogue, sources, data);
    if (session_ok(session) && !session->model && data.count &&
        !flag_value(&session->arguments, "no-catalogue") &&
        session_check(session, o2r_catalogue_open(&catalogue, session->context, NULL)))
        session_check(session, o2r_catalogue_load_for(&session->model, catalogue, data.items, data.count));
    o2r_catalogue_free(catalogue);
    apply_profile(session);
    return session_ok(session);
}

bool session_load_model(Session *session, Words sources)
{
    return load_model(session, sources, (Words){NULL, 0});
}

bool session_load_model_for(Session *session, Words data)
{
    return load_model(session, flag_values(&session->arguments, "schema"), data);
}

static bool is_among(const char *path, Words others)
{
    struct stat file, other;
    if (stat(path, &file) != 0 || !S_ISREG(file.st_mode))
        return false;
    for (size_t i = 0; i < others.count; i++)
        if (stat(others.items[i], &other) == 0 && other.st_dev == file.st_dev && other.st_ino == file.st_ino)
            return true;
    return false;
}

const char *session_output_path(Session *session, const char *flag)
{
    const char *path = flag_value(&session->arguments, flag);
    if (!path || strcmp(path, "-") == 0)
        return NULL;
    if (is_among(path, session->arguments.operands) ||
        is_among(path, flag_values(&session->arguments, "schema")) ||
        is_among(path, flag_values(&session->arguments, "target-schema")) ||
        is_among(path, flag_values(&session->arguments, "mapping")) ||
        is_among(path, flag_values(&session->arguments, "profile")))
        session_fail(session, O2R_BAD_ARGUMENT, "the output %s is also an input", path);
    return path;
}

o2r_format session_format(Session *session, const char *path)
{
    const char *name = flag_value(&session->arguments, "format");
    o2r_format format = o2r_format_from_path(path);
    if (name && !o2r_format_from_name(&format, name))
        session_fail(session, O2R_BAD_ARGUMENT,
                     "unknown format \"%s\"; choose from: turtle, ntriples, nquads, trig, rdfxml, jsonld",
                     name);
    return format;
}

bool session_open_sink(Session *session)
{
    const char *path = session_output_path(session, "output");
    const o2r_format format = session_format(session, path);
    return session_ok(session) &&
           session_check(session, o2r_sink_new_writer(&session->sink, session->context, path, format,
                                                      flag_value(&session->arguments, "graph")));
}

bool session_finish_sink(Session *session)
{
    return session_ok(session) && session_check(session, o2r_sink_finish(session->sink));
}

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

void session_summarise(Session *session, const char *format, ...)
{
    if (session->quiet || !session_ok(session))
        return;
    clear_progress(session);
    va_list arguments;
    va_start(arguments, format);
    fputs("okstra2rdf: ", stderr);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    const uint64_t warnings = o2r_context_warning_count(session->context);
    if (warnings)
        fprintf(stderr, ", %" PRIu64 " warning%s", warnings, plural(warnings));
    fprintf(stderr, " in %.2f s\n", now() - session->start_time);
}
