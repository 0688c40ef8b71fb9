/* Lets a query in the portable vocabulary, ok:, match data in OKSTRA's versioned terms. It is done while
 * triples are matched, so the graph stays as it is.
 *
 * The answer must not depend on the order of the joins. So the query alone decides which places of a pattern
 * are portable: those with an ok: term, and those with a variable that is compared with one. At such a place
 * an OKSTRA term shows under its portable name, and at any other as it is stated.
 *
 *   inventory.c   the OKSTRA terms that the data has, as IRIs
 *   terms.c       the same as ids
 *   qualifiers.c  the units that stand beside values
 *   variables.c   finds the variables that are portable
 *   values.c      turns key values into codes, opens boxes and converts measures
 *   match.c       matches a pattern
 */
#ifndef SPARQL_PORTABLE_PORTABLE_H
#define SPARQL_PORTABLE_PORTABLE_H

#include "sparql/portable/variables.h"
#include "sparql/view.h"

typedef struct PortablePattern {
    bool is_portable[POSITION_COUNT];
    Variable variables[POSITION_COUNT]; /* NO_VARIABLE for a constant, and within a path */
} PortablePattern;

/* Call it before planning. */
void portable_open(Execution *execution);
/* NULL if none of the three places is portable. */
const PortablePattern *portable_pattern(Execution *execution, const TriplePattern *triple);

PortableVariables *portable_variables(const Execution *execution);

/* As view_match. */
bool portable_match(Execution *execution, const PortablePattern *places, IdTriple pattern,
                    TripleVisitor *visit, void *user);
/* Visits the patterns of the stated triples that may match. */
bool portable_sources(Execution *execution, const PortablePattern *places, IdTriple pattern,
                      TripleVisitor *visit, void *user);

typedef ARRAY(TermId) TermIds;

/* The term itself unless it is a versioned one. */
TermId portable_id(Execution *execution, TermId id);
/* The terms of the graph that an ok: term stands for. None for any other term. */
TermIds portable_aliases(Execution *execution, TermId id);

#endif
