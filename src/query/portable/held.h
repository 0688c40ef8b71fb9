/* Finds out which OKSTRA terms a snapshot holds, and what forms their values have. A graph is read, and an
 * endpoint is asked. What is found lasts as long as the snapshot, or longer by way of kept_answers.h. */
#ifndef QUERY_PORTABLE_HELD_H
#define QUERY_PORTABLE_HELD_H

#include "query/run.h"
#include "sparql/portable/inventory.h"

/* A unit that qualifiers name. */
typedef struct HeldUnit {
    const char *name;
    /* Its value is typed, so a schema was at hand, and values without a qualifier have another unit. */
    bool is_beside_number;
} HeldUnit;

/* Of a graph, only the units are found. */
typedef struct HeldProperty {
    ARRAY(HeldUnit) units;
    Strings keys;           /* the key values that it leads to */
    bool has_key_instances; /* it leads to instances of those, as with --keys classes */
    Strings accessors;      /* of its boxes */
} HeldProperty;

typedef struct HeldTerms {
    Inventory inventory;
    Snapshot *data;
    QuerySettings settings;
    bool looks_into_graphs; /* the query may see graphs that the default one lacks */
    bool uses_kept_answers;
    Map properties;
    Map repeats;
} HeldTerms;

/* NULL after an error. */
HeldTerms *held_terms(const QueryRun *run);
/* Takes NULL. */
void held_terms_free(HeldTerms *held);

/* The readings of a portable property. held_property then knows their stated properties. */
PropertyReadings held_readings(HeldTerms *held, Text portable_iri);
const HeldProperty *held_property(const HeldTerms *held, const PropertyReading *reading);

/* Those of the IRIs that stand at the endpoint in that place of a triple. The predicate may be NULL for any.
 */
Strings held_nodes(HeldTerms *held, const Strings *iris, TriplePosition position, const Term *predicate);
/* Whether a subject at the endpoint has two of these properties, or two of these classes. */
bool held_have_repeats(HeldTerms *held, const Strings *iris, bool are_classes);

#endif
