/* This file turns labels into names: it settles their language, splits them into words, and tells the
 * lexicon which words to look up. */
#include "align/names.h"

#include "base/memory.h"

enum {
    MAX_LANGUAGES = 32,
    MIN_WORD_BYTES = 3, /* shorter words neither vote nor count as parts of others */
    MIN_VOTES = 5,      /* that can overrule the language tags */
    MAX_PHRASE_WORDS = 4,
    MAX_WANTED_BYTES = 48,
    MAX_LABEL_BYTES = 1000
};

typedef struct LanguageTally {
    Language languages[MAX_LANGUAGES];
    size_t counts[MAX_LANGUAGES];
    size_t size;
} LanguageTally;

/* Keeps the commonest first. */
static void tally_add(LanguageTally *tally, Language language)
{
    size_t i = 0;
    while (i < tally->size && !language_equal(tally->languages[i], language))
        i++;
    if (i == MAX_LANGUAGES)
        return;
    if (i == tally->size)
        tally->size++;
    const size_t count = tally->counts[i] + 1;
    for (; i > 0 && tally->counts[i - 1] < count; i--) {
        tally->languages[i] = tally->languages[i - 1];
        tally->counts[i] = tally->counts[i - 1];
    }
    tally->languages[i] = language;
    tally->counts[i] = count;
}

/* Each word votes once, for the languages whose glossary or function words have it. */
static void vote(LanguageTally *votes, Map *seen, Lexicon *lexicon, const char *label)
{
    static const Language languages[] = {{"en"}, {"de"}, {"nl"}, {"fr"}, {"es"}, {"it"}, {"pt"}};
    Arena arena = {0};
    Strings words = {0};
    Buffer folded = {0};
    language_split(&words, &arena, text_of(label));
    for (size_t i = 0; i < words.count; i++) {
        folded.length = 0;
        language_fold(&folded, ENGLISH, text_of(words.items[i]));
        const Text text = buffer_text(&folded);
        if (text.length < MIN_WORD_BYTES || !map_add(seen, text))
            continue;
        for (size_t j = 0; j < COUNT_OF(languages); j++) {
            const Word *word = lexicon_find(lexicon, languages[j], text);
            if ((word && word->links.count) || language_role(languages[j], text) != ROLE_CONTENT)
                tally_add(votes, languages[j]);
        }
    }
    buffer_free(&folded);
    arena_free(&arena);
}

/* Tags decide only where they are common: a few translated labels say nothing about the local names. */
static Language language_of_side(const Side *side, Lexicon *lexicon)
{
    LanguageTally tags = {0}, votes = {0};
    Map seen = {0};
    for (size_t i = 0; i < side->entities.count; i++)
        for (size_t j = 0; j < side->entities.items[i]->labels.count; j++)
            if (*side->entities.items[i]->labels.items[j].language.code)
                tally_add(&tags, side->entities.items[i]->labels.items[j].language);
    for (size_t i = 0; i < side->entities.count; i++)
        for (size_t j = 0; j < side->entities.items[i]->labels.count; j++)
            if (!*side->entities.items[i]->labels.items[j].language.code)
                vote(&votes, &seen, lexicon, side->entities.items[i]->labels.items[j].text);
    map_free(&seen);
    const bool tags_are_common = 10 * tags.counts[0] > side->entities.count;
    const bool vote_is_clear = votes.counts[0] >= MIN_VOTES && votes.counts[0] >= 2 * votes.counts[1];
    if (tags_are_common && !vote_is_clear)
        return tags.languages[0];
    if (votes.counts[0] > votes.counts[1])
        return votes.languages[0];
    return tags.size ? tags.languages[0] : ENGLISH;
}

void names_settle_languages(Side *side, Lexicon *lexicon)
{
    const Language language = language_of_side(side, lexicon);
    for (size_t i = 0; i < side->entities.count; i++)
        for (size_t j = 0; j < side->entities.items[i]->labels.count; j++)
            if (!*side->entities.items[i]->labels.items[j].language.code)
                side->entities.items[i]->labels.items[j].language = language;
}

static bool is_capitals(const char *word)
{
    const size_t length = strlen(word);
    return length >= 2 && strspn(word, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == length;
}

static void add_tokens(Name *name, Arena *arena, Lexicon *lexicon, Text text, bool aside)
{
    Strings words = {0};
    Buffer folded = {0};
    language_split(&words, arena, text);
    for (size_t i = 0; i < words.count; i++) {
        folded.length = 0;
        language_fold(&folded, name->language, text_of(words.items[i]));
        if (folded.length)
            ARRAY_PUSH(arena, name->tokens,
                       (NameToken){lexicon_word(lexicon, name->language, buffer_text(&folded)), aside,
                                   is_capitals(words.items[i]), words.items[i][0] < 'a'});
    }
    buffer_free(&folded);
}

static void tokenise(Name *name, Arena *arena, Lexicon *lexicon, Text text)
{
    for (bool aside = false; text.length; aside = !aside) {
        const size_t end = text_find(text, aside ? ")" : " (");
        add_tokens(name, arena, lexicon, (Text){text.data, end}, aside);
        text = text_from(text, end);
    }
}

/* The dictionary form of a word is mostly its start with another ending. */
static void want_word(Lexicon *lexicon, Buffer *scratch, const Word *word)
{
    static const char *const endings[] = {"e", "en", "y", "a", "o", "er", "ar"};
    const Text text = word->text;
    /* A part of a compound may start anywhere; in other languages only the word's beginnings are wanted. */
    size_t starts = language_compounds(word->language) ? text.length : 1;
    if (text.length > MAX_WANTED_BYTES)
        starts = 0;
    lexicon_want(lexicon, word->language, text);
    lexicon_want_forms(lexicon, word);
    for (size_t start = 0; start < starts; start++)
        for (size_t end = start + MIN_WORD_BYTES; end <= text.length; end++)
            lexicon_want(lexicon, word->language, (Text){text.data + start, end - start});
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        scratch->length = 0;
        buffer_printf(scratch, "%s%s", word->stem->text.data, endings[i]);
        lexicon_want(lexicon, word->language, buffer_text(scratch));
    }
}

static void want_words(Lexicon *lexicon, Name *name)
{
    Buffer joined = {0};
    for (size_t i = 0; i < name->tokens.count; i++) {
        Word *word = name->tokens.items[i].word;
        word->in_capitals |= name->tokens.items[i].capitals;
        if (word->uses == 0)
            want_word(lexicon, &joined, word);
        word->uses++;
        joined.length = 0;
        for (size_t j = i; j < name->tokens.count && j < i + MAX_PHRASE_WORDS; j++) {
            buffer_add_text(&joined, name->tokens.items[j].word->text);
            lexicon_want(lexicon, name->language, buffer_text(&joined));
        }
    }
    buffer_free(&joined);
}

/* Finds or makes the name of a label. NULL for a label without letters, and for one too long to be a name. */
static Name *name_for(Names *names, Map *index, Lexicon *lexicon, const AlignEntity *entity,
                      const EntityLabel *label)
{
    Arena scratch = {0};
    Buffer key = {0};
    Name draft = {.language = label->language, .of_properties = entity_is_property(entity)};
    bool has_letters = false;
    if (strlen(label->text) <= MAX_LABEL_BYTES)
        tokenise(&draft, &scratch, lexicon, text_of(label->text));
    buffer_add_char(&key, draft.of_properties ? 'p' : 'c');
    for (size_t i = 0; i < draft.tokens.count; i++) {
        buffer_add_text(&key, KEY_OF(draft.tokens.items[i].word->id));
        buffer_add_char(&key, draft.tokens.items[i].aside ? '(' : ' ');
        has_letters |= !char_is_digit(draft.tokens.items[i].word->text.data[0]);
    }
    void **slot = map_slot(index, buffer_text(&key));
    if (!*slot && has_letters) {
        Name *name = *slot = ARENA_NEW(&lexicon->arena, Name);
        name->language = draft.language;
        name->of_properties = draft.of_properties;
        for (size_t i = 0; i < draft.tokens.count; i++)
            ARRAY_PUSH(&lexicon->arena, name->tokens, draft.tokens.items[i]);
        want_words(lexicon, name);
        ARRAY_PUSH(&lexicon->arena, names->all, name);
    }
    buffer_free(&key);
    arena_free(&scratch);
    return *slot;
}

void names_collect(Names *names, Side *side, Lexicon *lexicon)
{
    Map index = {0};
    LanguageTally tally = {0};
    names->side = side;
    for (size_t i = 0; i < side->entities.count; i++) {
        AlignEntity *entity = side->entities.items[i];
        for (size_t j = 0; j < entity->labels.count; j++) {
            EntityLabel *label = &entity->labels.items[j];
            Name *name = name_for(names, &index, lexicon, entity, label);
            if (!name ||
                (name->bearers.count && name->bearers.items[name->bearers.count - 1].entity == entity))
                continue;
            label->name = name;
            tally_add(&tally, label->language);
            ARRAY_PUSH(&lexicon->arena, name->bearers, (Bearer){entity, label->weight});
        }
    }
    for (size_t i = 0; i < tally.size && 10 * tally.counts[i] >= tally.counts[0]; i++)
        ARRAY_PUSH(&lexicon->arena, names->languages, tally.languages[i]);
    map_free(&index);
}
