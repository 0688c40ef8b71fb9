/* What the files that match portable terms share. */
#ifndef SPARQL_PORTABLE_TERMS_H
#define SPARQL_PORTABLE_TERMS_H

#include "sparql/infer.h"
#include "sparql/portable/inventory.h"
#include "sparql/portable/portable.h"

/* A PropertyReading with ids. */
typedef struct IdReading {
    const PropertyReading *source;
    TermId name;
    TermId key_link; /* NO_TERM for a stated ok: property, which is never read as another */
    TermId subject_class;
    TermIds other_classes;
    TermId condition_property;
    TermId condition_code;
    bool has_other_units; /* some qualifier names another unit than the version has */
} IdReading;

typedef ARRAY(IdReading) IdReadings;

/* What is known of a term in one of OKSTRA's namespaces. */
typedef struct OkstraFacts {
    bool is_portable;
    bool is_key_link;
    TermId portable; /* itself if it is */
    TermId code;     /* of a key value, as a string; else NO_TERM */
    IdReadings readings;
    bool has_aliases; /* the next two have been found */
    TermIds aliases;
    TermIds properties;       /* the stated ones that have a reading for it */
    struct ValueIndex *index; /* see values.c; NULL until it is needed */
} OkstraFacts;

typedef struct Portable {
    PortableVariables variables;
    TupleSet named;     /* the variables' named terms, as pairs of variable and id */
    bool has_inventory; /* all that follows has been set up */
    Inventory inventory;
    TupleSet known;
    ARRAY(OkstraFacts *) facts; /* for each of those */
    TupleSet related;           /* term, ladder and direction */
    ARRAY(TermIds) relatives;   /* for each of those */
    TermIds accessors;
    TermId type;
    TermId qualifier;
    TermId qualified_property;
    TermId qualified_value;
    TermId unit;
} Portable;

/* terms.c */

/* Takes the inventory when it is first called. */
Portable *portable_of(Execution *execution);
/* NULL for a term that is not OKSTRA's, and for NO_TERM. */
OkstraFacts *portable_facts(Execution *execution, TermId id);
/* The stated properties whose triples may be those of an ok: property. */
TermIds portable_properties(Execution *execution, TermId id);
/* The term, and with inference all that lie above or below it in any version, under their portable names. */
TermIds portable_relatives(Execution *execution, TermId id, Ladder ladder, Direction direction);

bool portable_is_named(const Execution *execution, Variable variable, TermId id);

/* values.c */

typedef struct PortableValue {
    TermId value;
    TermId key; /* the portable key value if `value` is its code, else NO_TERM */
} PortableValue;

/* Whether the reading holds for the triple's subject. */
bool reading_applies(Execution *execution, const IdReading *reading, IdTriple stated);
PortableValue reading_value(Execution *execution, const IdReading *reading, IdTriple stated);
/* Adds the objects of a stated property that are not this literal, but may be read as it. */
void portable_add_spellings(IdList *objects, Execution *execution, TermId property, TermId literal);

#endif
