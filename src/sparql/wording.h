/* Writes the pieces of a query back as SPARQL, for plans. Long literals and lists are cut. */
#ifndef SPARQL_WORDING_H
#define SPARQL_WORDING_H

#include "sparql/execution.h"

/* What stands before, between and after the parts of a path. */
typedef struct PathMarks {
    const char *before;
    const char *between;
    const char *after;
} PathMarks;

PathMarks path_marks(PathKind kind);

void word_variable(Buffer *out, Execution *execution, Variable variable);
/* Each with a space before it. */
void word_variables(Buffer *out, Execution *execution, Variables variables);
void word_slot(Buffer *out, Execution *execution, Slot slot);
void word_iri(Buffer *out, Execution *execution, Text iri);
void word_path(Buffer *out, Execution *execution, const PropertyPath *path);
/* The pattern of an EXISTS is left out. */
void word_expression(Buffer *out, Execution *execution, const Expression *expression);

#endif
