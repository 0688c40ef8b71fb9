/* This file rates how alike two names are. Their spans are paired, best pair first, and the score is the
 * share of the names' weight that was paired. */
#include "align/names.h"
#include "base/memory.h"

#include <math.h>

enum {
    MAX_PAIRINGS = 128,
    MAX_CONTEXT = 4 /* neighbours of one kind, and labels of each */
};

#define TWO_INITIALS 0.8F     /* the similarity of two letters and the words that they may stand for */
#define LENGTH_BONUS 0.5F     /* lets one long pairing go before its parts */
#define LEAST_PAIRED 0.55F    /* the similarity of two words that are paired */
#define MORE_INITIALS 0.9F    /* the similarity of three or more initials and their words */
#define SAME_MEANING 0.955F   /* the least mean similarity of what a name shares with a more special one */
#define HEADS_MEET 0.99F      /* a factor, which keeps the score below that of equal names */
#define HEADS_DIFFER 0.9F     /* a factor */
#define LEAST_IN_CONTEXT 0.8F /* the similarity of a word and that of a neighbour */
#define EXPLAINED_WEIGHT 0.2F /* what is left of such a word's weight */
#define BOTH_DIFFER 0.75F     /* a factor */
#define ONE_NEGATES 0.4F      /* a factor: "not paved" is the opposite of "paved" */

typedef struct Pairing {
    const Span *spans[2];
    float similarity;
    float rank;
    Evidence evidence;
} Pairing;

static float span_similarity(Evidence *evidence, const Span *a, const Span *b)
{
    if (!a->is_initials && !b->is_initials)
        return word_similarity(evidence, a->word, b->word);
    *evidence = EVIDENCE_SPELLING;
    if (a->is_initials == b->is_initials || a->word != b->word)
        return 0;
    return a->word->text.length > 2 ? MORE_INITIALS : TWO_INITIALS;
}

static size_t find_pairings(Pairing pairings[MAX_PAIRINGS], const Name *a, const Name *b)
{
    size_t count = 0;
    for (size_t i = 0; i < a->spans.count; i++) {
        for (size_t j = 0; j < b->spans.count && count < MAX_PAIRINGS; j++) {
            Pairing *pairing = &pairings[count];
            *pairing = (Pairing){.spans = {&a->spans.items[i], &b->spans.items[j]}};
            pairing->similarity = span_similarity(&pairing->evidence, pairing->spans[0], pairing->spans[1]);
            const float share =
                (pairing->spans[0]->weight + pairing->spans[1]->weight) / (a->weight + b->weight);
            pairing->rank = pairing->similarity + LENGTH_BONUS * share;
            if (pairing->similarity >= LEAST_PAIRED)
                count++;
        }
    }
    return count;
}

/* The best of the pairings whose atoms are all still unpaired, or NULL. */
static const Pairing *best_free(const Pairing *pairings, size_t count, const Likeness *likeness)
{
    const Pairing *best = NULL;
    for (const Pairing *pairing = pairings; pairing < pairings + count; pairing++)
        if (!(pairing->spans[0]->atoms & likeness->paired[0]) &&
            !(pairing->spans[1]->atoms & likeness->paired[1]) && (!best || pairing->rank > best->rank))
            best = pairing;
    return best;
}

static bool has_atom(uint32_t atoms, size_t atom)
{
    return (atoms >> atom) & 1;
}

static bool is_paired(const Likeness *likeness, size_t side, size_t atom)
{
    return has_atom(likeness->paired[side], atom);
}

Likeness name_likeness(const Name *a, const Name *b)
{
    const float total = a->weight + b->weight;
    if (text_equal(a->whole->text, b->whole->text)) {
        Evidence evidence;
        const float score = word_similarity(&evidence, a->whole, b->whole);
        return (Likeness){score, score * total, {UINT32_MAX, UINT32_MAX}, EVIDENCE_EQUAL};
    }
    Pairing pairings[MAX_PAIRINGS];
    const size_t count = find_pairings(pairings, a, b);
    Likeness likeness = {.evidence = EVIDENCE_SPELLING};
    bool heads_meet = false;
    for (;;) {
        const Pairing *best = best_free(pairings, count, &likeness);
        if (!best)
            break;
        likeness.gain += best->similarity * (best->spans[0]->weight + best->spans[1]->weight);
        likeness.paired[0] |= best->spans[0]->atoms;
        likeness.paired[1] |= best->spans[1]->atoms;
        if (best->evidence > likeness.evidence)
            likeness.evidence = best->evidence;
        if (has_atom(best->spans[0]->atoms, a->head) && has_atom(best->spans[1]->atoms, b->head))
            heads_meet = true;
    }
    /* "Bridge pier" is no "Pier bridge". */
    likeness.gain *= heads_meet ? HEADS_MEET : HEADS_DIFFER;
    const bool a_negates = (a->negations & ~likeness.paired[0]) != 0;
    const bool b_negates = (b->negations & ~likeness.paired[1]) != 0;
    if (a_negates != b_negates)
        likeness.gain *= ONE_NEGATES;
    likeness.score = likeness.gain / total;
    return likeness;
}

/* Whether the name of one of the neighbours has a word like this one. */
static bool is_borne_by(const AlignEntities *neighbours, const Word *word)
{
    for (size_t i = 0; i < neighbours->count && i < MAX_CONTEXT; i++) {
        const AlignEntity *neighbour = neighbours->items[i];
        for (size_t j = 0; j < neighbour->labels.count && j < MAX_CONTEXT; j++) {
            const Name *name = neighbour->labels.items[j].name;
            Evidence evidence;
            for (size_t k = 0; name && k < name->atoms.count; k++)
                if (word_similarity(&evidence, word, name->atoms.items[k].word) >= LEAST_IN_CONTEXT)
                    return true;
        }
    }
    return false;
}

float likeness_in_context(const Likeness *likeness, const Name *const names[2],
                          const AlignEntity *const entities[2])
{
    float total = 0;
    bool lacks[2] = {false, false};
    for (size_t side = 0; side < 2; side++) {
        const AlignEntity *other = entities[1 - side];
        for (size_t i = 0; i < names[side]->atoms.count; i++) {
            const Atom *atom = &names[side]->atoms.items[i];
            const bool open = !is_paired(likeness, side, i) && atom->role == ROLE_CONTENT;
            const bool explained =
                open && (is_borne_by(&other->ancestors, atom->word) ||
                         is_borne_by(&other->domains, atom->word) || is_borne_by(&other->ranges, atom->word));
            total += explained ? EXPLAINED_WEIGHT * atom->weight : atom->weight;
            lacks[side] |= open && !explained && !atom->aside;
        }
    }
    /* If each name has a word that the other lacks, as "Road bridge" and "Rail bridge", they are more
     * likely siblings than the same. */
    return likeness->gain / total * (lacks[0] && lacks[1] ? BOTH_DIFFER : 1);
}

bool likeness_specialises(const Likeness *likeness, const Name *const names[2], size_t side)
{
    float paired = 0;
    bool adds = false;
    for (size_t each = 0; each < 2; each++) {
        for (size_t i = 0; i < names[each]->atoms.count; i++) {
            const Atom *atom = &names[each]->atoms.items[i];
            if (is_paired(likeness, each, i))
                paired += atom->weight;
            else if (atom->role == ROLE_CONTENT && (each != side || i == names[each]->head))
                return false;
            else
                adds |= atom->role == ROLE_CONTENT && !atom->aside;
        }
    }
    return adds && !names[side]->head_unsure && likeness->gain >= SAME_MEANING * paired;
}
