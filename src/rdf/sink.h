/* Everything that takes triples implements this one interface: the writers, the store loader and the graph in
 * memory. */
#ifndef RDF_SINK_H
#define RDF_SINK_H

#include "base/context.h"
#include "io/output.h"
#include "rdf/term.h"

#include <okstra2rdf/sink.h>

typedef o2r_sink Sink;

typedef struct Statement {
    const Term *subject;
    const Term *predicate;
    const Term *object;
    const char *graph; /* an IRI, "_:label" if the sink takes that, or NULL for the default graph */
} Statement;

/* Adds the three terms, without the graph and the closing dot. */
static inline void statement_add_ntriples(Buffer *buffer, const Statement *statement)
{
    term_add_ntriples(buffer, statement->subject);
    buffer_add_char(buffer, ' ');
    term_add_ntriples(buffer, statement->predicate);
    buffer_add_char(buffer, ' ');
    term_add_ntriples(buffer, statement->object);
}

/* Adds a graph's name as N-Quads and TriG spell it. */
static inline void graph_name_add_nquads(Buffer *buffer, const char *name)
{
    const bool is_blank = name[0] == '_';
    buffer_add_string(buffer, is_blank ? "" : "<");
    buffer_add_string(buffer, name);
    buffer_add_string(buffer, is_blank ? "" : ">");
}

/* A method that fails reports to the sink's context. All but `statement` may be NULL. */
typedef struct SinkMethods {
    /* The prefix lives until the same name is bound again, or until `forget_prefixes`. */
    void (*prefix)(Sink *sink, const Prefix *prefix);
    void (*forget_prefixes)(Sink *sink);
    void (*statement)(Sink *sink, const Statement *statement);
    void (*finish)(Sink *sink);
    void (*destroy)(Sink *sink); /* what the implementation owns, not the sink itself */
    /* Announces that the next statements are one data set or one schema, and suggests the IRI as its graph
     * name. */
    void (*source)(Sink *sink, Text iri, bool is_schema);
    /* Withdraws the earlier statements in the sink's graph about this object and the nodes derived from it.
     */
    void (*forget)(Sink *sink, const Term *object);
} SinkMethods;

/* The first member of each implementation's struct. */
struct o2r_sink {
    const SinkMethods *methods;
    Context *context;
    Output *output; /* committed and closed with the sink; may be NULL */
    bool takes_graphs;
    bool takes_blank_graphs; /* those that a blank node names */
    char *graph;             /* for statements that name none */
    o2r_status failure;      /* of a call that wrote to this sink */
    bool finished;
    uint64_t count;
    uint64_t blank_count;
};

/* Allocates an implementation of `size` bytes, zeroed. */
void *sink_new(Context *context, const SinkMethods *methods, size_t size);

/* These do nothing once the context has failed. */
void sink_prefix(Sink *sink, const Prefix *prefix);
void sink_source(Sink *sink, Text iri, bool is_schema);
void sink_forget(Sink *sink, const Term *object);
void sink_statement(Sink *sink, const Statement *statement);
void sink_triple(Sink *sink, const Term *subject, const Term *predicate, const Term *object);
/* A literal object. Does nothing for absent text. */
void sink_literal(Sink *sink, const Term *subject, const Term *predicate, Text text, const Term *datatype);
void sink_label(Sink *sink, const Term *subject, const Term *predicate, const char *text,
                const char *language);
void sink_number(Sink *sink, const Term *subject, const Term *predicate, uint64_t number,
                 const Term *datatype);

/* What comes before the label in the name of a graph that a blank node names. Where that `needs_iri`, it
 * warns. */
const char *blank_graph_start(Context *context, const char *file, bool needs_iri);

/* A blank node that is new in this sink. Its label lives in the arena. */
Term sink_blank(Sink *sink, Arena *arena, TermKind kind);
/* Writes `subject predicate [` and returns the new node, whose statements must come next. */
Term sink_nested(Sink *sink, Arena *arena, const Term *subject, const Term *predicate);

/* Writes `subject predicate ( items )`, item by item. The statements of a nested item follow its list_add. */
typedef struct ListWriter {
    Sink *sink;
    Arena *arena;
    Term subject;
    Term predicate;
} ListWriter;

ListWriter list_begin(Sink *sink, Arena *arena, const Term *subject, const Term *predicate);
void list_add(ListWriter *list, const Term *item);
void list_end(ListWriter *list);

/* The first and last step of a public call that writes to the sink. */
bool sink_begin_call(Sink *sink, Context *context);
o2r_status sink_end_call(Sink *sink, Context *context);
/* The sink's share of sink_end_call, for a call that writes to several. Its prefixes may be freed after it.
 */
void sink_leave(Sink *sink);

/* As o2r_sink_new_writer and o2r_sink_finish, for use inside a public call. */
Sink *writer_open(Context *context, const char *path, o2r_format format, const char *graph);
bool sink_finish(Sink *sink);

#endif
