/* The tables of functions and aggregates, one for each family. Each ends with a row whose name is NULL. */
#ifndef SPARQL_FUNCTIONS_FAMILIES_H
#define SPARQL_FUNCTIONS_FAMILIES_H

#include "sparql/function.h"

extern const Function arithmetic_functions[];
extern const Function cast_functions[];
extern const Function comparison_functions[];
extern const Function date_functions[];
extern const Function generator_functions[];
extern const Function geo_accessor_functions[];
extern const Function geo_functions[];
extern const Function geo_text_functions[];
extern const Function hash_functions[];
extern const Function history_functions[];
extern const Function letter_case_functions[];
extern const Function math_functions[];
extern const Function regex_functions[];
extern const Function string_functions[];
extern const Function term_functions[];

extern const AggregateFunction geo_aggregates[];
extern const AggregateFunction standard_aggregates[];

#endif
