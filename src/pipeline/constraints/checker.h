/* Checks a model's constraints by running their queries, the same that the shapes have, on subgraphs of the
 * object stream. */
#ifndef PIPELINE_CONSTRAINTS_CHECKER_H
#define PIPELINE_CONSTRAINTS_CHECKER_H

#include "pipeline/constraints/functions.h"
#include "sparql/syntax.h"
#include "validate/validator.h"

typedef struct CheckedConstraint {
    const ConstraintQuery *query;
    const Syntax *syntax; /* NULL until it first runs */
    bool is_due;          /* the subgraph that it runs on has an object that it applies to */
    bool is_given_up;     /* its query has failed, and would fail again */
} CheckedConstraint;

typedef ARRAY(CheckedConstraint *) CheckedConstraints;

typedef struct ConstraintChecker {
    Validator *validator;
    ObjectHandler next;
    Arena arena;
    /* Exporting and querying happen in this context. Their warnings are not about the data's validity. */
    Context *quiet;
    Buffer complaint; /* the first warning or error in `quiet` since it was emptied */
    Options options;
    bool has_all_baskets; /* the user says that the inputs are one whole */
    Vocabulary vocabulary;
    ConstraintTranslator translator;
    GeometryFunctions functions;
    CheckedConstraints constraints;
    Map by_class; /* CheckedConstraints, the inherited ones too */

    Subgraph batch; /* for the constraints that need no other object; emptied whenever it is full */
    Subgraph whole; /* for the others; it lasts for a data set */

    /* For the data set at hand. */
    Map present_classes; /* that have objects, or descendants that do */
    Map present_topics;
    bool is_partial; /* it is an update, or says that it is incomplete */
} ConstraintChecker;

/* checker.c */

/* Puts a checker before the handler, which is the validator's. NULL if the model has no constraints. */
ConstraintChecker *constraint_checker_new(Validator *validator, ObjectHandler *handler,
                                          const Options *options);
/* Takes NULL. */
void constraint_checker_free(ConstraintChecker *checker);

/* violations.c */

/* Runs the constraints that are due on that subgraph, reports what they find, and clears it. */
void constraints_run(ConstraintChecker *checker, Subgraph *subgraph);
void constraint_omit(ConstraintChecker *checker, const ConstraintQuery *query, const char *reason);

/* outside.c: what the data set cannot answer by itself. */

void note_class_present(ConstraintChecker *checker, const Class *type);
/* Whether the data set is one that would have the class's objects, if there were any. */
bool class_is_covered(const ConstraintChecker *checker, const Class *type);
/* A class whose objects the query looks through, and that the data set does not cover. Else NULL. */
const Class *find_uncovered_class(const ConstraintChecker *checker, const ConstraintQuery *query);
/* Whether it requires values to exist in a topic other than its own. */
bool looks_into_other_topic(const ConstraintQuery *query);
/* Adds the objects from which the query follows a reference out of the graph. The set has the width 1. */
void find_open_objects(TupleSet *open, ConstraintChecker *checker, const Graph *graph,
                       const ConstraintQuery *query);

#endif
