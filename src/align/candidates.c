/* Comparing every name with every other would take too long, so this file finds the few pairs that are
 * worth it: names that share a stem, a translation or a fragment, and the neighbours of partners. */
#include "align/matcher.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_POSTINGS = 300,    /* a word in more names than this leads nowhere */
    NAMES_PER_NAME = 12,   /* that are compared in full */
    MAX_BEARER_PAIRS = 64, /* names that many bear, such as "unknown", are left to the neighbours */
    MAX_NEIGHBOUR_PAIRS = 900,
    MAX_LABELS = 16, /* of one entity, where all are compared */
    FRAGMENT_LENGTH = 4,
    FRAGMENT_KEYS = 1 << 18
};

#define LEAST_LEXICAL 0.3F     /* of a pair that is worth keeping */
#define LEAST_LIKENESS 0.35F   /* of two names whose bearers are paired */
#define CLOSE_LIKENESS 0.9F    /* of two names whose bearers are paired however many one of them has */
#define SURE_PARTNER 0.9F      /* two entities with such partners are not tried with each other */
#define OTHER_LANGUAGE 0.96F   /* a factor for a label that is not in its side's main language */
#define EQUAL_NAME_BONUS 10.0F /* puts a name of the same spelling first among those found */

typedef enum FragmentKind {
    FRAGMENT_WHOLE,
    FRAGMENT_START,
    FRAGMENT_END
} FragmentKind;

typedef ARRAY(uint32_t) Postings;

/* An inverted index: for each key, the numbers of the names that have it. The keys are the ids of the
 * lexicon, followed by hashes of fragments of words. */
typedef struct NameIndex {
    Arena arena;
    const Names *names;
    uint32_t first_fragment;
    Postings *postings;
    float *scores; /* for each name */
    float *gains;  /* of the current span */
    Postings touched;
    Postings touched_by_span;
    Senses keys;
} NameIndex;

Candidate *matcher_find(const Matcher *matcher, const AlignEntity *source, const AlignEntity *target)
{
    const AlignEntity *const ends[] = {source, target};
    return map_get(&matcher->index, KEY_OF(ends));
}

static bool are_comparable(const AlignEntity *a, const AlignEntity *b)
{
    return entity_is_property(a) == entity_is_property(b);
}

/* Records the draft as the candidate for its two ends, unless there is one with better names. */
static void keep(Matcher *matcher, const Candidate *draft)
{
    void **slot = map_slot(&matcher->index, KEY_OF(draft->ends));
    Candidate *candidate = *slot;
    if (!candidate) {
        candidate = *slot = ARENA_NEW(&matcher->arena, Candidate);
        ARRAY_PUSH(&matcher->arena, matcher->candidates, candidate);
    } else if (candidate->lexical >= draft->lexical) {
        return;
    }
    const Candidate before = *candidate;
    *candidate = *draft;
    candidate->listed = before.listed;
    candidate->barred = before.barred;
}

/* Sets the draft's lexical score. */
static void rate(const Matcher *matcher, Candidate *draft, float label_weight)
{
    const AlignEntity *const ends[] = {draft->ends[SOURCE], draft->ends[TARGET]};
    float score = draft->likeness.score;
    if (score < 0.99F && score >= LEAST_LEXICAL)
        score = likeness_in_context(&draft->likeness, draft->names, ends);
    /* Further labels are mostly translations, and looser than those in the side's own language. */
    for (size_t side = SOURCE; side <= TARGET; side++)
        if (!language_equal(draft->names[side]->language, matcher->names[side].languages.items[0]))
            label_weight *= OTHER_LANGUAGE;
    draft->lexical = label_weight * fmaxf(0, 1 - (1 - score) * matcher->chance);
}

static Candidate compare(const Matcher *matcher, AlignEntity *source, AlignEntity *target)
{
    Candidate best = {.ends = {source, target}};
    for (size_t i = 0; i < source->labels.count && i < MAX_LABELS; i++) {
        for (size_t j = 0; j < target->labels.count && j < MAX_LABELS; j++) {
            const EntityLabel *a = &source->labels.items[i], *b = &target->labels.items[j];
            if (!a->name || !b->name)
                continue;
            Candidate draft = {.ends = {source, target},
                               .names = {a->name, b->name},
                               .likeness = name_likeness(a->name, b->name)};
            rate(matcher, &draft, a->weight * b->weight);
            if (draft.lexical > best.lexical)
                best = draft;
        }
    }
    return best;
}

Candidate *matcher_add(Matcher *matcher, AlignEntity *source, AlignEntity *target)
{
    const Candidate draft = compare(matcher, source, target);
    keep(matcher, &draft);
    return matcher_find(matcher, source, target);
}

static void add_bearers(Matcher *matcher, const Name *a, const Name *b)
{
    if (a->bearers.count * b->bearers.count > MAX_BEARER_PAIRS && a->bearers.count > 1 &&
        b->bearers.count > 1)
        return;
    Candidate draft = {.names = {a, b}, .likeness = name_likeness(a, b)};
    for (size_t i = 0; i < a->bearers.count && draft.likeness.score >= LEAST_LIKENESS; i++) {
        for (size_t j = 0; j < b->bearers.count; j++) {
            if (draft.likeness.score < CLOSE_LIKENESS &&
                a->bearers.count * b->bearers.count > MAX_BEARER_PAIRS)
                return;
            draft.ends[SOURCE] = a->bearers.items[i].entity;
            draft.ends[TARGET] = b->bearers.items[j].entity;
            rate(matcher, &draft, a->bearers.items[i].weight * b->bearers.items[j].weight);
            if (draft.lexical >= LEAST_LEXICAL)
                keep(matcher, &draft);
        }
    }
}

static void add_fragment(NameIndex *index, Text fragment, FragmentKind kind, float weight)
{
    const uint32_t id = index->first_fragment + (uint32_t)((hash_text(fragment) + kind) % FRAGMENT_KEYS);
    ARRAY_PUSH(&index->arena, index->keys, (Sense){id, weight});
}

static void find_keys(NameIndex *index, const Word *word)
{
    const Text sound = word->sound;
    index->keys.count = 0;
    ARRAY_PUSH(&index->arena, index->keys, (Sense){word->stem->id, 1});
    for (size_t i = 0; i < word->translations.count; i++)
        ARRAY_PUSH(&index->arena, index->keys, (Sense){word->translations.items[i].id, 0.8F});
    add_fragment(index, sound, FRAGMENT_WHOLE, 1);
    if (sound.length > FRAGMENT_LENGTH) {
        add_fragment(index, (Text){sound.data, FRAGMENT_LENGTH}, FRAGMENT_START, 0.6F);
        add_fragment(index, text_from(sound, sound.length - FRAGMENT_LENGTH - 1), FRAGMENT_END, 0.4F);
    }
}

/* Gives the name's spans by position, and the whole name as one more. Returns false beyond that. */
static bool span_at(Span *span, const Name *name, size_t position)
{
    *span = position < name->spans.count ? name->spans.items[position]
                                         : (Span){name->whole, 0, name->weight, false};
    return position <= name->spans.count;
}

static void index_build(NameIndex *index, const Names *names, const Lexicon *lexicon)
{
    *index = (NameIndex){.names = names, .first_fragment = lexicon->ids};
    index->postings = arena_zeroed(&index->arena, ((size_t)lexicon->ids + FRAGMENT_KEYS) * sizeof(Postings));
    index->scores = arena_zeroed(&index->arena, names->all.count * sizeof(float));
    index->gains = arena_zeroed(&index->arena, names->all.count * sizeof(float));
    for (uint32_t number = 0; number < names->all.count; number++) {
        Span span;
        for (size_t i = 0; span_at(&span, names->all.items[number], i); i++) {
            find_keys(index, span.word);
            for (size_t k = 0; k < index->keys.count; k++) {
                Postings *postings = &index->postings[index->keys.items[k].id];
                if (postings->count == 0 || postings->items[postings->count - 1] != number)
                    ARRAY_PUSH(&index->arena, *postings, number);
            }
        }
    }
}

/* Adds the span to the scores of the names that share a key with it. Its best key counts in full, and each
 * shared key adds a little. */
static void look_up(NameIndex *index, const Span *span)
{
    find_keys(index, span->word);
    index->touched_by_span.count = 0;
    for (size_t k = 0; k < index->keys.count; k++) {
        const Sense key = index->keys.items[k];
        const Postings *postings = &index->postings[key.id];
        if ((float)postings->count > MAX_POSTINGS * key.weight * key.weight)
            continue;
        for (size_t i = 0; i < postings->count; i++) {
            float *gain = &index->gains[postings->items[i]];
            if (*gain == 0)
                ARRAY_PUSH(&index->arena, index->touched_by_span, postings->items[i]);
            *gain = (*gain > key.weight ? *gain : key.weight) + 0.01F;
        }
    }
    for (size_t i = 0; i < index->touched_by_span.count; i++) {
        const uint32_t number = index->touched_by_span.items[i];
        if (index->scores[number] == 0)
            ARRAY_PUSH(&index->arena, index->touched, number);
        index->scores[number] += index->gains[number] * span->weight;
        index->gains[number] = 0;
    }
}

/* The most promising names, best first. Returns their number. */
static size_t index_search(const Name *found[NAMES_PER_NAME], NameIndex *index, const Name *name)
{
    float scores[NAMES_PER_NAME];
    size_t count = 0;
    Span span;
    index->touched.count = 0;
    for (size_t i = 0; span_at(&span, name, i); i++)
        look_up(index, &span);
    for (size_t i = 0; i < index->touched.count; i++) {
        const Name *other = index->names->all.items[index->touched.items[i]];
        const float score = index->scores[index->touched.items[i]] / (name->weight + other->weight) +
                            (text_equal(name->whole->text, other->whole->text) ? EQUAL_NAME_BONUS : 0);
        index->scores[index->touched.items[i]] = 0;
        if (other->of_properties != name->of_properties ||
            (count == NAMES_PER_NAME && score <= scores[count - 1]))
            continue;
        if (count < NAMES_PER_NAME)
            count++;
        size_t place = count - 1;
        for (; place > 0 && scores[place - 1] < score; place--) {
            scores[place] = scores[place - 1];
            found[place] = found[place - 1];
        }
        scores[place] = score;
        found[place] = other;
    }
    return count;
}

/* Each side asks the other's index, so that it hardly matters which one is the source. */
void candidates_by_name(Matcher *matcher, const Lexicon *lexicon)
{
    for (size_t side = SOURCE; side <= TARGET; side++) {
        NameIndex index;
        index_build(&index, &matcher->names[1 - side], lexicon);
        for (size_t i = 0; i < matcher->names[side].all.count && !context_failed(matcher->context); i++) {
            const Name *name = matcher->names[side].all.items[i], *found[NAMES_PER_NAME];
            const size_t count = index_search(found, &index, name);
            for (size_t j = 0; j < count; j++)
                add_bearers(matcher, side == SOURCE ? name : found[j], side == SOURCE ? found[j] : name);
        }
        arena_free(&index.arena);
    }
}

static void add_all_pairs(Matcher *matcher, const AlignEntities *sources, const AlignEntities *targets)
{
    if (sources->count * targets->count > MAX_NEIGHBOUR_PAIRS)
        return;
    for (size_t i = 0; i < sources->count; i++) {
        for (size_t j = 0; j < targets->count; j++) {
            AlignEntity *source = sources->items[i], *target = targets->items[j];
            if (!are_comparable(source, target) ||
                (source->partner_score >= SURE_PARTNER && target->partner_score >= SURE_PARTNER) ||
                matcher_find(matcher, source, target))
                continue;
            const Candidate draft = compare(matcher, source, target);
            if (draft.lexical >= LEAST_LEXICAL || matcher->agreement > 0.5F)
                keep(matcher, &draft);
        }
    }
}

void candidates_by_neighbours(Matcher *matcher)
{
    const AlignEntities *sources = &matcher->names[SOURCE].side->entities;
    for (size_t i = 0; i < sources->count && !context_failed(matcher->context); i++) {
        AlignEntity *source = sources->items[i];
        const AlignEntity *target = source->partner;
        if (!target || source->explored == target)
            continue;
        source->explored = target;
        add_all_pairs(matcher, &source->parents, &target->parents);
        add_all_pairs(matcher, &source->children, &target->children);
        add_all_pairs(matcher, &source->properties, &target->properties);
        add_all_pairs(matcher, &source->domains, &target->domains);
        add_all_pairs(matcher, &source->ranges, &target->ranges);
    }
}
