/* This file takes names apart. It splits compounds into atoms, finds the runs of atoms that may be one
 * word on the other side, finds the head, and weighs each atom. */
#include "align/names.h"
#include "base/memory.h"

#include <math.h>

enum {
    MAX_PARTS = 4,
    MIN_PART_BYTES = 3,
    MIN_LONG_PART_BYTES = 5, /* a known part beside an unknown one */
    MIN_COMPOUND_BYTES = 7,
    MAX_INITIALS = 5,
    MAX_COMPOUND_BYTES = 48
};

#define PART_WEIGHT 0.85F    /* of a part of a compound, where a word has 1 */
#define COMMON_DISCOUNT 0.8F /* for a word that all names have */
#define HEAD_WEIGHT 1.3F
#define PREPOSITION_WEIGHT 0.3F /* in a property, whose direction it tells */
#define FILLER_WEIGHT 0.04F
#define ASIDE_WEIGHT 0.25F

typedef struct Split {
    size_t count;
    float quality;
    Word *words[MAX_PARTS];
    size_t ends[MAX_PARTS]; /* with the joining letters */
} Split;

typedef struct Analyser {
    Lexicon *lexicon;
    Map splits;
    uint32_t *frequencies; /* of each stem, by its id */
    Buffer joined;
    Text spellings[MAX_ATOMS]; /* of the current name's atoms */
    size_t tokens[MAX_ATOMS];
} Analyser;

/* How surely this is a part of a compound, and not a string of letters that happens to be a word. */
static float part_quality(const Word *word)
{
    if (!word || language_role(word->language, word->text) == ROLE_FILLER)
        return 0;
    bool trusted = false;
    for (size_t i = 0; i < word->links.count && !trusted; i++)
        trusted = word->links.items[i].trusted;
    const float length = (float)word->text.length;
    if (trusted || word->uses)
        return length * 1.3F;
    if (word->links.count == 0)
        return 0;
    if (word->text.length > MIN_PART_BYTES)
        return length;
    /* A very short word counts only if it has many translations. */
    return word->links.count > 3 ? 2 : 0;
}

/* The word that is spelt like the text, perhaps without an ending: "Verkehr" for the "Verkehrs" of
 * "Verkehrszeichen". NULL if there is none. */
static Word *find_part(float *quality, Lexicon *lexicon, Language language, Text text)
{
    static const char *const endings[] = {"", "s", "n", "e", "en", "es"};
    Word *best = NULL;
    *quality = 0;
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        const size_t length = text.length - strlen(endings[i]);
        Word *word = length >= MIN_PART_BYTES && text_ends_with(text, endings[i])
                         ? lexicon_find(lexicon, language, (Text){text.data, length})
                         : NULL;
        if (part_quality(word) > *quality) {
            *quality = part_quality(word);
            best = word;
        }
    }
    return best;
}

/* Splits the word into known parts. best[n] is the best split of its first n bytes, and is built from a
 * shorter one. Qualities are squared, so that few long parts beat many short ones. */
static Split split_compound(Lexicon *lexicon, const Word *word)
{
    const Text text = word->text;
    Split best[MAX_COMPOUND_BYTES + 1] = {{0}};
    for (size_t end = MIN_PART_BYTES; end <= text.length; end++) {
        /* The whole word is not a part of itself. */
        const size_t first_start = end == text.length ? 1 : 0;
        for (size_t start = first_start; start + MIN_PART_BYTES <= end; start++) {
            Split split = best[start];
            float quality = 0;
            if ((start && !split.count) || split.count == MAX_PARTS)
                continue;
            split.words[split.count] =
                find_part(&quality, lexicon, word->language, (Text){text.data + start, end - start});
            split.ends[split.count++] = end;
            split.quality += quality * quality;
            if (quality > 0 && split.quality > best[end].quality)
                best[end] = split;
        }
    }
    return best[text.length];
}

/* For a word that cannot be split into known parts: splits a long known part off its end or its start. */
static Split split_off_known(Lexicon *lexicon, const Word *word)
{
    const Text text = word->text;
    for (size_t known = text.length - MIN_PART_BYTES; known >= MIN_LONG_PART_BYTES; known--) {
        const size_t rest = text.length - known;
        float quality = 0;
        Word *part = find_part(&quality, lexicon, word->language, text_from(text, rest));
        if (part)
            return (Split){2,
                           1,
                           {lexicon_word(lexicon, word->language, (Text){text.data, rest}), part},
                           {rest, text.length}};
        part = rest >= MIN_LONG_PART_BYTES
                   ? find_part(&quality, lexicon, word->language, (Text){text.data, known})
                   : NULL;
        if (part)
            return (Split){2,
                           1,
                           {part, lexicon_word(lexicon, word->language, text_from(text, known))},
                           {known, text.length}};
    }
    return (Split){0};
}

static const Split *split_of(Analyser *analyser, Word *word)
{
    void **slot = map_slot(&analyser->splits, KEY_OF(word->id));
    if (*slot)
        return *slot;
    Split *split = *slot = ARENA_NEW(&analyser->lexicon->arena, Split);
    if (language_compounds(word->language) && word->text.length >= MIN_COMPOUND_BYTES &&
        word->text.length <= MAX_COMPOUND_BYTES) {
        *split = split_compound(analyser->lexicon, word);
        if (split->count == 0 && !word_is_listed(word))
            *split = split_off_known(analyser->lexicon, word);
    }
    if (split->count == 0)
        *split = (Split){1, 1, {word}, {word->text.length}};
    return split;
}

static void find_atoms(Analyser *analyser, Name *name)
{
    for (size_t i = 0; i < name->tokens.count; i++) {
        const NameToken token = name->tokens.items[i];
        const Split *split = split_of(analyser, token.word);
        /* A capital letter alone is rather a type, as in "Class A". */
        const bool is_last_letter = token.word->text.length == 1 && i + 1 == name->tokens.count;
        const WordRole role = name->tokens.count > 1 && !is_last_letter
                                  ? language_role(name->language, token.word->text)
                                  : ROLE_CONTENT;
        for (size_t j = 0; j < split->count && name->atoms.count < MAX_ATOMS; j++) {
            const size_t start = j ? split->ends[j - 1] : 0;
            analyser->spellings[name->atoms.count] =
                (Text){token.word->text.data + start, split->ends[j] - start};
            analyser->tokens[name->atoms.count] = i;
            /* The "no" of "Section no" is a number. */
            if (!token.aside && i + 1 < name->tokens.count &&
                language_negates(name->language, token.word->text))
                name->negations |= 1U << name->atoms.count;
            ARRAY_PUSH(&analyser->lexicon->arena, name->atoms,
                       (Atom){split->words[j], split->count > 1 ? PART_WEIGHT : 1, role, token.aside});
        }
    }
}

static void add_span(Analyser *analyser, Name *name, Word *word, uint32_t atoms, bool is_initials)
{
    for (size_t i = 0; i < name->spans.count; i++)
        if (name->spans.items[i].word == word && name->spans.items[i].atoms == atoms)
            return;
    lexicon_prepare(analyser->lexicon, word);
    ARRAY_PUSH(&analyser->lexicon->arena, name->spans, (Span){word, atoms, 0, is_initials});
}

/* The bits from `first` to `last`, both included. */
static uint32_t atom_range(size_t first, size_t last)
{
    return (2U << last) - (1U << first);
}

/* A run of several words counts if a dictionary or a name has it as one. */
static void add_runs(Analyser *analyser, Name *name, size_t first)
{
    Buffer *joined = &analyser->joined;
    add_span(analyser, name, name->atoms.items[first].word, 1U << first, false);
    joined->length = 0;
    buffer_add_text(joined, analyser->spellings[first]);
    for (size_t last = first + 1; last < name->atoms.count && last < first + MAX_PARTS; last++) {
        buffer_add_text(joined, analyser->spellings[last]);
        Word *word = lexicon_find(analyser->lexicon, name->language, buffer_text(joined));
        if (word && (word->uses || word->links.count))
            add_span(analyser, name, word, atom_range(first, last), false);
    }
}

/* Adds spans for the initials of the atoms from `first` on, where some name has these letters as a word in
 * capitals: "AS" for "Anschluss Stelle". */
static void add_initials(Analyser *analyser, Name *name, size_t first)
{
    Buffer *joined = &analyser->joined;
    joined->length = 0;
    for (size_t last = first; last < name->atoms.count && joined->length < MAX_INITIALS; last++) {
        if (name->atoms.items[last].role != ROLE_CONTENT) {
            if (last == first)
                return;
            continue;
        }
        if (analyser->spellings[last].length)
            buffer_add_char(joined, analyser->spellings[last].data[0]);
        Word *word = lexicon_find(analyser->lexicon, name->language, buffer_text(joined));
        if (word && word->in_capitals && joined->length > 1)
            add_span(analyser, name, word, atom_range(first, last), true);
    }
}

static void find_spans(Analyser *analyser, Name *name)
{
    for (size_t first = 0; first < name->atoms.count; first++) {
        add_runs(analyser, name, first);
        add_initials(analyser, name, first);
    }
    analyser->joined.length = 0;
    for (size_t i = 0; i < name->tokens.count; i++)
        buffer_add_text(&analyser->joined, name->tokens.items[i].word->text);
    name->whole = lexicon_word(analyser->lexicon, name->language, buffer_text(&analyser->joined));
    lexicon_prepare(analyser->lexicon, name->whole);
    if (name->atoms.count && word_is_listed(name->whole))
        add_span(analyser, name, name->whole, atom_range(0, name->atoms.count - 1), false);
}

/* The head is the last content word before a preposition or a bracket. In languages that put the noun
 * first, it is the first word. */
static void find_head(Analyser *analyser, Name *name)
{
    bool found = false;
    for (size_t i = 0; i < name->atoms.count; i++) {
        const Atom *atom = &name->atoms.items[i];
        if (found &&
            (atom->role == ROLE_PREPOSITION || atom->aside ||
             (language_head_first(name->language) && analyser->tokens[i] != analyser->tokens[name->head])))
            return;
        if (atom->role == ROLE_CONTENT) {
            const size_t token = analyser->tokens[name->head];
            name->head_unsure |= found && string_is(name->language.code, "de") &&
                                 token != analyser->tokens[i] && name->tokens.items[token].capitalised;
            name->head = i;
            found = true;
        }
    }
}

/* A word that many names have says little about each. */
static void weigh(const Analyser *analyser, Name *name, size_t name_count)
{
    for (size_t i = 0; i < name->atoms.count; i++) {
        Atom *atom = &name->atoms.items[i];
        const float common =
            logf((float)analyser->frequencies[atom->word->stem->id]) / logf((float)name_count + 20);
        if (atom->role == ROLE_CONTENT)
            atom->weight *=
                (1 - COMMON_DISCOUNT * common) * (i == name->head && !name->of_properties ? HEAD_WEIGHT : 1);
        else
            atom->weight =
                atom->role == ROLE_PREPOSITION && name->of_properties ? PREPOSITION_WEIGHT : FILLER_WEIGHT;
        if (atom->aside)
            atom->weight *= ASIDE_WEIGHT;
        name->weight += atom->weight;
        for (size_t j = 0; j < name->spans.count; j++)
            if ((name->spans.items[j].atoms >> i) & 1)
                name->spans.items[j].weight += atom->weight;
    }
}

void names_analyse(Names *names, Lexicon *lexicon)
{
    Analyser analyser = {.lexicon = lexicon};
    for (size_t i = 0; i < names->all.count; i++) {
        find_atoms(&analyser, names->all.items[i]);
        find_spans(&analyser, names->all.items[i]);
        find_head(&analyser, names->all.items[i]);
    }
    analyser.frequencies = memory_zeroed(lexicon->ids + 1, sizeof *analyser.frequencies);
    for (size_t i = 0; i < names->all.count; i++)
        for (size_t j = 0; j < names->all.items[i]->atoms.count; j++)
            analyser.frequencies[names->all.items[i]->atoms.items[j].word->stem->id]++;
    for (size_t i = 0; i < names->all.count; i++)
        weigh(&analyser, names->all.items[i], names->all.count);
    memory_free(analyser.frequencies);
    map_free(&analyser.splits);
    buffer_free(&analyser.joined);
}
