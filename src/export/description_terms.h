/* The vocabularies in which a data set is described. */
#ifndef EXPORT_DESCRIPTION_TERMS_H
#define EXPORT_DESCRIPTION_TERMS_H

#include "rdf/sink.h"

extern const Prefix prefix_dcat, prefix_void, prefix_prov, prefix_spdx, prefix_foaf;

/* Whether a publisher or a licence is given by its IRI. A name may have a colon too, as in "CC-BY:4.0". */
bool description_is_iri(const char *given);

void description_prefixes_bind(Sink *sink);
/* Declares the terms in an ontology, so that it stays OWL 2 DL together with described data. */
void description_terms_declare(Sink *sink);

#endif
