/* The context: its settings, and how errors, warnings and notes reach the caller. */
#include "base/context.h"

#include "base/memory.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

enum {
    SHOWN_PER_KIND = 5
};

struct WarningKind {
    const char *format;
    const char *first_message;
    uint64_t shown;
    uint64_t counted;
};

const char *o2r_version(void)
{
    return O2R_VERSION;
}

const char *o2r_status_string(o2r_status status)
{
    static const char *const texts[] = {
        [O2R_OK] = "success",
        [O2R_BAD_INPUT] = "bad input",
        [O2R_IO_ERROR] = "a read, write or request failed",
        [O2R_BAD_ARGUMENT] = "bad argument",
        [O2R_CANCELLED] = "cancelled",
        [O2R_OUT_OF_MEMORY] = "the memory limit was reached",
        [O2R_TIMED_OUT] = "the time limit was reached",
    };
    return (size_t)status < COUNT_OF(texts) ? texts[status] : "unknown status";
}

o2r_context *o2r_context_new(void)
{
    return memory_zeroed(1, sizeof(o2r_context));
}

void o2r_context_free(o2r_context *context)
{
    if (!context)
        return;
    if (context->io)
        context->io->destroy(context->io);
    map_free(&context->shown);
    arena_free(&context->error_arena);
    arena_free(&context->arena);
    memory_free(context);
}

void o2r_context_on_diagnostic(o2r_context *context, o2r_diagnostic_handler *handler, void *user)
{
    context->on_diagnostic = handler;
    context->diagnostic_user = user;
}

void o2r_context_on_progress(o2r_context *context, o2r_progress_handler *handler, void *user)
{
    context->on_progress = handler;
    context->progress_user = user;
}

void o2r_context_set_strict(o2r_context *context, bool strict)
{
    context->strict = strict;
}

void o2r_context_set_xmi_parts(o2r_context *context, o2r_xmi_parts parts)
{
    context->xmi_parts = parts;
}

void o2r_context_set_jobs(o2r_context *context, unsigned jobs)
{
    context->jobs = jobs;
}

void o2r_context_cancel(o2r_context *context)
{
    atomic_store(&context->cancelled, true);
}

void o2r_context_resume(o2r_context *context)
{
    atomic_store(&context->cancelled, false);
    /* Freeing a sink can notice the cancellation outside any call. */
    context->status = O2R_OK;
}

void o2r_context_set_memory_limit(o2r_context *context, size_t bytes)
{
    context->memory_limit = bytes;
    context->counts_memory = false;
}

const o2r_diagnostic *o2r_context_last_error(const o2r_context *context)
{
    return context->last_error.message ? &context->last_error : NULL;
}

uint64_t o2r_context_warning_count(const o2r_context *context)
{
    return context->warning_count;
}

uint64_t o2r_context_object_count(const o2r_context *context)
{
    return context->object_count;
}

static void keep_error(Context *context, Place place, const char *message)
{
    /* The new error may quote the old one. */
    Arena old = context->error_arena;
    Arena *arena = &context->error_arena;
    *arena = (Arena){0};
    context->last_error = (o2r_diagnostic){O2R_ERROR, arena_string(arena, place.file), place.line,
                                           arena_string(arena, message)};
    arena_free(&old);
}

/* Messages quote the data, which must not break the line or steer a terminal. */
static void deliver(Context *context, const Diagnostic *diagnostic)
{
    char *message = memory_string(diagnostic->message);
    for (char *c = message; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = ' ';
    const Place place = diagnostic->place;
    if (diagnostic->severity == O2R_ERROR && !context->relay)
        keep_error(context, place, message);
    if (context->relay)
        context->relay(context->relay_user, diagnostic);
    else if (context->on_diagnostic)
        context->on_diagnostic(context->diagnostic_user,
                               &(o2r_diagnostic){diagnostic->severity, place.file, place.line, message});
    memory_free(message);
}

static WarningKind *kind_of(Context *context, const char *format)
{
    for (size_t i = 0; i < context->kinds.count; i++)
        if (context->kinds.items[i]->format == format)
            return context->kinds.items[i];
    WarningKind *kind = ARENA_NEW(&context->arena, WarningKind);
    kind->format = format;
    ARRAY_PUSH(&context->arena, context->kinds, kind);
    return kind;
}

static void take_warning(Context *context, const Diagnostic *warning)
{
    WarningKind *kind = kind_of(context, warning->kind);
    context->warning_count++;
    if (context->strict) {
        report_error(context, O2R_BAD_INPUT, warning->place, "%s", warning->message);
    } else if (context->relay) {
        deliver(context, warning);
    } else if (kind->shown < SHOWN_PER_KIND && map_add(&context->shown, text_of(warning->message))) {
        deliver(context, warning);
        if (kind->shown++ == 0)
            kind->first_message = arena_string(&context->arena, warning->message);
    } else {
        kind->counted++;
    }
}

static void report_diagnostic(Context *context, const Diagnostic *diagnostic)
{
    if ((diagnostic->kind || diagnostic->status != O2R_OK) && context_failed(context))
        return;
    if (diagnostic->status != O2R_OK)
        context->status = diagnostic->status;
    if (diagnostic->kind)
        take_warning(context, diagnostic);
    else
        deliver(context, diagnostic);
}

Context *context_new_child(Context *parent, DiagnosticRelay *relay, void *user)
{
    Context *child = o2r_context_new();
    child->parent = parent;
    child->memory_limit = parent->memory_limit;
    child->time_limit = parent->time_limit;
    child->relay = relay;
    child->relay_user = user;
    return child;
}

/* The struct is followed by its file, if it has one, and its message, each with a NUL. Its `kind` is a string
 * constant, whose address every thread can use. */
void diagnostic_pack(Buffer *bytes, const Diagnostic *diagnostic)
{
    buffer_add(bytes, diagnostic, sizeof *diagnostic);
    if (diagnostic->place.file)
        buffer_add(bytes, diagnostic->place.file, strlen(diagnostic->place.file) + 1);
    buffer_add(bytes, diagnostic->message, strlen(diagnostic->message) + 1);
}

static const char *take_string(Text *bytes)
{
    const char *string = bytes->data;
    *bytes = text_from(*bytes, strlen(string) + 1);
    return string;
}

Text diagnostic_replay(Context *context, Text bytes)
{
    Diagnostic diagnostic;
    memcpy(&diagnostic, bytes.data, sizeof diagnostic);
    bytes = text_from(bytes, sizeof diagnostic);
    if (diagnostic.place.file)
        diagnostic.place.file = take_string(&bytes);
    diagnostic.message = take_string(&bytes);
    report_diagnostic(context, &diagnostic);
    return bytes;
}

__attribute__((format(printf, 3, 0))) static void report_format(Context *context, Diagnostic diagnostic,
                                                                const char *format, va_list arguments)
{
    Buffer message = {0};
    buffer_vprintf(&message, format, arguments);
    diagnostic.message = buffer_text(&message).data;
    report_diagnostic(context, &diagnostic);
    buffer_free(&message);
}

void report(Context *context, o2r_severity severity, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_format(context, (Diagnostic){.severity = severity, .place = place}, format, arguments);
    va_end(arguments);
}

bool context_is_cancelled(const Context *context)
{
    while (context && !atomic_load_explicit(&context->cancelled, memory_order_relaxed))
        context = context->parent;
    return context != NULL;
}

static void fail(Context *context, o2r_status status, const char *message)
{
    context->status = status;
    deliver(context, &(Diagnostic){O2R_ERROR, status, NULL, NOWHERE, message});
}

/* Adds what this thread has allocated since the last check to the call's total. What the thread did before
 * the call's first check is not the call's. */
static void check_memory(Context *context)
{
    const int64_t growth = memory_take_growth();
    if (!context->counts_memory && !context->parent) {
        context->counts_memory = true;
        atomic_store(&context->memory_used, 0);
        return;
    }
    if (growth == 0)
        return;
    Context *caller = context;
    while (caller->parent)
        caller = caller->parent;
    const int64_t used = atomic_fetch_add(&caller->memory_used, growth) + growth;
    if (used <= 0 || (uint64_t)used <= context->memory_limit)
        return;
    char message[80];
    snprintf(message, sizeof message, "this needs more memory than the limit of %g MB",
             (double)context->memory_limit / 1e6);
    fail(context, O2R_OUT_OF_MEMORY, message);
}

static void check_time(Context *context)
{
    const TimeLimit *limit = &context->time_limit;
    if (limit->now() < limit->deadline)
        return;
    char message[80];
    snprintf(message, sizeof message, "stopped at the time limit of %g s", limit->seconds);
    fail(context, O2R_TIMED_OUT, message);
}

bool context_failed(Context *context)
{
    if (context->status == O2R_OK && context_is_cancelled(context))
        fail(context, O2R_CANCELLED, "interrupted");
    if (context->status == O2R_OK && context->memory_limit)
        check_memory(context);
    if (context->status == O2R_OK && context->time_limit.now)
        check_time(context);
    return context->status != O2R_OK;
}

bool report_error(Context *context, o2r_status status, Place place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_format(context, (Diagnostic){O2R_ERROR, status, .place = place}, format, arguments);
    va_end(arguments);
    return false;
}

bool report_errno(Context *context, const char *file, const char *action)
{
    return report_error(context, O2R_IO_ERROR, (Place){file, 0}, "cannot %s: %s", action, strerror(errno));
}

void report_warning(Context *context, Place place, const char *format, ...)
{
    WarningKind *kind = kind_of(context, format);
    /* Millions of one kind must not each be formatted. */
    if (kind->shown == SHOWN_PER_KIND) {
        context->warning_count++;
        kind->counted++;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    report_format(context, (Diagnostic){O2R_WARNING, .kind = format, .place = place}, format, arguments);
    va_end(arguments);
}

o2r_status context_end_call(Context *context)
{
    const bool failed = context_failed(context);
    for (size_t i = 0; i < context->kinds.count && !failed; i++) {
        const WarningKind *kind = context->kinds.items[i];
        if (kind->counted && kind->first_message)
            report(context, O2R_NOTE, NOWHERE, "%" PRIu64 " more like: %s", kind->counted,
                   kind->first_message);
    }
    if (context->io)
        context->io->end_call(context->io);
    map_free(&context->shown);
    arena_free(&context->arena);
    memset(&context->kinds, 0, sizeof context->kinds);
    const o2r_status status = context->status;
    context->status = O2R_OK;
    context->counts_memory = false;
    return status;
}
