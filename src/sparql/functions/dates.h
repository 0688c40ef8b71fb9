/* Arithmetic on dates, times and durations. */
#ifndef SPARQL_FUNCTIONS_DATES_H
#define SPARQL_FUNCTIONS_DATES_H

#include "sparql/operand.h"

/* False if the operation is not defined for these two. */
bool dates_calculate(Operand *result, Workspace *workspace, Arithmetic operation, const Operand *a,
                     const Operand *b);

#endif
