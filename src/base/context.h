/* Diagnostics. The first error of a public call sticks in the context, so inner code reports it and simply
 * returns; loops ask context_failed. */
#ifndef BASE_CONTEXT_H
#define BASE_CONTEXT_H

#include "base/map.h"

#include <okstra2rdf/context.h>

#include <stdatomic.h>

typedef o2r_context Context;
typedef struct WarningKind WarningKind;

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

/* What is kept of an input that can be read only once: see input_close and input_keep. */
typedef struct Pipe {
    struct Pipe *next;
    struct Input *waiting; /* or NULL */
    int copy;              /* a temporary file, or -1 */
    char path[];
} Pipe;

struct o2r_context {
    o2r_diagnostic_handler *on_diagnostic;
    void *diagnostic_user;
    o2r_progress_handler *on_progress;
    void *progress_user;
    void (*on_file_read)(void *user, const char *path); /* as reading starts; looking at the head is none */
    void *file_read_user;
    void (*relay)(void *user, const Diagnostic *diagnostic); /* takes all reports, if it is set */
    void *relay_user;
    Pipe *pipes;
    struct OutputGuard *guard; /* or NULL */
    bool strict;
    unsigned jobs;
    const struct o2r_context *parent; /* of a worker's context, which is cancelled with it */
    atomic_bool cancelled;
    o2r_status status;
    uint64_t warning_count;
    uint64_t object_count;
    Map zip_entries; /* where the files of archives lie; for one call, like what follows */
    Map shown;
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

/* Reports what another context has relayed. */
void report_again(Context *context, const Diagnostic *diagnostic);

bool context_failed(Context *context);
/* Reports nothing, so that any thread may ask. */
bool context_is_cancelled(const Context *context);

/* NULL unless the path was added. The context owns the result. */
Pipe *context_pipe(const Context *context, const char *path);
Pipe *context_add_pipe(Context *context, const char *path);

/* The last step of every public call: sums up the counted warnings, and returns and clears the status. */
o2r_status context_end_call(Context *context);

#endif
