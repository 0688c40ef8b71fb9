/* Fills the lexicon with translations, from tables of terms and from FreeDict's dictd files. */
#ifndef ALIGN_DICTIONARY_H
#define ALIGN_DICTIONARY_H

#include "align/lexicon.h"
#include "align/terms.h"
#include "io/input.h"

typedef ARRAY(Language) Languages;

bool languages_contain(const Languages *languages, Language language);

typedef struct Dictd {
    const char *index; /* the path of NAME.index */
    Language from;
    Language to;
} Dictd;

/* False unless the name is like "freedict-deu-eng.index", or that of its ".dict" or ".dict.dz". */
bool dictd_from_path(Dictd *dictd, Arena *arena, const char *path);
/* Reads the entries of the wanted headwords; with `backwards`, also those that have a wanted translation. */
bool dictd_read(Lexicon *lexicon, Context *context, const Dictd *dictd, bool backwards);

typedef struct Bridge {
    Language ends[2];
} Bridge;

typedef struct Dictionaries {
    Context *context;
    Lexicon *lexicon;
    Side *sides[2];
    ARRAY(Dictd) offered; /* the dictd files that are available; only the useful ones are read */
    size_t named_count;   /* this many at the start of `offered` were named by the user */
    /* The pairs of languages that a dictionary other than the glossary translates between. */
    ARRAY(Bridge) bridges;
} Dictionaries;

/* Adds a table, a dictd file, or a folder of either. Tables are read at once; dictd files are only noted,
 * for dictionaries_read. */
bool dictionaries_add(Dictionaries *dictionaries, const char *path);
void dictionaries_add_glossary(Dictionaries *dictionaries);
/* Offers those in "dictd" under each of $XDG_DATA_DIRS. */
void dictionaries_add_installed(Dictionaries *dictionaries);
/* Reads the offered ones that lead from a language of the source to one of the target. */
bool dictionaries_read(Dictionaries *dictionaries, const Languages *source, const Languages *target);
/* Whether the dictionaries translate between the two, directly or through a third language. */
bool dictionaries_join(const Dictionaries *dictionaries, Language a, Language b);

#endif
