/* A session is what all commands share: the context with its messages, and the flags for schemas, options and
 * output. The first failure sticks in the status, and the functions here then do nothing. */
#ifndef CLI_SESSION_H
#define CLI_SESSION_H

#include "cli/arguments.h"

#include <okstra2rdf/okstra2rdf.h>

struct Session {
    Arguments arguments;
    o2r_context *context;
    o2r_status status;
    o2r_options options;
    o2r_model *model; /* the session frees this and the sink */
    o2r_model *target_model;
    o2r_sink *sink;
    bool quiet;
    bool progress_shown;
    double start_time;
    double progress_time;
};

/* For each group of flags that has -o. */
#define XMI_PARTS_FLAG                                                                                       \
    {                                                                                                        \
        "xmi-parts", 0, "WHICH",                                                                             \
            "all: also ISO packages and ends that are not navigable; encoded: not those"                     \
    }
#define FORCE_FLAG                                                                                           \
    {                                                                                                        \
        "force", 0, NULL, "replace the output even if it holds instance data or a schema"                    \
    }

#define AXIS_ORDER_FLAG                                                                                      \
    {                                                                                                        \
        "axis-order", 0, "ORDER",                                                                            \
            "in the data: auto (default), xy (east first), yx (north first), authority"                      \
    }

extern const FlagGroup output_flags;    /* -o, -f, --graph, --force */
extern const FlagGroup schema_flags;    /* -s */
extern const FlagGroup modelling_flags; /* what the ontology and the data must agree on */
extern const FlagGroup data_flags;      /* IRIs and geometry of instances */
extern const FlagGroup describe_flags;  /* --describe, with --title, --publisher and --license */
extern const FlagGroup header_flags;    /* those three for an ontology */
extern const FlagGroup service_flags;   /* data at a URL, and requests */

/* Sets up the context, and the options from the modelling and data flags. */
void session_begin(Session *session);
void session_read_options(Session *session);
void session_read_service_options(Session *session);
/* From --retries. Without the flag it is 0, which stands for the library's default. */
unsigned session_attempts(Session *session);
/* Returns the exit status. */
int session_end(Session *session);

static inline bool session_ok(const Session *session)
{
    return session->status == O2R_OK;
}

/* Keeps the status of a library call. True if all is well. */
bool session_check(Session *session, o2r_status status);
/* Prints an error, and returns false. */
bool session_fail(Session *session, o2r_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* The value of a flag that takes a number from `minimum` up, or `fallback` where it is not given. */
double session_number(Session *session, const char *flag, double minimum, double fallback);

/* The model stays NULL where there are no sources. */
bool session_load_model(Session *session, Words sources);
/* From -s, else what the catalogue has for these data files, if anything. */
bool session_load_model_for(Session *session, Words data);
/* The file that a flag names, or NULL for standard output. */
const char *session_output_path(const Session *session, const char *flag);
/* The same, and keeps it from replacing an input or other source data. Call it once, before any reading. */
const char *session_add_output(Session *session, const char *flag);
bool same_file_is_among(const char *path, Words others);
/* From -f, else from the path. */
o2r_format session_format(Session *session, const char *path);
/* Opens the session's sink at the path, by the other output flags. */
bool session_open_sink(Session *session, const char *path);
bool session_finish_sink(Session *session);

/* Call it before writing to a terminal that may show the progress. */
void session_clear_progress(Session *session);
/* The closing line, with the warnings and the time added. */
void session_summarise(Session *session, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The same for converted data. RDF that is only copied has no objects to count. */
void session_summarise_data(Session *session, uint64_t triples, const char *ending);
/* Says that the objects which were written have made-up IRIs, unless the user chose them. */
void session_note_default_base(Session *session);
/* "s" unless the count is one. */
const char *plural(uint64_t count);

#endif
