/* This file rates how alike two words are: as forms of one stem, by their spelling, and by their
 * translations. */
#include "align/lexicon.h"
#include "base/edit_distance.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_COMPARED_LENGTH = 64
};

#define TRUSTED_TRANSLATION 0.98F /* a table of terms lists the pair */
#define SYNONYM 0.92F             /* two listed words of one language */
#define SAME_SPELLING 0.99F       /* in two languages */
#define FALSE_FRIEND 0.7F         /* the same, but the dictionaries give them different meanings */
#define GENERAL_TRANSLATION 0.92F /* a general dictionary lists the pair */
#define BY_STEM 0.88F             /* it lists another word of that stem */
#define INFLECTED 0.97F           /* another form of the same word */
#define DERIVED_ENTRY 0.88F       /* only a derived word has an entry */
#define DERIVED 0.75F             /* two words of one stem */
#define MISSPELT 0.85F            /* one letter differs */
#define LEAST_COGNATE 0.66F       /* share of equal letters across languages */

static size_t common_start(Text a, Text b)
{
    size_t length = 0;
    while (length < a.length && length < b.length && a.data[length] == b.data[length])
        length++;
    return length;
}

/* Stemmers also cut off what makes another word, such as the "er" of "builder". */
static bool is_inflection(const Word *a, const Word *b)
{
    static const char *const english[] = {"", "s", "es", "e", "y", "ies", NULL};
    static const char *const germanic[] = {"", "s", "es", "e", "en", "n", "em", "t", NULL};
    const bool is_english = language_equal(a->language, ENGLISH);
    const char *const *endings = is_english ? english : germanic;
    const size_t common = common_start(a->text, b->text);
    if (!is_english && !language_compounds(a->language))
        return a->text.length <= common + 4 && b->text.length <= common + 4;
    /* Where the stem's vowel changes, the ending is what follows the stem. */
    if (common < a->stem->text.length && !is_english)
        return text_ends_with(a->text, "er") == text_ends_with(b->text, "er");
    return text_is_one_of(text_from(a->text, common), endings) &&
           text_is_one_of(text_from(b->text, common), endings);
}

/* Among equal ids, the greatest weight comes first. */
static int by_id(const void *a, const void *b)
{
    const Sense *x = a, *y = b;
    if (x->id != y->id)
        return x->id < y->id ? -1 : 1;
    return (x->weight < y->weight) - (x->weight > y->weight);
}

/* Keeps the greatest weight of each id. */
static void settle(Senses *senses)
{
    if (senses->count == 0)
        return;
    qsort(senses->items, senses->count, sizeof *senses->items, by_id);
    size_t kept = 1;
    for (size_t i = 1; i < senses->count; i++)
        if (senses->items[i].id != senses->items[kept - 1].id)
            senses->items[kept++] = senses->items[i];
    senses->count = kept;
}

/* The bit that stands for the word's stem in `translation_bits`. */
static uint64_t stem_bit(const Word *word)
{
    return (uint64_t)1 << (word->stem->id % 64);
}

static void add_sense(Arena *arena, Word *word, WordLink link, float weight)
{
    float certainty = link.trusted ? TRUSTED_TRANSLATION : GENERAL_TRANSLATION;
    if (language_equal(link.word->language, word->language))
        certainty = SYNONYM;
    const float sure = weight * certainty;
    ARRAY_PUSH(arena, word->equivalents, (Sense){link.word->id, sure});
    ARRAY_PUSH(arena, word->equivalents, (Sense){link.word->stem->id, sure * BY_STEM});
    ARRAY_PUSH(arena, word->translations, (Sense){link.word->stem->id, weight});
    word->translation_bits |= stem_bit(link.word);
}

static void add_senses(Arena *arena, Word *word, const Word *form, float weight)
{
    for (size_t i = 0; i < form->links.count; i++)
        add_sense(arena, word, form->links.items[i], weight);
}

/* "Konstruktion", "constructie" and "construction" come out nearly the same. */
static Text sound_of(Arena *arena, Text text)
{
    static const char *const spellings[][2] = {{"sch", "s"}, {"ph", "f"},  {"th", "t"},  {"ck", "k"},
                                               {"qu", "kv"}, {"ce", "se"}, {"ci", "si"}, {"c", "k"},
                                               {"z", "s"},   {"y", "i"},   {"ij", "ei"}, {"w", "v"},
                                               {"ae", "a"},  {"oe", "o"},  {"ue", "u"}};
    char *sound = arena_alloc(arena, text.length + 1);
    size_t length = 0;
    while (text.length) {
        Text from = {text.data, 1}, to = from;
        for (size_t i = 0; i < COUNT_OF(spellings) && to.data == text.data; i++) {
            if (spellings[i][0][0] == text.data[0] && text_starts_with(text, spellings[i][0])) {
                from = text_of(spellings[i][0]);
                to = text_of(spellings[i][1]);
            }
        }
        for (size_t i = 0; i < to.length; i++)
            if (length == 0 || sound[length - 1] != to.data[i] || !char_is_letter(to.data[i]))
                sound[length++] = to.data[i];
        text = text_from(text, from.length);
    }
    sound[length] = '\0';
    return (Text){sound, length};
}

void lexicon_prepare(Lexicon *lexicon, Word *word)
{
    if (word->prepared)
        return;
    word->prepared = true;
    word->sound = sound_of(&lexicon->arena, word->text);
    for (size_t i = 1; i < word->sound.length; i++)
        word->letters |=
            (uint64_t)1 << ((uint8_t)word->sound.data[i - 1] * 11U + (uint8_t)word->sound.data[i]) % 64;
    for (const Word *form = word->stem->words; form; form = form->next) {
        if (form == word || is_inflection(word, form))
            add_senses(&lexicon->arena, word, form, form == word ? 1 : INFLECTED);
        else if (word->links.count == 0)
            add_senses(&lexicon->arena, word, form, DERIVED_ENTRY);
    }
    /* A word that no dictionary has may be borrowed from English. */
    Word *loan = word->translations.count ? NULL : lexicon_find(lexicon, ENGLISH, word->text);
    if (loan && loan != word && loan->links.count)
        add_sense(&lexicon->arena, word, (WordLink){loan, false}, 1);
    settle(&word->equivalents);
    settle(&word->translations);
}

static float sense_weight(const Senses *senses, uint32_t id)
{
    for (size_t low = 0, high = senses->count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (senses->items[middle].id == id)
            return senses->items[middle].weight;
        if (senses->items[middle].id < id)
            low = middle + 1;
        else
            high = middle;
    }
    return 0;
}

static float listed_as(const Word *a, const Word *b)
{
    const bool possible = (a->translation_bits & stem_bit(b)) != 0;
    const float as_stem = possible ? sense_weight(&a->equivalents, b->stem->id) : 0;
    return as_stem > 0 ? fmaxf(as_stem, sense_weight(&a->equivalents, b->id)) : 0;
}

/* The cosine of the two sets of translations. */
static float shared_translations(const Word *a, const Word *b)
{
    const Senses *x = &a->translations, *y = &b->translations;
    float shared = 0;
    if ((a->translation_bits & b->translation_bits) == 0)
        return 0;
    for (size_t i = 0, j = 0; i < x->count && j < y->count;) {
        if (x->items[i].id == y->items[j].id)
            shared += x->items[i++].weight * y->items[j++].weight;
        else if (x->items[i].id < y->items[j].id)
            i++;
        else
            j++;
    }
    /* Within one language, a single shared translation is mostly a word with two meanings. */
    const float least = language_equal(a->language, b->language) ? 1.5F : 0;
    return shared > least ? shared / sqrtf((float)(x->count * y->count)) : 0;
}

/* A quick test that spares most pairs the edit distance: at least a third of their pairs of letters. */
static bool share_letters(const Word *a, const Word *b)
{
    return 3 * __builtin_popcountll(a->letters & b->letters) >= __builtin_popcountll(a->letters | b->letters);
}

_Static_assert((int)MAX_COMPARED_LENGTH <= EDIT_DISTANCE_MOST_LENGTH, "edit_distance takes such words");

static bool has_digit(const Word *word)
{
    return strpbrk(word->sound.data, "0123456789") != NULL;
}

/* `across` says that the words are of different languages. */
static float spelling_similarity(const Word *a, const Word *b, bool across)
{
    const size_t longer = a->sound.length > b->sound.length ? a->sound.length : b->sound.length;
    const size_t shorter = a->sound.length + b->sound.length - longer;
    if (shorter < 4 || longer > MAX_COMPARED_LENGTH || 3 * shorter < 2 * longer)
        return 0;
    if (!share_letters(a, b) || has_digit(a) || has_digit(b))
        return 0;
    const size_t distance = edit_distance(a->sound, b->sound);
    const float alike = 1 - (float)distance / (float)longer;
    if (across)
        return alike >= LEAST_COGNATE && distance <= 4 ? 0.96F - 0.8F * (1 - alike) : 0;
    /* Within one language, only a variant spelling or a typing error counts. */
    if (distance == 0)
        return longer >= 6 ? 0.96F : 0.8F;
    if (a->links.count && b->links.count)
        return 0; /* the dictionaries know both, so neither is a typing error */
    return distance == 1 && longer >= 7 && a->sound.data[0] == b->sound.data[0] ? MISSPELT : 0;
}

static float dictionary_similarity(const Word *a, const Word *b, bool across)
{
    const float listed = fmaxf(listed_as(a, b), listed_as(b, a));
    const float shared = shared_translations(a, b);
    if (listed > 0)
        return fminf(0.98F, listed + 0.1F * shared);
    if (shared == 0)
        return 0;
    return across ? fminf(0.92F, 0.6F + 0.6F * sqrtf(shared)) : fminf(0.9F, 0.3F + 0.9F * sqrtf(shared));
}

float word_similarity(Evidence *evidence, const Word *a, const Word *b)
{
    const bool across = !language_equal(a->language, b->language);
    *evidence = EVIDENCE_EQUAL;
    if (a == b)
        return 1;
    /* German "Art" is no English "art". */
    if (text_equal(a->text, b->text)) {
        const bool well_known = a->links.count > 2 && b->links.count > 2;
        return well_known && dictionary_similarity(a, b, true) == 0 ? FALSE_FRIEND : SAME_SPELLING;
    }
    *evidence = EVIDENCE_SPELLING;
    if (a->stem == b->stem)
        return is_inflection(a, b) ? INFLECTED : DERIVED;
    const float spelling = spelling_similarity(a, b, across);
    const float meaning = dictionary_similarity(a, b, across);
    if (meaning > spelling)
        *evidence = EVIDENCE_DICTIONARY;
    /* Cognates that also translate alike are no false friends. */
    return fminf(0.98F, fmaxf(spelling, meaning) + (spelling > 0 && meaning > 0 ? 0.04F : 0));
}
