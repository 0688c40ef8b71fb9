/* The lexicon holds words with their stems and translations, and rates how alike two words are. */
#ifndef ALIGN_LEXICON_H
#define ALIGN_LEXICON_H

#include "align/language.h"
#include "base/map.h"

typedef struct Word Word;

typedef struct Stem {
    Text text;
    uint32_t id;
    Word *words; /* linked by `next` */
} Stem;

typedef struct WordLink {
    Word *word;
    bool trusted; /* from a table of terms, not from a general dictionary */
} WordLink;

/* The id of a word or a stem, and how surely it means the same as the word that has this sense. */
typedef struct Sense {
    uint32_t id;
    float weight;
} Sense;

typedef ARRAY(Sense) Senses; /* sorted by id */

/* A phrase is a word too: it is folded without its spaces, like a compound. */
struct Word {
    Text text; /* folded */
    Language language;
    uint32_t id;
    Stem *stem;
    Word *next;
    ARRAY(WordLink) links;
    uint32_t uses;    /* as a word of its own in names */
    bool in_capitals; /* in some name */

    /* What lexicon_prepare adds. */
    bool prepared;
    Text sound;       /* the spelling without what differs between cognates */
    uint64_t letters; /* a bit for each pair of letters in `sound` */
    Senses equivalents;
    Senses translations;       /* their stems */
    uint64_t translation_bits; /* a bit for each of those stems, by id modulo 64: a quick test for overlap */
};

typedef struct Stemmer {
    Language language;
    struct sb_stemmer *snowball; /* NULL where Snowball has none */
} Stemmer;

/* A zeroed Lexicon is empty. */
typedef struct Lexicon {
    Arena arena;
    Map words;
    Map stems;
    Map wanted; /* the words to look up in dictionaries, among them every possible part of a compound */
    ARRAY(Stemmer) stemmers;
    uint32_t ids; /* the next free id; words and stems share one range */
    Buffer key;
} Lexicon;

/* These take folded text. */
Word *lexicon_word(Lexicon *lexicon, Language language, Text text);
/* NULL if it is not there. */
Word *lexicon_find(Lexicon *lexicon, Language language, Text text);
/* Large dictionaries are read only for the words that are wanted. */
void lexicon_want(Lexicon *lexicon, Language language, Text text);
bool lexicon_wants(Lexicon *lexicon, Language language, Text text);
/* These two do the same for all words of one stem, which is slower. */
void lexicon_want_forms(Lexicon *lexicon, const Word *word);
bool lexicon_wants_form(Lexicon *lexicon, Language language, Text text);
/* Whether a dictionary has it, or another form of it. */
bool word_is_listed(const Word *word);

/* Says that the two mean the same. */
void lexicon_link(Lexicon *lexicon, Word *a, Word *b, bool trusted);
void lexicon_free(Lexicon *lexicon);

/* Readies a word for word_similarity, once all dictionaries are read. */
void lexicon_prepare(Lexicon *lexicon, Word *word);

typedef enum Evidence {
    EVIDENCE_EQUAL,
    EVIDENCE_SPELLING,
    EVIDENCE_DICTIONARY
} Evidence;

/* From 0 to 1. */
float word_similarity(Evidence *evidence, const Word *a, const Word *b);

#endif
