/* This file scores candidates by their neighbourhood. A pair gains if its parents, children, domains or
 * ranges are partners too, and loses if they contradict it. */
#include "align/matcher.h"

#include <math.h>

enum {
    MAX_LOOKED_AT = 64 /* of an entity's children or properties */
};

#define ANCESTOR_WEIGHT 0.45F /* of the three kinds of support for two classes */
#define CHILD_WEIGHT 0.55F
#define PROPERTY_WEIGHT 0.35F
#define TRUST 0.3F                /* the share of the remaining doubt that full support removes */
#define NAME_ALONE 0.92F          /* the score of equal names without support */
#define PROPERTY_NAME_ALONE 0.45F /* the same where domain or range do not fit */
#define ELSEWHERE_PENALTY 0.02F
#define DISJOINT_PENALTY 0.05F
#define HOMONYM_PENALTY 0.05F
#define KIND_PENALTY 0.15F /* an object property and a datatype property */
#define FIT_IN_LINE 0.6F   /* of two domains or ranges: one is below the other */
#define FIT_OF_SIBLINGS 0.3F
#define FIT_UNMATCHED 0.2F /* neither has a partner */
#define FIT_UNSTATED 0.5F
#define FIT_OF_LITERALS 0.55F

#define ONE_PARENT 0.7F /* the support of two ancestors that are partners, if only one is a direct parent */
#define NO_PARENT 0.5F  /* the same if neither is */
#define DISTANT_CHILD 0.6F   /* what a child counts whose partner lies further below the other class */
#define INVERSE_SUPPORT 0.3F /* for two properties whose inverses are partners */
#define MAX_LIFT 0.9F        /* the greatest share of the doubt that support removes */

#define UNKNOWN (-1.0F)

static bool is_at_or_above(const AlignEntity *upper, const AlignEntity *entity)
{
    return upper == entity || entities_contain(&entity->ancestors, upper);
}

static float ancestor_support(const AlignEntity *a, const AlignEntity *b)
{
    float best = 0;
    for (size_t i = 0; i < a->ancestors.count; i++) {
        const AlignEntity *ancestor = a->ancestors.items[i];
        if (!ancestor->partner || !entities_contain(&b->ancestors, ancestor->partner))
            continue;
        const bool is_parent_of_a = entities_contain(&a->parents, ancestor);
        const bool is_parent_of_b = entities_contain(&b->parents, ancestor->partner);
        if (is_parent_of_a && is_parent_of_b)
            return 1;
        best = fmaxf(best, is_parent_of_a || is_parent_of_b ? ONE_PARENT : NO_PARENT);
    }
    return best;
}

static float child_support(const AlignEntity *a, const AlignEntity *b)
{
    float shared = 0;
    for (size_t i = 0; i < a->children.count && i < MAX_LOOKED_AT; i++) {
        const AlignEntity *partner = a->children.items[i]->partner;
        if (partner && entities_contain(&partner->ancestors, b))
            shared += entities_contain(&partner->parents, b) ? 1 : DISTANT_CHILD;
    }
    return shared / (shared + 0.5F);
}

static float property_support(const AlignEntity *a, const AlignEntity *b)
{
    float shared = 0;
    for (size_t i = 0; i < a->properties.count && i < MAX_LOOKED_AT; i++) {
        const AlignEntity *property = a->properties.items[i];
        const AlignEntity *partner = property->partner;
        if (partner && entities_contain(
                           entities_contain(&property->domains, a) ? &partner->domains : &partner->ranges, b))
            shared++;
    }
    return shared / (shared + 1);
}

/* Whether `b` is known to be disjoint from the partner of one of the ancestors of `a`. */
static bool is_excluded(const AlignEntity *a, const AlignEntity *b)
{
    for (size_t i = 0; i < a->ancestors.count; i++) {
        const AlignEntity *partner = a->ancestors.items[i]->partner;
        if (!partner || is_at_or_above(partner, b) || is_at_or_above(b, partner))
            continue;
        for (size_t j = 0; j <= partner->ancestors.count; j++) {
            const AlignEntities *disjoint = &(j ? partner->ancestors.items[j - 1] : partner)->disjoint;
            for (size_t k = 0; k < disjoint->count && k < MAX_LOOKED_AT; k++)
                if (is_at_or_above(disjoint->items[k], b))
                    return true;
        }
    }
    return false;
}

/* Whether an ancestor of `a` has a partner that `b` is not below. */
static bool lies_elsewhere(const AlignEntity *a, const AlignEntity *b)
{
    for (size_t i = 0; i < a->ancestors.count; i++)
        if (a->ancestors.items[i]->partner && !is_at_or_above(a->ancestors.items[i]->partner, b))
            return true;
    return false;
}

static float class_score(const Matcher *matcher, const Candidate *candidate)
{
    const AlignEntity *a = candidate->ends[SOURCE], *b = candidate->ends[TARGET];
    const float up = ancestor_support(a, b);
    const float down = fmaxf(child_support(a, b), child_support(b, a));
    const float support =
        ANCESTOR_WEIGHT * up + CHILD_WEIGHT * down + PROPERTY_WEIGHT * property_support(a, b);
    const float trust = TRUST + 2 * matcher->agreement;
    float score = candidate->lexical * NAME_ALONE;
    score += (1 - score) * fminf(MAX_LIFT, trust * support);
    if (up == 0 && down == 0) {
        const float misplaced = (lies_elsewhere(a, b) ? 1.0F : 0) + (lies_elsewhere(b, a) ? 1.0F : 0);
        score -= ELSEWHERE_PENALTY * misplaced;
    }
    if (is_excluded(a, b) || is_excluded(b, a))
        score -= DISJOINT_PENALTY;
    /* "Other" in one table is not "Other" in the next. */
    if (up == 0 && candidate->names[SOURCE]) {
        const size_t bearers =
            candidate->names[SOURCE]->bearers.count * candidate->names[TARGET]->bearers.count;
        score -= HOMONYM_PENALTY * logf((float)bearers);
    }
    return score;
}

static float class_fit(const Matcher *matcher, const AlignEntity *a, const AlignEntity *b)
{
    if (a->partner == b)
        return 1;
    const Candidate *candidate = matcher_find(matcher, a, b);
    const float alike = candidate ? 0.8F * candidate->lexical : 0;
    if ((a->partner && (is_at_or_above(a->partner, b) || is_at_or_above(b, a->partner))) ||
        (b->partner && (is_at_or_above(b->partner, a) || is_at_or_above(a, b->partner))))
        return fmaxf(alike, FIT_IN_LINE);
    if (ancestor_support(a, b) > 0)
        return fmaxf(alike, FIT_OF_SIBLINGS);
    return fmaxf(alike, !a->partner && !b->partner ? FIT_UNMATCHED : 0);
}

static float classes_fit(const Matcher *matcher, const AlignEntities *sources, const AlignEntities *targets)
{
    float best = UNKNOWN;
    for (size_t i = 0; i < sources->count; i++)
        for (size_t j = 0; j < targets->count; j++)
            best = fmaxf(best, class_fit(matcher, sources->items[i], targets->items[j]));
    return best == UNKNOWN ? FIT_UNSTATED : best;
}

static float property_score(const Matcher *matcher, const Candidate *candidate)
{
    const AlignEntity *a = candidate->ends[SOURCE], *b = candidate->ends[TARGET];
    const bool both_data = a->kind == KIND_DATA_PROPERTY && b->kind == KIND_DATA_PROPERTY;
    const float domain = classes_fit(matcher, &a->domains, &b->domains);
    const float range =
        both_data ? fminf(domain, FIT_OF_LITERALS) : classes_fit(matcher, &a->ranges, &b->ranges);
    const float fit = sqrtf(domain * range);
    float score = candidate->lexical *
                  (PROPERTY_NAME_ALONE + (NAME_ALONE - PROPERTY_NAME_ALONE) * fminf(1, fit * 1.1F));
    float support = fit * fit * fit;
    for (size_t i = 0; i < a->inverses.count && i < MAX_LOOKED_AT; i++)
        if (a->inverses.items[i]->partner && entities_contain(&b->inverses, a->inverses.items[i]->partner))
            support += INVERSE_SUPPORT;
    score += (1 - score) * fminf(MAX_LIFT, support * (TRUST + matcher->agreement));
    if (a->kind != b->kind && a->kind != KIND_PROPERTY && b->kind != KIND_PROPERTY)
        score -= KIND_PENALTY;
    return score;
}

/* The share of partners that have equally many children, properties and ancestors. It is high for two
 * versions or translations of one ontology. The count starts at 4, so that a few pairs prove little. */
static float measure_agreement(const Side *source)
{
    float agreeing = 0, all = 4;
    for (size_t i = 0; i < source->entities.count; i++) {
        const AlignEntity *a = source->entities.items[i], *b = a->partner;
        if (!b || a->children.count + a->properties.count + b->children.count + b->properties.count == 0)
            continue;
        all++;
        if (a->children.count == b->children.count && a->properties.count == b->properties.count &&
            a->ancestors.count == b->ancestors.count)
            agreeing++;
    }
    return agreeing / all;
}

void structure_score(Matcher *matcher)
{
    matcher->agreement = measure_agreement(matcher->names[SOURCE].side);
    for (size_t i = 0; i < matcher->candidates.count && !context_failed(matcher->context); i++) {
        Candidate *candidate = matcher->candidates.items[i];
        candidate->score = entity_is_property(candidate->ends[SOURCE]) ? property_score(matcher, candidate)
                                                                       : class_score(matcher, candidate);
    }
}
