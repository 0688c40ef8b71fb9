/* What the files that expand a query share. A function that gives a text gives a part of a group: patterns
 * and filters, with no full stop at the end. */
#ifndef QUERY_PORTABLE_EXPANDER_H
#define QUERY_PORTABLE_EXPANDER_H

#include "query/portable/held.h"
#include "query/portable/writer.h"
#include "sparql/portable/variables.h"
#include "sparql/walk.h"

enum {
    MOST_CASES = 100 /* Virtuoso refuses an expression with several hundred */
};

typedef struct Expander {
    QueryWriter writer;
    Arena *arena;
    HeldTerms *held;
    PortableVariables variables;
    Strings keys;           /* the versioned key values that the query's key links lead to */
    const Nesting *nesting; /* these two are of the element that is being expanded */
    uint32_t line;
    /* These two are of the triple that is being expanded. */
    bool may_repeat; /* a row */
    bool needs_subquery;
} Expander;

static inline PatternTerm iri_node(Expander *expander, const char *iri)
{
    Term *term = ARENA_NEW(expander->arena, Term);
    *term = term_iri(NULL, text_of(iri));
    return (PatternTerm){term, NO_VARIABLE};
}

/* expand.c. Reports an error, and gives an empty text. */
const char *expander_refuse(const Expander *expander, const char *what, const char *advice);

/* expand_patterns.c */

const char *expand_element(Expander *expander, const PatternElement *element);
/* A triple with any of these predicates. */
const char *expand_predicates(Expander *expander, const char *subject, const Strings *iris,
                              const char *object);

/* Lets only these IRIs pass as `stated`, and gives the variable their portable ones. */
const char *expand_renaming(Expander *expander, const char *stated, const Strings *iris,
                            const char *variable);

/* expand_paths.c */

const PropertyPath *stated_path(Expander *expander, const PropertyPath *path);

/* listed_values.c */

/* All values that the groups around the element allow the variable, and perhaps more. None if they allow any.
 */
TermList listed_values(const Expander *expander, Variable variable);

/* expand_values.c */

/* A triple with an ok: property. */
const char *expand_property(Expander *expander, PatternTerm subject, Text iri, PatternTerm object);
/* Whether each of the stated property's triples is one of the portable property, as it is. */
bool reading_is_plain(const Expander *expander, const PropertyReading *reading);

#endif
