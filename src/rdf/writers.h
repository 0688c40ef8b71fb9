/* Makes a writer for each RDF syntax. Each writes into the buffer, which belongs to the sink's output. */
#ifndef RDF_WRITERS_H
#define RDF_WRITERS_H

#include "rdf/sink.h"

Sink *lines_writer_new(Context *context, Buffer *out);
Sink *turtle_writer_new(Context *context, Buffer *out);
Sink *rdfxml_writer_new(Context *context, Buffer *out);
Sink *jsonld_writer_new(Context *context, Buffer *out);

#endif
