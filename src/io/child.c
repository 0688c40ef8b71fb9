/* Forks a process for a job, limits its time and memory, and reads its messages and output from a pipe. */
#include "io/child.h"

#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    POLL_MILLISECONDS = 200,
    MAX_STARTS = 50, /* of one job whose children get stuck */
    PIPE_DESCRIPTOR = 3,
    READ_SIZE = 64 * 1024
};

/* The child sends one of these before each diagnostic, and a last one before its output. */
typedef struct PartHeader {
    uint64_t is_last, severity, status, line, file_size, size;
} PartHeader;

static void send_part(PartHeader header, Text file, Text content)
{
    header.file_size = file.length;
    header.size = content.length;
    if (!write_fully(PIPE_DESCRIPTOR, KEY_OF(header)) || !write_fully(PIPE_DESCRIPTOR, file) ||
        !write_fully(PIPE_DESCRIPTOR, content))
        _exit(EXIT_FAILURE);
}

static void send_diagnostic(void *user, const o2r_diagnostic *diagnostic)
{
    const Context *context = user;
    send_part(
        (PartHeader){.severity = diagnostic->severity, .status = context->status, .line = diagnostic->line},
        text_of(diagnostic->file), text_of(diagnostic->message));
}

static void limit_memory(size_t extra)
{
    char pages[32] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    if (file && fgets(pages, sizeof pages, file)) {
        const rlim_t size = (rlim_t)strtoull(pages, NULL, 10) * (rlim_t)getpagesize() + extra;
        setrlimit(RLIMIT_AS, &(struct rlimit){size, size});
    }
    if (file)
        fclose(file);
}

static void become_child(int descriptor, ChildLimits limits)
{
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGALRM};
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    for (size_t i = 0; i < sizeof signals / sizeof signals[0]; i++)
        signal(signals[i], signals[i] == SIGALRM ? SIG_DFL : SIG_IGN);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    /* A connection that the server closes must not stay open here. */
    dup2(descriptor, PIPE_DESCRIPTOR);
    closefrom(PIPE_DESCRIPTOR + 1);
    if (limits.memory)
        limit_memory(limits.memory);
    const double seconds = limits.seconds < 1e8 ? limits.seconds : 1e8;
    const struct timeval time = {(time_t)seconds, (suseconds_t)(seconds * 1e6) % 1000000};
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = time}, NULL);
}

bool child_start(Child *child, Context *context, ChildJob *job, void *user, ChildLimits limits)
{
    int ends[2];
    *child = (Child){0};
    if (pipe2(ends, O_CLOEXEC) != 0)
        return false;
    fflush(NULL);
    const pid_t process = fork();
    if (process == 0) {
        Buffer out = {0};
        become_child(ends[1], limits);
        o2r_context_on_diagnostic(context, send_diagnostic, context);
        o2r_context_on_progress(context, NULL, NULL);
        job(&out, user);
        send_part((PartHeader){.is_last = true}, NO_TEXT, buffer_text(&out));
        _exit(EXIT_SUCCESS);
    }
    close(ends[1]);
    if (process < 0)
        close(ends[0]);
    else
        *child = (Child){process, ends[0], {0}};
    return process > 0;
}

bool child_read(Child *child)
{
    const ssize_t size = read(child->descriptor, buffer_reserve(&child->received, READ_SIZE), READ_SIZE);
    child->received.length += size > 0 ? (size_t)size : 0;
    return size > 0 || (size < 0 && errno == EINTR);
}

static int reap(Child *child)
{
    int status = 0;
    while (waitpid(child->process, &status, 0) < 0 && errno == EINTR)
        continue;
    close(child->descriptor);
    child->process = 0;
    return status;
}

static void hand_on(Context *context, const PartHeader *header, Text rest)
{
    Arena arena = {0};
    const Place place = {header->file_size ? arena_text(&arena, (Text){rest.data, header->file_size}).data
                                           : NULL,
                         header->line};
    const char *message = arena_text(&arena, (Text){rest.data + header->file_size, header->size}).data;
    if (header->severity == O2R_WARNING)
        context->warning_count++;
    if (header->severity == O2R_ERROR)
        report_error(context, header->status ? (o2r_status)header->status : O2R_BAD_INPUT, place, "%s",
                     message);
    else
        report(context, (o2r_severity)header->severity, place, "%s", message);
    arena_free(&arena);
}

ChildEnd child_finish(Text *out, Child *child, Context *context)
{
    const int status = reap(child);
    Text rest = buffer_text(&child->received);
    for (PartHeader header; rest.length >= sizeof header;
         rest = text_from(rest, header.file_size + header.size)) {
        memcpy(&header, rest.data, sizeof header);
        rest = text_from(rest, sizeof header);
        if (header.file_size + header.size > rest.length)
            break;
        if (header.is_last) {
            *out = rest;
            return CHILD_DONE;
        }
        if (context)
            hand_on(context, &header, rest);
    }
    return WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM ? CHILD_TIMED_OUT : CHILD_DIED;
}

void child_free(Child *child)
{
    if (child->process > 0) {
        kill(child->process, SIGKILL);
        reap(child);
    }
    buffer_free(&child->received);
}

/* If the process is asleep, how often it has gone to sleep so far. Otherwise -1: it runs, waits for a
 * processor or a disk, or is stopped. */
static long long sleep_number(pid_t process)
{
    static const char counter[] = "voluntary_ctxt_switches:";
    char line[128];
    snprintf(line, sizeof line, "/proc/%d/status", (int)process);
    FILE *file = fopen(line, "re");
    if (!file)
        return -1;
    bool asleep = false;
    long long number = -1;
    while (fgets(line, sizeof line, file)) {
        if (text_starts_with(text_of(line), "State:\tS"))
            asleep = true;
        else if (asleep && text_starts_with(text_of(line), counter))
            number = strtoll(line + strlen(counter), NULL, 10);
    }
    fclose(file);
    return number;
}

/* Reads until the child ends or the context fails. Returns false instead if the child is stuck.
 *
 * A child inherits every lock that another thread held during the fork, such as PROJ's or that of the C
 * library's locales, and nobody is left to release it. Jobs only compute, so a child that sleeps through a
 * whole interval with nothing in its pipe is waiting for such a lock. */
static bool read_unless_stuck(Child *child, Context *context)
{
    long long sleep_before = -1;
    while (!context_failed(context)) {
        const int ready = poll(&(struct pollfd){child->descriptor, POLLIN, 0}, 1, POLL_MILLISECONDS);
        if (ready > 0 && !child_read(child))
            break;
        if (ready != 0)
            continue;
        const long long sleep_now = sleep_number(child->process);
        if (sleep_now >= 0 && sleep_now == sleep_before)
            return false;
        sleep_before = sleep_now;
    }
    return true;
}

bool child_run(Text *out, Child *child, Context *context, ChildJob *job, void *user)
{
    for (unsigned starts = 1;; starts++) {
        if (!child_start(child, context, job, user, (ChildLimits){.memory = context->memory_limit}))
            return report_errno(context, NULL, "start a process");
        if (read_unless_stuck(child, context))
            break;
        /* Nothing of the job has reached the context yet, so it can start again. */
        child_free(child);
        if (starts == MAX_STARTS)
            return report_error(context, O2R_IO_ERROR, NOWHERE,
                                "cannot run the query: another thread keeps a lock that it needs");
    }
    if (context_failed(context))
        return false;
    if (child_finish(out, child, context) != CHILD_DONE)
        report_error(
            context, O2R_BAD_INPUT, NOWHERE,
            "the built-in engine crashed, or ran out of memory; simplify the query, or use --endpoint");
    return !context_failed(context);
}
