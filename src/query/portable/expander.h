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
    Strings keys;           /* the key values that the query's key links lead to */
    bool keys_have_aliases; /* the store has one of those under a second IRI too */
    const Nesting *nesting; /* these two are of the element that is being expanded */
    uint32_t line;
    /* These two are of the triple that is being expanded. */
    bool may_repeat; /* a row */
    bool needs_subquery;
    /* These three are of the whole query, and matter only for Virtuoso. */
    size_t compound_count;  /* of the elements that have become more than a triple */
    bool has_hard_union;    /* one of those has branches, and computes a value or repeats a step */
    bool has_several_forms; /* of one property */
} Expander;

static inline PatternTerm iri_node(Expander *expander, const char *iri)
{
    Term *term = ARENA_NEW(expander->arena, Term);
    *term = term_iri(NULL, text_of(iri));
    return (PatternTerm){term, NO_VARIABLE};
}

/* A variable that nobody sees needs portable names only to join two IRIs of one key value. Stores join what
 * is stated much faster. */
static inline bool expander_leaves_stated(const Expander *expander, PatternTerm node)
{
    return writer_is_unnamed(&expander->writer, node) && !expander->keys_have_aliases;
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

/* virtuoso_faults.c */

/* Takes note of what an element has become. */
void virtuoso_watch(Expander *expander, const PatternElement *element, const char *expanded);
/* Call it after the last element. */
void virtuoso_tell_of_doubt(const Expander *expander);

/* listed_values.c */

/* All values that the groups around the element allow the variable, and perhaps more. None if they allow any.
 */
TermList listed_values(const Expander *expander, Variable variable);

/* expand_property.c */

/* A triple with an ok: property. */
const char *expand_property(Expander *expander, PatternTerm subject, Text iri, PatternTerm object);
/* Whether each of the stated property's triples is one of the portable property, as it is. */
bool reading_is_plain(const Expander *expander, const PropertyReading *reading);

/* expand_values.c */

/* The variables that serve all stated properties of one triple. */
typedef struct ValuePlaces {
    Expander *expander;
    PatternTerm subject;
    PatternTerm object;
    bool is_key_link;
    /* Virtuoso does not group a string that it has computed with a stored one. So each code is written out,
     * or if there are too many, all strings are computed. */
    bool lists_codes;
    bool computes_strings;
    const char *stated; /* the object as it is stated */
    const char *held;   /* the literal in a box, or the class of a key's instance */
    const char *qualifier;
    const char *unit;
} ValuePlaces;

bool reading_changes_literals(const PropertyReading *reading, const HeldProperty *held);
/* These two give an expression, and add the patterns that it needs. The first is for what the stated object
 * holds if it is a box or a key's instance, and the second for the portable value. */
const char *opened_value(Strings *patterns, const ValuePlaces *places, const HeldProperty *held);
const char *value_expression(Strings *patterns, const ValuePlaces *places, const PropertyReading *reading);

#endif
