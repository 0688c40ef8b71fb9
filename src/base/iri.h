/* Making valid IRIs from whatever the data holds. */
#ifndef BASE_IRI_H
#define BASE_IRI_H

#include "base/arena.h"
#include "base/buffer.h"

/* Adds the text as one path segment, such that different texts stay different. Letters, digits, "_", "-" and
 * "." stay; "~" and "/" do not, which leaves them free for derived IRIs. */
void iri_add_segment(Buffer *buffer, Text text);
/* Whether iri_add_segment would surely add the text as it is. */
bool iri_is_plain_segment(Text text);
/* Adds something that is meant as an IRI, escaping only what no IRI may hold. */
void iri_add_repaired(Buffer *buffer, Text text);
/* Undoes %XX. */
void iri_add_unescaped(Buffer *buffer, Text text);
/* A URL for messages and records: without user, password and query, any of which may be a secret. */
const char *iri_without_secrets(Arena *arena, const char *url);
bool iri_has_scheme(Text text);
/* Absolute, and in need of no repair. */
bool iri_is_valid(Text text);

#endif
