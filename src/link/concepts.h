/* A concept is a class or a key value, whatever OKSTRA version or naming option its IRI was written with. */
#ifndef LINK_CONCEPTS_H
#define LINK_CONCEPTS_H

#include "export/vocabulary.h"

typedef ARRAY(struct Concept *) ConceptList;

typedef struct Concept {
    Text iri;  /* the first that was seen */
    Text name; /* the natural local name */
    bool okstra;
    bool key_value;
    bool used; /* as the type of something */
    ConceptList parents;
    uint64_t visit; /* the last run of concept_lineage that reached it */
} Concept;

typedef struct Concepts {
    Arena arena;
    Options natural; /* the caller's, with natural names */
    Vocabulary vocabulary;
    Map by_iri;
    Map by_okstra_name;
    Map natural_names; /* by opaque local name */
    ConceptList all;
    uint64_t visit;
    Buffer scratch;
} Concepts;

/* Starts with the model's hierarchy. `model` may be NULL. The concepts must not move. */
void concepts_init(Concepts *concepts, const Model *model, const Options *options);
void concepts_free(Concepts *concepts);

/* The local name of a class or property, as it is with natural names. */
Text concepts_name(const Concepts *concepts, Text iri);
/* These find what is there, or add it. */
Concept *concept_of(Concepts *concepts, Text iri);
Concept *concept_of_term(Concepts *concepts, const Term *term);
Concept *concept_of_key(Concepts *concepts, const Class *table, Text code);
void concept_add_parent(Concepts *concepts, Concept *child, Concept *parent);
/* Replaces the list's content with the concept and all its ancestors. */
void concept_lineage(ConceptList *lineage, Concepts *concepts, Concept *notion);
/* Whether a user who types this IRI, prefixed name or local name means the concept. */
bool concept_is_called(Concepts *concepts, const Concept *notion, const char *name);

bool iri_is_okstra_term(Text iri);

#endif
