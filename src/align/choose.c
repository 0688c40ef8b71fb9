/* This file chooses among the candidates. Over several rounds it pairs partners one to one, best score
 * first, and then looks for broader, narrower and related matches for the terms that are left. */
#include "align/matcher.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROUNDS = 4
};

#define TWIN_LEXICAL 0.9F     /* the least lexical score of a namesake */
#define RELATED_PENALTY 0.08F /* taken off the score for a match that is only related */
#define MARGIN_WEIGHT 2       /* of the lead over the next best pair */
#define FULL_MARGIN 0.2F      /* a greater lead says no more */
#define USUAL_MARGIN 0.05F    /* a smaller one counts against the pair */
#define TWIN_MARGIN 0.15F     /* how far a namesake may fall behind the partner */
#define FIRST_THRESHOLD 0.8F  /* for the partners that names alone give */
#define ROUND_THRESHOLD 0.72F /* for those that lend support in the next round */

static int by_score(const void *a, const void *b)
{
    const Candidate *x = *(Candidate *const *)a, *y = *(Candidate *const *)b;
    if (x->score != y->score)
        return x->score < y->score ? 1 : -1;
    const int order = strcmp(x->ends[SOURCE]->iri, y->ends[SOURCE]->iri);
    return order ? order : strcmp(x->ends[TARGET]->iri, y->ends[TARGET]->iri);
}

static void note_score(AlignEntity *entity, float score)
{
    entity->best_scores[1] = fmaxf(entity->best_scores[1], fminf(score, entity->best_scores[0]));
    entity->best_scores[0] = fmaxf(entity->best_scores[0], score);
}

/* Where names differ, being the only likely pair is evidence, and being one of many is the opposite:
 * "Deck" may be "Bridge deck", unless there is a "Ship deck" too. */
static void weigh_rivals(Matcher *matcher)
{
    const float strength = MARGIN_WEIGHT / powf(matcher->chance, 4);
    for (size_t i = 0; i < matcher->candidates.count; i++)
        for (size_t side = SOURCE; side <= TARGET; side++)
            memset(matcher->candidates.items[i]->ends[side]->best_scores, 0, sizeof(float[2]));
    for (size_t i = 0; i < matcher->candidates.count; i++)
        for (size_t side = SOURCE; side <= TARGET && !matcher->candidates.items[i]->barred; side++)
            note_score(matcher->candidates.items[i]->ends[side], matcher->candidates.items[i]->score);
    for (size_t i = 0; i < matcher->candidates.count; i++) {
        Candidate *candidate = matcher->candidates.items[i];
        float rival = 0;
        for (size_t side = SOURCE; side <= TARGET; side++) {
            const float *best = candidate->ends[side]->best_scores;
            rival = fmaxf(rival, best[0] == candidate->score ? best[1] : best[0]);
        }
        const float margin = fminf(FULL_MARGIN, fmaxf(0, candidate->score - rival));
        const float doubt = fminf(1, 5 * (1 - candidate->lexical));
        candidate->score += doubt * (1 - candidate->score) * strength * (margin - USUAL_MARGIN);
    }
}

static void forget_partners(const Side *side)
{
    for (size_t i = 0; i < side->entities.count; i++) {
        AlignEntity *entity = side->entities.items[i];
        if (!entity->decided)
            entity->partner = NULL;
        entity->partner_score = entity->decided ? 1 : 0;
    }
}

static void choose_partners(Matcher *matcher, float threshold)
{
    forget_partners(matcher->names[SOURCE].side);
    forget_partners(matcher->names[TARGET].side);
    if (matcher->candidates.count)
        qsort(matcher->candidates.items, matcher->candidates.count, sizeof(Candidate *), by_score);
    for (size_t i = 0; i < matcher->candidates.count && matcher->candidates.items[i]->score >= threshold;
         i++) {
        const Candidate *candidate = matcher->candidates.items[i];
        AlignEntity *source = candidate->ends[SOURCE], *target = candidate->ends[TARGET];
        if (candidate->barred || source->partner || target->partner)
            continue;
        source->partner = target;
        target->partner = source;
        source->partner_score = target->partner_score = candidate->score;
    }
}

static void suggest(Matcher *matcher, const Candidate *candidate, const char *predicate, float confidence)
{
    if (confidence < matcher->threshold)
        return;
    candidate->ends[SOURCE]->suggested = true;
    ARRAY_PUSH(&matcher->arena, matcher->suggestions, (Suggestion){candidate, predicate, confidence});
}

/* A vocabulary may have one thing twice, and then the other's term matches both. */
static bool is_twin(const Candidate *candidate)
{
    const AlignEntity *source = candidate->ends[SOURCE], *target = candidate->ends[TARGET];
    return candidate->likeness.evidence == EVIDENCE_EQUAL && candidate->lexical >= TWIN_LEXICAL &&
           !entity_is_property(source) && (!source->partner || !target->partner) && !source->decided &&
           candidate->score >= fmaxf(source->partner_score, target->partner_score) - TWIN_MARGIN;
}

/* Whether the hierarchy already says that `narrower` lies below `broader`: one of its ancestors has
 * `broader`, or a term below that, as its partner. */
static bool is_implied(const AlignEntity *narrower, const AlignEntity *broader)
{
    for (size_t i = 0; i < narrower->ancestors.count; i++) {
        const AlignEntity *partner = narrower->ancestors.items[i]->partner;
        if (partner && (partner == broader || entities_contain(&partner->ancestors, broader)))
            return true;
    }
    return false;
}

/* A term of the source that has no close match gets the best weaker one. */
static void suggest_weaker(Matcher *matcher, const Candidate *candidate)
{
    const AlignEntity *source = candidate->ends[SOURCE], *target = candidate->ends[TARGET];
    /* The confidence for names with the same head. It grows with the share that they have in common. */
    const float by_head = (1 + candidate->likeness.score) / 2.3F;
    if (source->suggested || source->decided || is_implied(source, target))
        return;
    if (likeness_specialises(&candidate->likeness, candidate->names, SOURCE))
        suggest(matcher, candidate, SKOS_IRI("broadMatch"), by_head);
    else if (likeness_specialises(&candidate->likeness, candidate->names, TARGET))
        suggest(matcher, candidate, SKOS_IRI("narrowMatch"), by_head);
    else
        suggest(matcher, candidate, SKOS_IRI("relatedMatch"), candidate->score - RELATED_PENALTY);
}

static void collect_suggestions(Matcher *matcher)
{
    for (size_t i = 0; i < matcher->candidates.count; i++) {
        const Candidate *candidate = matcher->candidates.items[i];
        if (!candidate->barred &&
            (candidate->ends[SOURCE]->partner == candidate->ends[TARGET] || is_twin(candidate)))
            suggest(matcher, candidate, SKOS_IRI("closeMatch"), candidate->score);
    }
    for (size_t i = 0; i < matcher->candidates.count; i++) {
        const Candidate *candidate = matcher->candidates.items[i];
        if (!candidate->barred && candidate->names[SOURCE] && !entity_is_property(candidate->ends[SOURCE]))
            suggest_weaker(matcher, candidate);
    }
}

void matcher_run(Matcher *matcher, const Lexicon *lexicon)
{
    const float size =
        sqrtf((float)matcher->names[SOURCE].all.count * (float)matcher->names[TARGET].all.count);
    matcher->chance = 1 + 0.25F * logf(fmaxf(1, size / 200));
    candidates_by_name(matcher, lexicon);
    for (size_t i = 0; i < matcher->candidates.count; i++)
        matcher->candidates.items[i]->score = matcher->candidates.items[i]->lexical;
    choose_partners(matcher, FIRST_THRESHOLD);
    for (int round = 1; round <= ROUNDS && !context_failed(matcher->context); round++) {
        candidates_by_neighbours(matcher);
        structure_score(matcher);
        weigh_rivals(matcher);
        choose_partners(matcher, round < ROUNDS ? ROUND_THRESHOLD : matcher->threshold);
    }
    collect_suggestions(matcher);
}

void matcher_free(Matcher *matcher)
{
    map_free(&matcher->index);
    arena_free(&matcher->arena);
}
