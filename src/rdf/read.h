/* Reads Turtle, TriG, N-Triples, N-Quads and RDF/XML through raptor2, told apart by content. Memory does
 * not grow with the file. Nothing in the input opens another file or the network. */
#ifndef RDF_READ_H
#define RDF_READ_H

#include "rdf/sink.h"
#include "xml/sniff.h"

/* Ask this before asking for XML formats: `<urn:a> <urn:b> <urn:c> .` starts like XML too. */
bool rdf_recognises(const Sniff *sniff);

/* Hands the input's prefixes and statements to the sink. Reports to the sink's context, with file and line.
 * - An IRI in a namespace of rdf/term.h has that Prefix, so term_is works. Others have one of the file's, or
 *   none: take them whole with term_add_text. The sink is told to forget the prefixes at the end.
 * - Relative IRIs are resolved against the file's own `file:` IRI. A file named .nt or .nq has no such base.
 * - Blank nodes are TERM_BLANK, with labels that no other call on this sink gives.
 * - Statements of the default graph go to the sink's graph, and so do all, with a warning, if it takes
 *   no graphs. A graph that a blank node names gets an IRI, with a warning, unless the sink takes those. */
bool rdf_read(Sink *sink, Input *input);

/* The statement is valid during the call only. To stop, report an error. */
typedef void StatementHandler(void *user, const Statement *statement);
/* A sink that calls the handler, and takes graphs. Use one for all files whose statements will meet, so that
 * their blank nodes stay apart. Free it with o2r_sink_free. */
Sink *rdf_handler_sink(Context *context, StatementHandler *handler, void *user);

#endif
