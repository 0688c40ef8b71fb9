/* The objects that incremental transfers have updated or deleted. Each goes from one graph, with the nodes
 * that are derived from it: those whose IRIs continue its own with "/" or "~". */
#ifndef GRAPH_WITHDRAWALS_H
#define GRAPH_WITHDRAWALS_H

#include "base/context.h"

typedef struct Withdrawal {
    const char *object;
    const char *graph;
    size_t position;         /* how many statements had come before it */
    struct Withdrawal *next; /* of the same object, from another graph */
} Withdrawal;

/* A zeroed one is empty. */
typedef struct Withdrawals {
    Arena arena;
    Map by_object;
    const Withdrawal *first;
    size_t shortest; /* of the objects' IRIs */
    ARRAY(const Withdrawal *) found;
    bool has_removed; /* some statement; whoever removes one sets this */
} Withdrawals;

void withdrawals_add(Withdrawals *withdrawals, Text object, Text graph, size_t position);
/* Fills `found` with those that take this subject away. */
void withdrawals_find(Withdrawals *withdrawals, Text subject);
void withdrawals_free(Withdrawals *withdrawals);

/* For a transfer none of whose objects were found. */
void withdrawal_warn_of_absence(Context *context, const char *object, const char *graph);
/* Gives that warning unless they have removed something. Takes NULL. */
void withdrawals_expect_removal(const Withdrawals *withdrawals, Context *context);

#endif
