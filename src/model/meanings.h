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

struct MeaningList {
    const char *name;
    ARRAY(Meaning *) meanings;
};

/* Finds the list of that name, or adds it. */
MeaningList *model_meaning_list(Model *model, Text name);
void meaning_list_add(Model *model, MeaningList *list, const char *code, const char *name,
                      const char *symbol_kind);
/* In the first list that has the code; NULL if none has. */
const Meaning *model_find_meaning(const Model *model, Text code);
/* The same code in another list that gives it a different name; NULL if there is none. */
const Meaning *model_find_rival_meaning(const Model *model, const Meaning *meaning);

#endif
