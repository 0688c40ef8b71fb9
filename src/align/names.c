/* From labels to names: their language and their words. */
#include "align/names.h"

#include "base/memory.h"

enum {
    MAX_LANGUAGES = 32,
    MAX_WANTED_BYTES = 48,
    MAX_LABEL_BYTES = 1000
};

typedef struct Tally {
    Language languages[MAX_LANGUAGES];
    size_t counts[MAX_LANGUAGES];
    size_t size;
} Tally;

/* Keeps the commonest first. */
static void tally_add(Tally *tally, Language language)
{
    size_t i = 0;
    while (i < tally->size && !language_equal(tally->languages[i], language))
        i++;
    if (i == MAX_LANGUAGES)
        return;
    tally->size += i == tally->size;
    const size_t count = tally->counts[i] + 1;
    for (; i > 0 && tally->counts[i - 1] < count; i--) {
        tally->languages[i] = tally->languages[i - 1];
        tally->counts[i] = tally->counts[i - 1];
    }
    tally->languages[i] = language;
    tally->counts[i] = count;
}

/* Each word votes once, for the languages whose glossary or function words have it. */
static void vote(Tally *votes, Map *seen, Lexicon *lexicon, const char *label)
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
        if (text.length < 3 || !map_add(seen, text))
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
    Tally tags = {0}, votes = {0};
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
    if (tags_are_common && (votes.counts[0] < 5 || votes.counts[0] < 2 * votes.counts[1]))
        return tags.languages[0];
    return votes.counts[0] > votes.counts[1] ? votes.languages[0] : tags.size ? tags.languages[0] : ENGLISH;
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
                       (Token){lexicon_word(lexicon, name->language, buffer_text(&folded)), aside,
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
    const size_t starts = text.length > MAX_WANTED_BYTES       ? 0
                          : language_compounds(word->language) ? text.length
                                                               : 1;
    lexicon_want(lexicon, word->language, text);
    lexicon_want_forms(lexicon, word);
    for (size_t start = 0; start < starts; start++)
        for (size_t end = start + 3; end <= text.length; end++)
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
        name->tokens.items[i].word->in_capitals |= name->tokens.items[i].capitals;
        if (name->tokens.items[i].word->uses++ == 0)
            want_word(lexicon, &joined, name->tokens.items[i].word);
        joined.length = 0;
        for (size_t j = i; j < name->tokens.count && j < i + 4; j++) {
            buffer_add_text(&joined, name->tokens.items[j].word->text);
            lexicon_want(lexicon, name->language, buffer_text(&joined));
        }
    }
    buffer_free(&joined);
}

/* NULL for a label without letters, and for one that is rather a text. */
static Name *name_for(Names *names, Map *index, Lexicon *lexicon, const Entity *entity,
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
    Tally tally = {0};
    names->side = side;
    for (size_t i = 0; i < side->entities.count; i++) {
        Entity *entity = side->entities.items[i];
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
