/* Status codes, diagnostics and progress. */
#ifndef OKSTRA2RDF_CONTEXT_H
#define OKSTRA2RDF_CONTEXT_H

#include <okstra2rdf/version.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define O2R_API extern "C" __attribute__((visibility("default")))
#else
#define O2R_API __attribute__((visibility("default")))
#endif

typedef enum o2r_status {
    O2R_OK = 0,
    O2R_BAD_INPUT,    /* a file is not what it should be, or a warning under strict */
    O2R_IO_ERROR,     /* a read, write or request failed */
    O2R_BAD_ARGUMENT, /* the caller asked for something impossible */
    O2R_CANCELLED,
    O2R_OUT_OF_MEMORY, /* the call has passed the context's memory limit; since 0.2 */
    O2R_TIMED_OUT      /* a query has passed its time limit; since 0.2 */
} o2r_status;

typedef enum o2r_severity {
    O2R_NOTE,
    O2R_WARNING,
    O2R_ERROR
} o2r_severity;

/* Valid during the handler's call only. */
typedef struct o2r_diagnostic {
    o2r_severity severity;
    const char *file; /* or NULL */
    uint64_t line;    /* or 0 */
    const char *message;
} o2r_diagnostic;

typedef struct o2r_context o2r_context;
typedef void o2r_diagnostic_handler(void *user, const o2r_diagnostic *diagnostic);
/* `size` is 0 where it is not known, as for a pipe. */
typedef void o2r_progress_handler(void *user, const char *file, uint64_t bytes_read, uint64_t size);

/* The library's version, in static storage. */
O2R_API const char *o2r_version(void);

/* A few English words, in static storage; never NULL. Since 0.2. */
O2R_API const char *o2r_status_string(o2r_status status);

/* The caller frees the context, after everything that was made with it. It starts with no handlers. */
O2R_API o2r_context *o2r_context_new(void);
O2R_API void o2r_context_free(o2r_context *context);

/* A call that fails reports one error. Of each kind of warning the first few are reported, and a note at the
 * end of the call counts the rest. */
O2R_API void o2r_context_on_diagnostic(o2r_context *context, o2r_diagnostic_handler *handler, void *user);
O2R_API void o2r_context_on_progress(o2r_context *context, o2r_progress_handler *handler, void *user);

/* The error of the last call that failed, or NULL if none has. The context owns it, until its next error.
 * Since 0.2. */
O2R_API const o2r_diagnostic *o2r_context_last_error(const o2r_context *context);

/* Makes the first warning an error. */
O2R_API void o2r_context_set_strict(o2r_context *context, bool strict);

/* How many inputs are converted at once. The default, 0, is one, with its XML parser on a second thread; 1 is
 * one, with no second thread. The output does not depend on it, and handlers run on the caller's thread. */
O2R_API void o2r_context_set_jobs(o2r_context *context, unsigned jobs);

/* Ends a call with O2R_OUT_OF_MEMORY once it holds more than this many bytes that it allocated itself; 0, the
 * default, is no limit. The call notices this a little late, and what libxml2, PROJ and GEOS allocate is not
 * counted, so leave room. Since 0.2. */
O2R_API void o2r_context_set_memory_limit(o2r_context *context, size_t bytes);

/* Lets cancelling and a query's time limit act within a long operation of GEOS, and not only after it. This
 * registers GEOS's interrupt callback for the whole process, so call it before any thread uses GEOS, and do
 * not unload the library afterwards. An earlier callback is still called. Your own calls of GEOS are affected
 * only within the handlers of a query that has failed. Since 0.2. */
O2R_API void o2r_enable_geos_interruption(void);

/* Names a file or folder that later calls will write; NULL or "-" is standard output. Call it before them.
 * From then on this context replaces no file that it has read, reads no output as an input, and leaves
 * earlier output out of the folders that it reads. Unless `force` is set, it also replaces no file that holds
 * instance data or a schema. Each refusal is O2R_BAD_ARGUMENT. Since 0.2. */
O2R_API o2r_status o2r_context_add_output(o2r_context *context, const char *path, bool force);

/* Makes the running call and all later ones return O2R_CANCELLED. Safe in a signal handler, and on any
 * thread. */
O2R_API void o2r_context_cancel(o2r_context *context);
/* Undoes that, between calls. A sink that a cancelled call wrote to stays failed. Since 0.2. */
O2R_API void o2r_context_resume(o2r_context *context);

/* Totals over all calls, the warnings that were only counted included. */
O2R_API uint64_t o2r_context_warning_count(const o2r_context *context);
O2R_API uint64_t o2r_context_object_count(const o2r_context *context);

#endif
