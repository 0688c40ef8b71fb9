/* A name is a label taken apart into words and the parts of compounds, so that two labels can be compared. */
#ifndef ALIGN_NAMES_H
#define ALIGN_NAMES_H

#include "align/dictionary.h"

enum {
    MAX_ATOMS = 24 /* longer labels are compared as a whole and by their start */
};

/* A word, or a part of a compound. */
typedef struct Atom {
    Word *word;
    float weight;
    WordRole role;
    bool aside; /* in brackets */
} Atom;

/* A run of atoms that may correspond to one word on the other side, as "guard rail" does to "guardrail". */
typedef struct Span {
    Word *word;
    uint32_t atoms; /* a bit for each */
    float weight;
    bool is_initials;
} Span;

/* An entity that has the name as one of its labels. */
typedef struct Bearer {
    AlignEntity *entity;
    float weight; /* of its label */
} Bearer;

/* A word as it stands in the label, before compounds are split. */
typedef struct NameToken {
    Word *word;
    bool aside;       /* in brackets */
    bool capitals;    /* all in upper case, like an abbreviation */
    bool capitalised; /* starts with an upper-case letter or a digit */
} NameToken;

/* All labels of a side with the same words are one name; those of properties are kept apart. */
typedef struct Name {
    Language language;
    bool of_properties;
    Word *whole;
    ARRAY(NameToken) tokens;
    ARRAY(Atom) atoms;
    ARRAY(Span) spans;
    size_t head;        /* the atom that says what kind of thing it is */
    uint32_t negations; /* a bit for each atom that negates what follows it */
    bool head_unsure;   /* German sets nouns side by side in either order */
    float weight;
    ARRAY(Bearer) bearers;
} Name;

typedef struct Names {
    Side *side;
    ARRAY(Name *) all;
    Languages languages; /* those of a fair share of the names, the commonest first */
} Names;

/* Gives labels without a language that of the side, or else one that the words suggest. */
void names_settle_languages(Side *side, Lexicon *lexicon);
/* Gives each label its name, and tells the lexicon which words are wanted. */
void names_collect(Names *names, Side *side, Lexicon *lexicon);
/* Finds atoms and spans, once the dictionaries are read. */
void names_analyse(Names *names, Lexicon *lexicon);

typedef struct Likeness {
    float score;        /* from 0 to 1 */
    float gain;         /* the weight of what was paired, times its similarity */
    uint32_t paired[2]; /* a bit for each atom of either name */
    Evidence evidence;  /* the weakest that it rests on */
} Likeness;

Likeness name_likeness(const Name *a, const Name *b);
/* Scores the pair again with its neighbours in view. A word without a counterpart counts less if a
 * neighbour of the other entity has it in its name: "Bridge deck" matches "Deck" well if "Deck" is a
 * subclass of "Bridge part". */
float likeness_in_context(const Likeness *likeness, const Name *const names[2],
                          const AlignEntity *const entities[2]);
/* Whether name `side` is the other one and more, with the same head: "Railway bridge" and "Bridge". */
bool likeness_specialises(const Likeness *likeness, const Name *const names[2], size_t side);

#endif
