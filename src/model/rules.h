/* Says what the model demands of data. The validator and the SHACL shapes both use these functions, so they
 * agree. A merged model has gaps, and where it lacks information it demands nothing. */
#ifndef MODEL_RULES_H
#define MODEL_RULES_H

#include "model/profile.h"

/* Whether the schema that the data is valid against lists the class's properties. */
bool rule_has_exact_slots(const Class *type);
/* How many values of one of its slots an object must have. `exact` is from rule_has_exact_slots. */
uint32_t rule_minimum(const Class *type, bool exact, const Property *slot);
/* Whether a property that the class lacks is a fault. */
bool rule_is_closed(const Class *type);

/* A class is "unplaced" if no source says what it descends from, as with the flat OKSTRA XSDs. */
bool rule_is_unplaced(const Class *type);
/* Whether unplaced classes may be among the target's descendants. */
bool rule_takes_unplaced(const Class *target);
/* False where any object may stand for the target. Takes NULL. */
bool rule_limits_target(const Class *target);
bool rule_fits_target(const Class *type, const Class *target);
/* Whether the class fits only because no source says what may stand for the target. */
bool rule_guesses_target(const Class *type, const Class *target);

/* Whether the values of the table and its descendants are all that there are. Takes NULL. */
bool rule_lists_all_keys(const Class *table);

/* For two elements of one repeated group that follow each other: whether they are in the same turn. */
static inline bool rule_continues_turn(const Property *previous, const Property *next)
{
    return next == previous ? next->particle.repeats : next->particle.rank > previous->particle.rank;
}

/* Whether length facets apply: the datatype is a kind of string, so its text is its value. */
static inline bool rule_has_length(const Datatype *datatype)
{
    return !datatype->fits;
}

static inline bool rule_has_range(const Datatype *datatype)
{
    return datatype->numeric || datatype->pattern;
}

/* Whether an XSD type names the property's element more than once, as (a?, b, a?) does. */
static inline bool rule_has_several_places(const Property *property)
{
    return property->exact && property->particle.rank == 0 && !property->attribute &&
           property->owner->content.count;
}

#endif
