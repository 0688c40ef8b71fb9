/* What a graph must hold after a load, in terms that are true of every store.
 *
 * Inputs repeat triples, stores merge literals ("1" and "01"), and the graph may have held anything before.
 * So the tally has a number that the graph's size cannot be below, and a few *witnesses* from each request:
 * patterns that must match. */
#ifndef LOAD_TALLY_H
#define LOAD_TALLY_H

#include "load/protocol.h"

/* A Bloom filter of the triples so far, for all graphs. Its mistakes only lower the numbers, so its size can
 * be fixed. A zeroed one is empty. */
typedef struct Seen {
    uint64_t *words;
} Seen;

/* A zeroed one is empty. */
typedef struct Tally {
    uint64_t distinct;
    uint64_t distinct_with_blanks; /* of those */
    Buffer witnesses;              /* one a line */
} Tally;

void seen_free(Seen *seen);
void tally_free(Tally *tally);

/* Notes the lines of one request. */
void tally_add(Tally *tally, Seen *seen, const Post *post);
/* Reports an error unless the graph holds what it must. `name` is the graph's for the user. */
bool tally_check(const Tally *tally, Store *store, const char *graph, const char *name);
/* How many of the patterns, one a line, match. */
bool count_matches(uint64_t *count, Store *store, const char *graph, Text patterns);

#endif
