/* A Fachbedeutungsliste says what the codes in OKSTRA's `fachliche_Bedeutung` mean. It is not a key table,
 * because each state has its own list, and the property stays a string. */
#ifndef MODEL_MEANINGS_H
#define MODEL_MEANINGS_H

#include "model/model.h"

/* A list's IRI is this and its name. */
#define MEANING_LISTS_IRI "http://okstraowl.org/def/fachbedeutungen/"

/* A code has a row for each kind of symbol that it is drawn with. */
typedef struct MeaningRow {
    const char *code;        /* as the list spells it */
    const char *name;        /* may be NULL */
    const char *symbol_kind; /* may be NULL */
} MeaningRow;

typedef struct Meaning {
    const MeaningList *list;
    const char *key; /* without a leading "#", which the data may lack */
    ARRAY(MeaningRow) rows;
} Meaning;

/* What the name of a list says. */
typedef struct MeaningEdition {
    const char *state; /* NULL for the general list, and for a name that gives none */
    uint32_t version;  /* its digits as one number: 27 for 2.7. 0 if there are none */
} MeaningEdition;

struct MeaningList {
    const char *name;
    MeaningEdition edition;
    ARRAY(Meaning *) meanings;
};

/* Finds the list of that name, or adds it. */
MeaningList *model_meaning_list(Model *model, Text name);
void meaning_list_add(Model *model, MeaningList *list, const char *code, const char *name,
                      const char *symbol_kind);

/* Whether values of the property are such codes. */
typedef enum MeaningUse {
    MEANING_NEVER,
    MEANING_PERHAPS, /* a value that is in no list is no fault */
    MEANING_ALWAYS
} MeaningUse;

MeaningUse meaning_use_of(const Property *property);

/* How well the model's lists fit the one that a file's header names. */
typedef enum MeaningFit {
    FIT_NOT_NAMED, /* the header names none, so all lists serve */
    FIT_EXACT,
    FIT_OTHER_VERSION, /* of the same state */
    FIT_UNCERTAIN,     /* the lists serve whose names give no state */
    FIT_NONE
} MeaningFit;

typedef struct MeaningChoice {
    MeaningFit fit;
    const MeaningList *list; /* the one that serves, or the first of several; may be NULL */
} MeaningChoice;

/* `named` is like "Fachbedeutungen Bayern 2.0", or NULL. A list is known by its name, like "fb-Bayern-20". */
MeaningChoice model_choose_meanings(const Model *model, const char *named);
/* Whether two such names give the same state and version. */
bool meaning_names_agree(const char *a, const char *b);
/* In the first of the chosen lists that has the code; NULL if none has. */
const Meaning *model_find_meaning(const Model *model, MeaningChoice choice, Text code);
/* The same code in another chosen list that gives it a different name; NULL if there is none. */
const Meaning *model_find_rival_meaning(const Model *model, MeaningChoice choice, const Meaning *meaning);

#endif
