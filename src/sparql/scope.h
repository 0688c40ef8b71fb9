/* Which variables are in scope of a pattern, as section 18.2.1 of the standard defines it: those that a
 * solution of the pattern may bind. */
#ifndef SPARQL_SCOPE_H
#define SPARQL_SCOPE_H

#include "sparql/parser.h"

#include <limits.h>

/* A set of variables. A zeroed one is empty. */
typedef struct VariableScope {
    unsigned char bits[SPARQL_MAX_VARIABLES / CHAR_BIT + 1];
} VariableScope;

bool scope_has(const VariableScope *scope, Variable variable);
/* NO_VARIABLE adds nothing. */
void scope_add(VariableScope *scope, Variable variable);
void scope_add_all(VariableScope *scope, const Variables *variables);
void scope_add_triple(VariableScope *scope, const TriplePattern *triple);
void scope_add_element(VariableScope *scope, const PatternElement *element);
void scope_add_group(VariableScope *scope, const GroupPattern *group);

#endif
