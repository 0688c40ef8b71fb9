/* Finds the variables that take portable terms. In
 *
 *     ?section a ?class FILTER (?class = ok:Abschnitt)
 *
 * ?class must do so, or the filter could never hold. The same goes for VALUES, BIND and IN, for the object of
 * a key link, and for a variable that is compared with a portable one. Scopes are not heeded. */
#ifndef SPARQL_PORTABLE_VARIABLES_H
#define SPARQL_PORTABLE_VARIABLES_H

#include "sparql/syntax.h"

/* An OKSTRA term that the query gives to a variable, or compares it with. */
typedef struct NamedTerm {
    Variable variable;
    const Term *term;
} NamedTerm;

typedef struct PortableVariables {
    Arena *arena;
    ARRAY(bool) flags; /* by variable; it may end before the last */
    size_t count;
    ARRAY(NamedTerm) named;
} PortableVariables;

PortableVariables portable_variables_find(Arena *arena, const Syntax *syntax);
/* Whether it is an ok: term or a portable variable. */
bool portable_variables_have(const PortableVariables *variables, PatternTerm term);

/* Takes the first part off a sequence of two or more that leads from `from` to `to`, and returns it. The new
 * variable `between`, at which that part ends, becomes portable if it must. */
const PropertyPath *portable_split_sequence(PortableVariables *variables, PropertyPath *sequence,
                                            PatternTerm from, Variable between, PatternTerm to);

#endif
