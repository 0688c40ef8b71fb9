/* These are the prefixes that queries may use without declaring them, and that answers are shortened with. */
#ifndef QUERY_PREFIXES_H
#define QUERY_PREFIXES_H

#include "base/arena.h"
#include "rdf/term.h"

typedef ARRAY(const Prefix *) Prefixes;

void prefixes_add_usual(Prefixes *prefixes, Arena *arena);
/* Copies both. */
void prefixes_add(Prefixes *prefixes, Arena *arena, Text name, Text iri);
/* The last of that name, or NULL. */
const Prefix *prefixes_find(const Prefixes *prefixes, Text name);
/* The term with its IRI split after the longest prefix that suits it. Other terms stay as they are. */
Term prefixes_split(const Prefixes *prefixes, const Term *term);
/* "prefix:rest", or the whole IRI. */
const char *prefixes_shorten(Arena *arena, const Prefixes *prefixes, Text iri);
/* The same as a query would write it, with angle brackets around a whole IRI. */
const char *prefixes_write_name(Arena *arena, const Prefixes *prefixes, Text iri);

#endif
