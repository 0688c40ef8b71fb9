/* Sets raptor2's parsers up to hand their statements to a sink. The readers of RDF/XML and of the Turtle
 * family share this. */
#ifndef RDF_READ_PARSER_H
#define RDF_READ_PARSER_H

#include "io/input.h"
#include "rdf/raptor.h"
#include "rdf/read_base.h"
#include "rdf/sink.h"

/* raptor2 removes "." and ".." even from the path of an absolute IRI, which makes it another IRI. Behind this
 * start the IRI counts as a query, and stays as it is. The reader takes the start off again. */
#define VERBATIM_IRI_START "okstra2rdf-verbatim:?"

typedef struct RdfReader {
    Sink *sink;
    const char *file;
    raptor_world *world;
    raptor_parser *running; /* for the line of a message */
    raptor_uri *base;
    uint64_t lines_before; /* in the file, before the piece that is being parsed */
    const char *syntax;    /* the name of the syntax, for messages */
    uint64_t number;       /* of this file among the sink's blank nodes */
    uint64_t blank_count;
    Buffer graph;         /* of what is being parsed; empty for the default graph */
    Buffer *answer;       /* if set, it gets the object of a statement, and the sink gets nothing */
    Map prefixes;         /* by their IRI */
    bool merges_graphs;   /* the warning about that has been given */
    const char *language; /* in RDF/XML, that of the element that started last; may be NULL or empty */
    BareBases bare_bases;
    Arena arena;
    /* These hold the terms of one statement, where raptor2's own text will not do. */
    Buffer subject_text;
    Buffer predicate_text;
    Buffer object_text;
} RdfReader;

void rdf_reader_open(RdfReader *reader, Sink *sink, const char *file);
void rdf_reader_close(RdfReader *reader);
/* `name` is raptor2's. The caller frees the parser before closing the reader. */
raptor_parser *rdf_reader_parser(RdfReader *reader, const char *name);
void rdf_reader_start(RdfReader *reader, raptor_parser *parser, const char *syntax);
void rdf_reader_feed(RdfReader *reader, Text text, bool last);

/* Turtle, TriG, N-Triples and N-Quads. Unless `file_is_base`, a relative IRI needs a declared base. */
void rdf_read_text(RdfReader *reader, Input *input, bool file_is_base);
void rdf_read_xml(RdfReader *reader, Input *input);

#endif
