/* Where triples go: a file in one of the RDF syntaxes, or the caller's function. */
#ifndef OKSTRA2RDF_SINK_H
#define OKSTRA2RDF_SINK_H

#include <okstra2rdf/context.h>

typedef enum o2r_format {
    O2R_TURTLE,
    O2R_NTRIPLES,
    O2R_NQUADS,
    O2R_TRIG,
    O2R_RDFXML,
    O2R_JSONLD
} o2r_format;

typedef enum o2r_term_kind {
    O2R_IRI,
    O2R_BLANK,
    O2R_LITERAL
} o2r_term_kind;

typedef struct o2r_term {
    o2r_term_kind kind;
    const char *text;
    const char *datatype; /* an IRI, or NULL for a string */
    const char *language; /* or NULL */
} o2r_term;

typedef struct o2r_sink o2r_sink;

/* The terms are valid during the call only. `graph` is NULL for the default graph. Any status but O2R_OK
 * stops the producer, which returns it. */
typedef o2r_status o2r_statement_handler(void *user, const o2r_term *subject, const o2r_term *predicate,
                                         const o2r_term *object, const char *graph);

/* Looks up "turtle", "ntriples", "nquads", "trig", "rdfxml" or "jsonld". */
O2R_API bool o2r_format_from_name(o2r_format *format, const char *name);
/* Goes by the extension, looking past ".gz". Turtle where it says nothing, or `path` is NULL. */
O2R_API o2r_format o2r_format_from_path(const char *path);
/* The usual extension with its dot, in static storage. */
O2R_API const char *o2r_format_extension(o2r_format format);

/* Writes to `path`, or to standard output if that is NULL or "-"; ".gz" compresses. The file appears only
 * when o2r_sink_finish succeeds. `graph` is NULL or an IRI, and needs N-Quads, TriG or JSON-LD.
 * The caller frees the sink. */
O2R_API o2r_status o2r_sink_new_writer(o2r_sink **sink, o2r_context *context, const char *path,
                                       o2r_format format, const char *graph);

/* The caller frees the sink. */
O2R_API o2r_sink *o2r_sink_new_callback(o2r_context *context, o2r_statement_handler *handler, void *user);

/* Completes the output; nothing may be written after it. Fails if a call that wrote to the sink failed. */
O2R_API o2r_status o2r_sink_finish(o2r_sink *sink);

/* The number of statements taken so far. */
O2R_API uint64_t o2r_sink_count(const o2r_sink *sink);

/* Discards a file that was not finished. */
O2R_API void o2r_sink_free(o2r_sink *sink);

#endif
