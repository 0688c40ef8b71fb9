/* This file begins and ends a session: it sets up the context and the signals, prints messages and
 * progress, and turns the status into an exit status. */
#include "cli/session.h"

#include <inttypes.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    MAX_JOBS = 256
};

static const double progress_interval = 0.25; /* in seconds */

/* These are global because a signal handler takes no argument of ours. */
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

void session_clear_progress(Session *session)
{
    if (session->progress_shown)
        fputs("\r\033[K", stderr);
    session->progress_shown = false;
}

static void on_progress(void *user, const char *file, uint64_t bytes_read, uint64_t size)
{
    Session *session = user;
    const double time = now();
    if (time - session->progress_time < progress_interval)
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
    session_clear_progress(user);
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
    session_clear_progress(session);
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
    o2r_context_set_memory_limit(
        session->context,
        (size_t)fmin(session_number(session, "memory-limit", 1, 0) * 1e6, (double)(SIZE_MAX / 2)));
    handle_signals();
    session_read_options(session);
    session_read_service_options(session);
}

int session_end(Session *session)
{
    session_clear_progress(session);
    o2r_sink_free(session->sink);
    o2r_model_free(session->model);
    o2r_model_free(session->target_model);
    running_context = NULL;
    o2r_context_free(session->context);
    /* The process dies of the signal that interrupted it, so that a shell's loop around it stops too. */
    if (caught_signal && !session_ok(session))
        raise(caught_signal);
    if (session_ok(session))
        return EXIT_SUCCESS;
    return session->status == O2R_BAD_ARGUMENT ? EXIT_USAGE : EXIT_FAILURE;
}

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

void session_summarise(Session *session, const char *format, ...)
{
    if (session->quiet || !session_ok(session))
        return;
    session_clear_progress(session);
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

void session_note_default_base(Session *session)
{
    const o2r_options *options = &session->options;
    /* Whoever describes the data means to publish it, and should hear of this even with --quiet. */
    if (options->base || options->root || (session->quiet && !options->describe) || !session_ok(session) ||
        o2r_context_object_count(session->context) == 0)
        return;
    on_diagnostic(session, &(o2r_diagnostic){
                               .severity = O2R_NOTE,
                               .message = "the objects' IRIs are under http://example.org/; before you "
                                          "publish them, give an address of your own with --base or --root"});
}

void session_summarise_data(Session *session, uint64_t triples, const char *ending)
{
    const uint64_t objects = o2r_context_object_count(session->context);
    if (objects)
        session_summarise(session, "%" PRIu64 " object%s, %" PRIu64 " triple%s%s", objects, plural(objects),
                          triples, plural(triples), ending);
    else
        session_summarise(session, "%" PRIu64 " triple%s%s", triples, plural(triples), ending);
}
