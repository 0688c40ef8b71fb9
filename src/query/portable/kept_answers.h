/* Finding out what a large endpoint holds takes a pass over its triples, and a server would do so for each
 * request. So a data set keeps the answers that were slow to get, for a while. Threads may share it. */
#ifndef QUERY_PORTABLE_KEPT_ANSWERS_H
#define QUERY_PORTABLE_KEPT_ANSWERS_H

#include "query/answer.h"
#include "query/dataset.h"

enum {
    KEPT_MINUTES = 5
};

/* Copies the answer into the arena, and tells the snapshot what kind of store gave it. False if none is kept.
 */
bool kept_answers_find(Answer *answer, Arena *arena, Snapshot *data, const char *question);
/* Keeps a copy of the answer, if the endpoint has needed long enough for it. */
void kept_answers_offer(const Snapshot *data, const char *question, const Answer *answer,
                        double seconds_taken);
void kept_answers_free(Dataset *dataset);

#endif
