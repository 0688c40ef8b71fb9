/* Declares in RDF the project's own terms, and the terms of other vocabularies that our output uses. */
#ifndef EXPORT_OWN_TERMS_H
#define EXPORT_OWN_TERMS_H

#include "options/options.h"
#include "rdf/sink.h"

/* Declares those that data converted with these options can use, so that an ontology needs no imports. */
void own_terms_declare(Sink *sink, const Options *options);

#endif
