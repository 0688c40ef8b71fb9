/* The tables of functions and aggregates, one for each family. Each ends with a row whose name is NULL. */
#ifndef SPARQL_FUNCTIONS_FAMILIES_H
#define SPARQL_FUNCTIONS_FAMILIES_H

#include "sparql/function.h"

extern const Function term_functions[];

#endif
