/* The vocabulary turns the model and the options into IRIs. Ontology, shapes and instances all use it, so
 * their names agree. */
#ifndef EXPORT_VOCABULARY_H
#define EXPORT_VOCABULARY_H

#include "export/portable_names.h"
#include "model/meanings.h"
#include "options/options.h"
#include "rdf/sink.h"

/* What a property's values are in RDF. */
typedef enum ValueForm {
    FORM_UNKNOWN,
    FORM_LITERAL,
    FORM_BOX,  /* a node that holds a literal */
    FORM_CODE, /* a key value as a string */
    FORM_KEY,  /* a key value as a node */
    FORM_OBJECT,
    FORM_GEOMETRY
} ValueForm;

enum {
    MEMO_BITS = 9
};

/* For what is asked of every value: the one place that an address has in a table of 1 << MEMO_BITS entries. A
 * look there costs a tenth of one in a Map, and a collision only costs the slow way again. */
static inline size_t memo_place(const void *address)
{
    return (size_t)((uint64_t)(uintptr_t)address * 0x9E3779B97F4A7C15U >> (64 - MEMO_BITS));
}

typedef struct RecentTerm {
    const void *key;
    const Term *term;
} RecentTerm;

typedef struct Vocabulary {
    const Model *model; /* may be NULL */
    const Options *options;
    Sink *sink; /* is told of each prefix when it is first needed; may be NULL */
    Version version;
    Arena arena;
    Map prefixes; /* by IRI */
    Map prefix_names;
    ARRAY(const Prefix *) prefix_list;
    Map terms;                         /* by class or property */
    Map owners;                        /* the space that has each name, where --namespace joins several */
    Map namesakes;                     /* for global properties */
    PortableNames *portable;           /* NULL unless the terms are portable */
    RecentTerm recent[1 << MEMO_BITS]; /* some of `terms` */
} Vocabulary;

/* The terms that it gives live as long as the vocabulary. */
void vocabulary_init(Vocabulary *vocabulary, const Model *model, const Options *options);
void vocabulary_free(Vocabulary *vocabulary);
/* Binds the prefixes so far in the sink, and later ones as they come. */
void vocabulary_attach(Vocabulary *vocabulary, Sink *sink);
/* Data is written in its own OKSTRA version's namespace, whatever the model's is. */
void vocabulary_use_version(Vocabulary *vocabulary, Version version);
/* Call before classes or properties that were asked about are freed. */
void vocabulary_forget(Vocabulary *vocabulary);

const Prefix *vocabulary_prefix(Vocabulary *vocabulary, const Space *space);
/* Its natural name, which in portable terms may be a later one. */
const char *vocabulary_class_name(const Vocabulary *vocabulary, const Class *type);
const Term *vocabulary_class(Vocabulary *vocabulary, const Class *type);
const Term *vocabulary_property(Vocabulary *vocabulary, const Property *property);
/* The second property of a portable key property, which leads to the key value's node. */
Term vocabulary_key_link(Vocabulary *vocabulary, Arena *arena, const Property *property);
/* The code as it is written, which in portable terms may be another. */
Text vocabulary_code(const Vocabulary *vocabulary, Arena *arena, const Class *table, Text code);
/* Takes the code as the model or the data has it. */
Term vocabulary_key_value(Vocabulary *vocabulary, Arena *arena, const Class *table, Text code);
/* The bare name above a property that `has_general_name`. */
Term vocabulary_general_property(Vocabulary *vocabulary, Arena *arena, const Property *property);
/* A list's concept, or for NULL its scheme. The lists do not depend on the OKSTRA version or the options. */
Term vocabulary_meaning(Arena *arena, const MeaningList *list, const Meaning *meaning);
Term vocabulary_datatype(const Datatype *datatype);
/* The class of a datatype's boxes, and their property, for the properties of a space. */
Term vocabulary_box(Vocabulary *vocabulary, const Space *space, const Datatype *datatype);
Term vocabulary_accessor(Vocabulary *vocabulary, const Space *space, const Datatype *datatype);
/* The class of a property's boxes: its named simple type, or its datatype's box. */
Term vocabulary_box_of(Vocabulary *vocabulary, const Property *property);

ValueForm vocabulary_form(const Vocabulary *vocabulary, const Property *property);
/* The type of its literals as they are written. */
LiteralType vocabulary_literal(const Vocabulary *vocabulary, const Property *property);
/* The unit that the RDF property fixes, or NULL. A global property fixes none if its classes disagree. */
const char *vocabulary_unit(const Vocabulary *vocabulary, const Property *property);
/* Whether the order of two or more values is written. */
bool vocabulary_keeps_order(const Vocabulary *vocabulary, const Property *property);
/* The language of a space's names and texts, or NULL. */
const char *vocabulary_language(const Space *space);

/* Whether the terms of that space are written in ok:. */
static inline bool vocabulary_is_portable(const Vocabulary *vocabulary, const Space *space)
{
    return vocabulary->portable && space->okstra;
}

static inline bool form_is_literal(ValueForm form)
{
    return form == FORM_LITERAL || form == FORM_CODE;
}

#endif
