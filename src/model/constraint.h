/* A constraint is a rule for the objects of a class, with its names resolved and free of any schema
 * language's syntax. export/constraint_queries.h translates it. */
#ifndef MODEL_CONSTRAINT_H
#define MODEL_CONSTRAINT_H

#include "model/clause.h"

typedef enum ConstraintKind {
    CONSTRAINT_TEXT, /* known only by its text, as those of UML are */
    CONSTRAINT_MANDATORY,
    CONSTRAINT_PLAUSIBILITY,
    CONSTRAINT_EXISTENCE,
    CONSTRAINT_UNIQUE,
    CONSTRAINT_SET
} ConstraintKind;

/* Where the values of an EXISTENCE constraint must occur. */
typedef struct Occurrence {
    Extent extent;
    const Clause *key;
    bool external; /* these objects may be in another transfer */
} Occurrence;

typedef struct Constraint {
    const char *name; /* may be NULL */
    const char *source;
    const char *reason;      /* why it cannot be evaluated; if this is set, its clauses mean nothing */
    const char *explanation; /* the model's own words for a violation; may be NULL */
    Extent extent;
    const Clause *condition; /* must not be false */
    /* Of UNIQUE, and of EXISTENCE unless it has a condition. An object with an undefined key passes. */
    Clauses keys;
    Clauses shown; /* what a message tells of those keys */
    ARRAY(Occurrence) occurrences;
    /* Of UNIQUE over several classes: the same constraint for each of them, this one included. */
    ARRAY(const struct Constraint *) branches;
    /* Of PLAUSIBILITY: the share of the objects for which the condition is not false. */
    const char *percentage;
    ConstraintKind kind;
    bool is_advice; /* a violation is only worth a warning */
    bool per_basket;
    bool is_about_each; /* the condition looks at a member of the extent */
    bool local;         /* the keys need only be unique within the first member */
    bool at_most;       /* the percentage is an upper limit */
} Constraint;

/* Whether the class has or inherits a constraint that holds within each basket. The RDF must then say which
 * basket each of its objects is in. */
bool class_needs_basket(const Class *type);

#endif
