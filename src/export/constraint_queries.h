/* Translates a model's constraints into SPARQL. `shapes` writes the queries as sh:select, and `validate` runs
 * the same text, so the two cannot disagree. Only the geometric functions differ.
 *
 * A query is a SELECT as SHACL-SPARQL allows it, with full IRIs and no prefixes. Each row of its answer is a
 * violation. It has the columns `this` and `value`; the latter may be unbound, and else shows what is wrong.
 * UNIQUE also has `other`, an object with the same values.
 * The query works whether or not $this is bound beforehand: if it is not, one run finds all violations. */
#ifndef EXPORT_CONSTRAINT_QUERIES_H
#define EXPORT_CONSTRAINT_QUERIES_H

#include "export/vocabulary.h"
#include "model/constraint.h"

/* What $this stands for. */
typedef enum ConstraintFocus {
    /* The object at fault, which may be a structure inside another object. */
    FOCUS_OBJECT,
    /* The constraint's owner, because all its objects together are at fault, as when there are too few. A
     * shape targets the class's IRI as a node. The query itself leaves $this unbound. Such a constraint may
     * be broken with no object at all, if the data has a basket of the owner's topic. */
    FOCUS_CLASS
} ConstraintFocus;

typedef struct ConstraintQuery {
    ConstraintKind kind;
    const Constraint *constraint; /* NULL for CONSTRAINT_TEXT */
    const Class *owner;           /* the query covers its objects and those of all its descendants */
    const char *name;             /* NULL if the model gives it none */
    const char *source;           /* as the model has it */
    const char *message; /* what a row of the answer means, in English; it includes the name or source */
    const char *select;  /* NULL if it could not be translated */
    const char *reason;  /* why it could not; else NULL */

    /* The rest is set only with `select`. */
    ConstraintFocus focus;
    /* If false, it reads only an object and what is nested in it, so it can run on any batch of objects. */
    bool needs_other_objects;
    /* The classes whose objects or structures it reads, with all their descendants. It reads rdf:type. */
    ARRAY(const Class *) classes;
    /* The properties that it reads, with the boxes, key nodes and WKT of their values. A descendant may
     * restate a property, so compare them by `declaration`. */
    ARRAY(const Property *) properties;
    bool reads_order; /* the lists or indexes of those properties */
    bool reads_wkt;
    bool reads_outlines; /* through the functions of `validate` */
    /* It reads `?basket rdfs:member ?object`, for the objects of the classes that class_needs_basket names.
     */
    bool reads_basket;
} ConstraintQuery;

typedef ARRAY(const ConstraintQuery *) ConstraintQueries;

/* Set the first two fields, and leave the rest at zero. The vocabulary must have a model. */
typedef struct ConstraintTranslator {
    Vocabulary *vocabulary;
    bool has_own_functions; /* the queries are for `validate`; see constraint_functions.h */
    Arena arena;
    Map known; /* the ConstraintQueries of each class that was asked about, without the inherited ones */
} ConstraintTranslator;

/* The constraints of a class, inherited ones too. A constraint is the same pointer for all the classes that
 * have it. They live as long as the translator. */
ConstraintQueries constraint_queries(ConstraintTranslator *translator, const Class *type);
void constraint_translator_free(ConstraintTranslator *translator);

/* Names the constraint and its class, for a message. */
const char *constraint_title(Arena *arena, const ConstraintQuery *query);

#endif
