/* The rules by which gather.c reads the properties of OKSTRA's objects. */
#ifndef DERIVE_GATHER_RULES_H
#define DERIVE_GATHER_RULES_H

#include "derive/facts.h"

typedef enum ValueReading {
    AS_METRES,
    AS_DAY,
    AS_CODE,
    AS_TYPE, /* a key, or a reference to an entry that comes later */
    AS_TARGET,
    AS_INVERSE
} ValueReading;

/* Which fact a property gives, and how its value is read. */
typedef struct GatherRule {
    FactKind kind;
    ValueReading reading;
} GatherRule;

typedef struct PropertyGatherRule {
    const char *name;
    GatherRule rule;
} PropertyGatherRule;

/* The rules of a class that belongs to a designed axis, which end with one that has no name. Else NULL. */
const PropertyGatherRule *design_rules_of(const Class *type);

#endif
