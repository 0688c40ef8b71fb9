/* Rewrites a query in ok: into the terms that an endpoint holds, so that it has the answer that the built-in
 * engine would give. Only the triples change, and the rest of the text stays as it is. */
#ifndef QUERY_PORTABLE_EXPAND_H
#define QUERY_PORTABLE_EXPAND_H

#include "query/portable/held.h"

/* The text is the query's own if nothing needs to change. Absent after an error. */
Text expand_query(Arena *arena, HeldTerms *held, const Query *query, const Syntax *syntax);

#endif
