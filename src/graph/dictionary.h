/* Numbers terms, and keeps their texts in memory. A literal keeps its spelling, so "030" is not "30". Only
 * what RDF itself takes for the same term is merged: xsd:string and no datatype, and the cases of a language
 * tag. */
#ifndef GRAPH_DICTIONARY_H
#define GRAPH_DICTIONARY_H

#include "base/map.h"
#include "graph/ids.h"
#include "rdf/term.h"

/* All that a term has besides its text. Many terms share one. */
typedef struct TermForm {
    uint32_t number;      /* from 0, within its TermForms */
    TermKind kind;        /* TERM_IRI, TERM_LITERAL or TERM_BLANK */
    const Term *datatype; /* a whole IRI without a prefix; NULL for a string, with or without a language */
    const char *language; /* in lower case, or NULL */
} TermForm;

/* A zeroed one is empty. */
typedef struct TermForms {
    Arena arena;
    Map by_key;
    ARRAY(const TermForm *) list;
} TermForms;

/* NULL if no term has had that form. Any thread may call it. */
const TermForm *term_forms_find(const TermForms *forms, const Term *term);
const TermForm *term_forms_add(TermForms *forms, const Term *term);
void term_forms_free(TermForms *forms);

/* The text is the whole IRI, the lexical form or the label. A NUL follows it, and it may hold others. */
typedef struct StoredTerm {
    Text text;
    const TermForm *form;
} StoredTerm;

static inline Term stored_term_unpack(StoredTerm stored)
{
    return (Term){stored.form->kind, NULL, stored.text, stored.form->datatype, stored.form->language};
}

typedef struct TermRecord TermRecord;
typedef struct DictionarySlot DictionarySlot;

/* A zeroed one is empty. */
typedef struct Dictionary {
    TermForms forms;
    Arena arena;
    const TermRecord **records; /* by id minus one */
    size_t count;
    size_t capacity;
    DictionarySlot *slots;
    size_t slot_count;
    Buffer joined; /* a prefix and the rest of an IRI */
} Dictionary;

/* Finds or adds the term. Ids count from 1. NO_TERM if the ids are used up, or the text has 4 GB. */
TermId dictionary_add(Dictionary *dictionary, const Term *term);
/* NO_TERM if it is not there. Any thread may call this and the next. */
TermId dictionary_find(const Dictionary *dictionary, const Term *term);
/* The text lives as long as the dictionary. */
StoredTerm dictionary_term(const Dictionary *dictionary, TermId id);
void dictionary_free(Dictionary *dictionary);

#endif
