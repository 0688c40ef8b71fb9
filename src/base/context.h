/* Diagnostics. The first error of a public call sticks in the context, so inner code reports it and simply
 * returns; loops ask context_failed. */
#ifndef BASE_CONTEXT_H
#define BASE_CONTEXT_H

#include "base/buffer.h"
#include "base/map.h"

#include <okstra2rdf/context.h>
#include <okstra2rdf/model.h>

#include <stdatomic.h>

typedef o2r_context Context;
typedef struct WarningKind WarningKind;
struct o2r_omission;

typedef struct Place {
    const char *file;
    uint64_t line;
} Place;

#define NOWHERE ((Place){NULL, 0})

/* A report on its way from a worker's context to its parent. */
typedef struct Diagnostic {
    o2r_severity severity;
    o2r_status status; /* of report_error */
    const char *kind;  /* the format of report_warning */
    Place place;
    const char *message;
} Diagnostic;

typedef void DiagnosticRelay(void *user, const Diagnostic *diagnostic);

/* The first member of what a higher layer keeps in a context. */
typedef struct ContextPart {
    void (*end_call)(struct ContextPart *part);
    void (*destroy)(struct ContextPart *part);
} ContextPart;

/* See clock_limit_time in io/clock.h. A zeroed one is no limit. */
typedef struct TimeLimit {
    double (*now)(void);
    double deadline;
    double seconds; /* for the message */
} TimeLimit;

struct o2r_context {
    o2r_diagnostic_handler *on_diagnostic;
    void *diagnostic_user;
    o2r_progress_handler *on_progress;
    void *progress_user;
    void (*on_omission)(void *user, const struct o2r_omission *omission);
    void *omission_user;
    void (*on_file_read)(void *user, const char *path); /* as reading starts; looking at the head is none */
    void *file_read_user;
    DiagnosticRelay *relay; /* takes all reports, if it is set */
    void *relay_user;
    ContextPart *io; /* see io/state.h; NULL until it is needed */
    bool strict;
    unsigned jobs;
    o2r_xmi_parts xmi_parts;
    struct o2r_context *parent; /* of a worker's context, which is cancelled with it */
    atomic_bool cancelled;
    size_t memory_limit;              /* of one call, or 0 */
    atomic_int_least64_t memory_used; /* by the running call and its workers */
    bool counts_memory;               /* the running call has begun to */
    TimeLimit time_limit;
    o2r_status status;
    o2r_diagnostic last_error; /* its strings are in `error_arena` */
    Arena error_arena;
    uint64_t warning_count;
    uint64_t object_count;
    Map shown; /* the messages of warnings; for one call, like what follows */
    ARRAY(WarningKind *) kinds;
    Arena arena;
};

/* Always false, so that `return report_error(...)` reads well. Errors after the first are consequences of it,
 * and are not reported. */
bool report_error(Context *context, o2r_status status, Place place, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
/* As report_error, for a failed system call: "cannot <action>: <strerror(errno)>". */
bool report_errno(Context *context, const char *file, const char *action);
/* Warnings with the same format are one kind. */
void report_warning(Context *context, Place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Hands a diagnostic on as it is: not counted, not limited, and the call goes on. */
void report(Context *context, o2r_severity severity, Place place, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* The one way for reports to cross threads. A worker has a child context, which is cancelled with its parent
 * and gives all reports to `relay`. That packs them into bytes, which may travel by any means within this
 * process. On the parent's thread diagnostic_replay reports them as if they had arisen there. */
Context *context_new_child(Context *parent, DiagnosticRelay *relay, void *user);
void diagnostic_pack(Buffer *bytes, const Diagnostic *diagnostic);
/* Replays the diagnostic that the bytes start with, and returns the rest. */
Text diagnostic_replay(Context *context, Text bytes);

/* Also where a call notices that it has been cancelled, or has passed its limit of time or memory. So every
 * loop that can run or allocate for long must ask. */
bool context_failed(Context *context);
/* Reports nothing, so that any thread may ask. */
bool context_is_cancelled(const Context *context);

/* The last step of every public call: sums up the counted warnings, and returns and clears the status. */
o2r_status context_end_call(Context *context);

#endif
