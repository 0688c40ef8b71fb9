/* Choosing among the candidates: partners one to one, then the weaker relations of what is left. */
#include "align/matcher.h"

#include <math.h>
#include <stdlib.h>

enum {
    ROUNDS = 4
};

static int by_score(const void *a, const void *b)
{
    const Candidate *x = *(Candidate *const *)a, *y = *(Candidate *const *)b;
    if (x->score != y->score)
        return x->score < y->score ? 1 : -1;
    const int order = strcmp(x->ends[SOURCE]->iri, y->ends[SOURCE]->iri);
    return order ? order : strcmp(x->ends[TARGET]->iri, y->ends[TARGET]->iri);
}

static void forget_partners(const Side *side)
{
    for (size_t i = 0; i < side->entities.count; i++) {
        Entity *entity = side->entities.items[i];
        entity->partner = entity->decided ? entity->partner : NULL;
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
        Entity *source = candidate->ends[SOURCE], *target = candidate->ends[TARGET];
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
    candidate->ends[SOURCE]->suggested = candidate->ends[TARGET]->suggested = true;
    ARRAY_PUSH(&matcher->arena, matcher->suggestions, (Suggestion){candidate, predicate, confidence});
}

/* A vocabulary may have one thing twice, and then the other's term matches both. */
static bool is_twin(const Candidate *candidate)
{
    const Entity *source = candidate->ends[SOURCE], *target = candidate->ends[TARGET];
    return candidate->likeness.evidence == EVIDENCE_EQUAL && candidate->lexical >= 0.9F &&
           !entity_is_property(source) && (!source->partner || !target->partner) && !source->decided &&
           candidate->score >= fmaxf(source->partner_score, target->partner_score) - 0.15F;
}

/* That an ancestor has the other end, or something below it, for its partner says it already. */
static bool is_implied(const Entity *narrower, const Entity *broader)
{
    for (size_t i = 0; i < narrower->ancestors.count; i++) {
        const Entity *partner = narrower->ancestors.items[i]->partner;
        if (partner && (partner == broader || entities_contain(&partner->ancestors, broader)))
            return true;
    }
    return false;
}

static void suggest_weaker(Matcher *matcher, const Candidate *candidate)
{
    static const char *const predicates[] = {SKOS_IRI("broadMatch"), SKOS_IRI("narrowMatch")};
    for (size_t side = SOURCE; side <= TARGET; side++) {
        const Entity *end = candidate->ends[side], *other = candidate->ends[1 - side];
        if (end->suggested || end->decided || is_implied(end, other))
            continue;
        if (likeness_specialises(&candidate->likeness, candidate->names, side)) {
            suggest(matcher, candidate, predicates[side], candidate->score + 0.0F);
            return;
        }
    }
    if (!candidate->ends[SOURCE]->suggested && !candidate->ends[SOURCE]->decided &&
        !is_implied(candidate->ends[SOURCE], candidate->ends[TARGET]))
        suggest(matcher, candidate, SKOS_IRI("relatedMatch"), candidate->score - 0.1F);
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
    candidates_by_name(matcher, lexicon);
    for (size_t i = 0; i < matcher->candidates.count; i++)
        matcher->candidates.items[i]->score = matcher->candidates.items[i]->lexical;
    choose_partners(matcher, 0.8F);
    for (int round = 1; round <= ROUNDS && !context_failed(matcher->context); round++) {
        candidates_by_neighbours(matcher);
        structure_score(matcher);
        choose_partners(matcher, round < ROUNDS ? 0.72F : matcher->threshold);
    }
    collect_suggestions(matcher);
}

void matcher_free(Matcher *matcher)
{
    map_free(&matcher->index);
    arena_free(&matcher->arena);
}
