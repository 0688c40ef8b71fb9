/* Finds the terms of the data that a user may have meant by one that it lacks. */
#ifndef QUERY_SUGGESTIONS_H
#define QUERY_SUGGESTIONS_H

#include "query/prefixes.h"
#include "sparql/portable/inventory.h"

typedef struct Suggester {
    Arena *arena;
    const Prefixes *prefixes;
    Inventory *inventory;
} Suggester;

/* A clause such as "the nearest that it has is ok:Laenge", or NULL if none of the candidates, which are IRIs,
 * is near. A versioned term is named after its portable one, and not at all for a missing ok: term. */
const char *suggest_terms(const Suggester *suggester, Text missing, const Strings *candidates);

#endif
