/* This is what aligning knows about languages without a dictionary: their codes, their function words, and
 * how to split a label into words and fold them to one spelling. */
#ifndef ALIGN_LANGUAGE_H
#define ALIGN_LANGUAGE_H

#include "base/arena.h"
#include "base/buffer.h"

/* The primary subtag in lower case, in its two-letter form where we know it; "" for none. */
typedef struct Language {
    char code[4];
} Language;

#define ENGLISH ((Language){"en"})

typedef enum WordRole {
    ROLE_CONTENT,
    ROLE_FILLER,     /* articles, "has" and "is" */
    ROLE_PREPOSITION /* the head of a name comes before it: "deck" in "deck of bridge" */
} WordRole;

static inline bool language_equal(Language a, Language b)
{
    return memcmp(a.code, b.code, sizeof a.code) == 0;
}

/* From a tag such as "nl-NL", or a code such as "nld". Takes absent text. */
Language language_of(Text tag);
/* Whether the language writes compounds as one word, as German does. */
bool language_compounds(Language language);
/* Whether the language puts a noun before its modifiers, as French does. */
bool language_head_first(Language language);
WordRole language_role(Language language, Text folded);
/* "Not", "without" and the like. */
bool language_negates(Language language, Text folded);

/* Adds the letters and digits of the text in lower case, without accents, and with umlauts spelt out. */
void language_fold(Buffer *folded, Language language, Text text);
/* Splits at everything but letters and digits, and within camel case. The words are not folded. */
void language_split(Strings *words, Arena *arena, Text text);

#endif
