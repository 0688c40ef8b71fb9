/* raptor2 adds a "/" to an xml:base that has no path, so that "#a" under "http://host" becomes
 * "http://host/#a". By RFC 3986, and for other parsers, it is "http://host#a". This takes the "/" out again.
 */
#ifndef RDF_READ_BASE_H
#define RDF_READ_BASE_H

#include "base/buffer.h"
#include "base/map.h"

#include <libxml/xmlstring.h>

/* Zeroed at first. */
typedef struct BareBases {
    Map bases; /* each with the added "/" */
    Map spelt; /* the IRIs that the file itself writes with that "/" */
    Buffer text;
} BareBases;

/* Takes the namespaces and attributes of each element as SAX2 gives them, before raptor2 sees it. */
void bare_bases_watch(BareBases *bare, const xmlChar **namespaces, int namespace_count,
                      const xmlChar **attributes, int attribute_count);
/* The IRI itself, or another in the buffer. */
Text bare_bases_restore(const BareBases *bare, Buffer *buffer, Text iri);
void bare_bases_free(BareBases *bare);

#endif
