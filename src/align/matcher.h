/* The matcher pairs the terms of two sides. It finds candidate pairs (candidates.c), scores them by their
 * neighbours (structure.c), and chooses among them (choose.c). */
#ifndef ALIGN_MATCHER_H
#define ALIGN_MATCHER_H

#include "align/names.h"
#include "sssom/sssom.h"

enum {
    SOURCE,
    TARGET
};

typedef struct Candidate {
    AlignEntity *ends[2];
    const Name *names[2]; /* the most alike; NULL if there are none */
    Likeness likeness;
    float lexical; /* from the names alone, from 0 to 1 */
    float score;   /* with the evidence of neighbours and rivals */
    bool listed;   /* the reviewed file has a row for it */
    bool barred;   /* that row says that the two are not the same */
} Candidate;

typedef struct Suggestion {
    const Candidate *candidate;
    const char *predicate;
    float confidence;
} Suggestion;

typedef struct Matcher {
    Context *context;
    Names names[2];
    Arena arena;
    Map index; /* of the candidates, by their ends */
    ARRAY(Candidate *) candidates;
    float threshold;
    float chance;    /* from 1 up: among many names, some are alike by chance, so differences count more */
    float agreement; /* how far the two hierarchies are the same, from 0 to 1 */
    ARRAY(Suggestion) suggestions;
} Matcher;

/* NULL if the pair is not a candidate. */
Candidate *matcher_find(const Matcher *matcher, const AlignEntity *source, const AlignEntity *target);
/* Makes the pair a candidate, however unlike its names are. */
Candidate *matcher_add(Matcher *matcher, AlignEntity *source, AlignEntity *target);

/* Adds the pairs that an index of words brings together. */
void candidates_by_name(Matcher *matcher, const Lexicon *lexicon);
/* Adds pairs among the neighbours of partners. */
void candidates_by_neighbours(Matcher *matcher);
/* Scores the candidates by their names, and by the partners of their neighbours. */
void structure_score(Matcher *matcher);
/* Fills `suggestions`. Entities that are `decided` keep their partners. */
void matcher_run(Matcher *matcher, const Lexicon *lexicon);
void matcher_free(Matcher *matcher);

#endif
