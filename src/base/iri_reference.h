/* Resolves a relative IRI against a base, as section 5.2 of RFC 3986 says. */
#ifndef BASE_IRI_REFERENCE_H
#define BASE_IRI_REFERENCE_H

#include "base/buffer.h"

/* A reference that has a scheme is added as it is, because RDF compares IRIs without normalising them. So is
 * any reference if the base is absent. */
void iri_add_resolved(Buffer *buffer, Text base, Text reference);

#endif
