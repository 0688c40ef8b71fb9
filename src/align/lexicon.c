/* This file stores each word once for its language, and groups the words by the stems that Snowball finds. */
#include "align/lexicon.h"

#include "base/memory.h"

#include <libstemmer.h>

static Text key_for(Lexicon *lexicon, Language language, Text text)
{
    lexicon->key.length = 0;
    buffer_add(&lexicon->key, language.code, sizeof language.code);
    buffer_add_text(&lexicon->key, text);
    return buffer_text(&lexicon->key);
}

static struct sb_stemmer *stemmer_for(Lexicon *lexicon, Language language)
{
    for (size_t i = 0; i < lexicon->stemmers.count; i++)
        if (language_equal(lexicon->stemmers.items[i].language, language))
            return lexicon->stemmers.items[i].snowball;
    const Stemmer stemmer = {language, sb_stemmer_new(language.code, "UTF_8")};
    ARRAY_PUSH(&lexicon->arena, lexicon->stemmers, stemmer);
    return stemmer.snowball;
}

/* Valid until the next call. */
static Text stem_text(Lexicon *lexicon, Language language, Text text)
{
    struct sb_stemmer *stemmer = stemmer_for(lexicon, language);
    if (!stemmer)
        return text;
    /* The German stemmer turns "ä" into "a", but does not know the folded "ae", so the "e" is dropped
     * here. In "Mauer" and "Quelle" it belongs to no umlaut, and stays. */
    const bool german = string_is(language.code, "de");
    lexicon->key.length = 0;
    for (size_t i = 0; i < text.length; i++) {
        const bool umlaut = german && i > 0 && text.data[i] == 'e' && strchr("aou", text.data[i - 1]) &&
                            (i < 2 || !strchr("aeq", text.data[i - 2]));
        if (!umlaut)
            buffer_add_char(&lexicon->key, text.data[i]);
    }
    const Text plain = buffer_text(&lexicon->key);
    const sb_symbol *stem = sb_stemmer_stem(stemmer, (const sb_symbol *)plain.data, (int)plain.length);
    if (!stem)
        memory_exhausted();
    return (Text){(const char *)stem, (size_t)sb_stemmer_length(stemmer)};
}

static Stem *stem_of(Lexicon *lexicon, const Word *word)
{
    const Text text = stem_text(lexicon, word->language, word->text);
    void **slot = map_slot(&lexicon->stems, key_for(lexicon, word->language, text));
    if (!*slot) {
        Stem *stem = *slot = ARENA_NEW(&lexicon->arena, Stem);
        stem->text = arena_text(&lexicon->arena, text);
        stem->id = lexicon->ids++;
    }
    return *slot;
}

Word *lexicon_word(Lexicon *lexicon, Language language, Text text)
{
    void **slot = map_slot(&lexicon->words, key_for(lexicon, language, text));
    if (*slot)
        return *slot;
    Word *word = *slot = ARENA_NEW(&lexicon->arena, Word);
    word->text = arena_text(&lexicon->arena, text);
    word->language = language;
    word->id = lexicon->ids++;
    word->stem = stem_of(lexicon, word);
    word->next = word->stem->words;
    word->stem->words = word;
    return word;
}

Word *lexicon_find(Lexicon *lexicon, Language language, Text text)
{
    return map_get(&lexicon->words, key_for(lexicon, language, text));
}

void lexicon_want(Lexicon *lexicon, Language language, Text text)
{
    map_add(&lexicon->wanted, key_for(lexicon, language, text));
}

bool lexicon_wants(Lexicon *lexicon, Language language, Text text)
{
    return map_get(&lexicon->wanted, key_for(lexicon, language, text)) != NULL;
}

void lexicon_want_forms(Lexicon *lexicon, const Word *word)
{
    lexicon_want(lexicon, word->language, word->stem->text);
}

bool lexicon_wants_form(Lexicon *lexicon, Language language, Text text)
{
    return lexicon_wants(lexicon, language, text) ||
           lexicon_wants(lexicon, language, stem_text(lexicon, language, text));
}

bool word_is_listed(const Word *word)
{
    for (const Word *form = word->stem->words; form; form = form->next)
        if (form->links.count)
            return true;
    return false;
}

void lexicon_link(Lexicon *lexicon, Word *a, Word *b, bool trusted)
{
    if (a == b)
        return;
    ARRAY_PUSH(&lexicon->arena, a->links, (WordLink){b, trusted});
    ARRAY_PUSH(&lexicon->arena, b->links, (WordLink){a, trusted});
}

void lexicon_free(Lexicon *lexicon)
{
    for (size_t i = 0; i < lexicon->stemmers.count; i++)
        sb_stemmer_delete(lexicon->stemmers.items[i].snowball);
    map_free(&lexicon->words);
    map_free(&lexicon->stems);
    map_free(&lexicon->wanted);
    buffer_free(&lexicon->key);
    arena_free(&lexicon->arena);
}
