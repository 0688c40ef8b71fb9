/* These types hold an OKSTRA profile after it has been applied to a model. What the profile cuts away is
 * removed from the model's `classes` and from the classes' `properties`, and so from the ontology. It stays
 * in the index and in the `slots`, so that data outside the profile keeps its types and its IRIs. */
#ifndef MODEL_PROFILE_H
#define MODEL_PROFILE_H

#include "model/model.h"

/* Names that are chosen or struck out. A zeroed one allows all. */
typedef struct Selection {
    bool only_listed;
    Strings listed;
    Strings removed;
} Selection;

typedef enum Identification {
    IDENTIFICATION_ANY,
    IDENTIFICATION_SYMBOLS, /* Fachkennungen */
    IDENTIFICATION_OBJECTS
} Identification;

typedef struct PropertyRule {
    const char *name;
    uint32_t minimum;
    uint32_t maximum;
    Selection values;
    Selection targets;
    Identification identification;
    ARRAY(const struct PropertyRule *) nested; /* for the data type that it holds, in this place only */
    bool cut;                                  /* the ontology lacks the property */
} PropertyRule;

typedef struct ClassRule {
    bool excluded; /* it may have no instances */
    bool cut;      /* the ontology lacks it */
    uint32_t minimum;
    uint32_t maximum; /* of its instances in a data set */
    Selection values; /* of a key table */
} ClassRule;

typedef struct Profile {
    const char *name;
    Strings crs_names;
    Strings code_lists; /* Fachbedeutungslisten */
} Profile;

bool selection_allows(const Selection *selection, Text name);
/* Naming a class names its descendants too. */
bool selection_allows_class(const Selection *selection, const Class *type);

static inline bool selection_restricts(const Selection *selection)
{
    return selection->only_listed || selection->removed.count;
}

/* The rule for a property of the data type that `outer` is about, or NULL. Takes NULL. */
const PropertyRule *profile_nested_rule(const PropertyRule *outer, const char *name);

static inline bool profile_excludes(const Class *type)
{
    return type->rule && type->rule->excluded;
}

static inline bool profile_cuts(const Property *property)
{
    const Property *declaration = property->declaration;
    return (declaration->rule && declaration->rule->cut) ||
           (declaration->owner && declaration->owner->rule && declaration->owner->rule->cut);
}

#endif
