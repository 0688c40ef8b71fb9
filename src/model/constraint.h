/* A constraint is a rule for the objects of a class, with its names resolved and free of any schema
 * language's syntax. export/constraint_queries.h translates it. */
#ifndef MODEL_CONSTRAINT_H
#define MODEL_CONSTRAINT_H

#include "model/model.h"

typedef enum ConstraintKind {
    CONSTRAINT_TEXT, /* known only by its text, as those of UML are */
    CONSTRAINT_MANDATORY,
    CONSTRAINT_PLAUSIBILITY,
    CONSTRAINT_EXISTENCE,
    CONSTRAINT_UNIQUE,
    CONSTRAINT_SET
} ConstraintKind;

typedef struct Constraint {
    ConstraintKind kind;
    bool per_basket;
} Constraint;

/* Whether the class has or inherits a constraint that holds within each basket. The RDF must then say which
 * basket each of its objects is in. */
bool class_needs_basket(const Class *type);

#endif
