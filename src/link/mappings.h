/* Holds what mapping sets allow us to conclude about instances. */
#ifndef LINK_MAPPINGS_H
#define LINK_MAPPINGS_H

#include "link/facts.h"
#include "model/renames.h"

/* A class that all instances of some concept also belong to. */
typedef struct Conclusion {
    struct Conclusion *next;
    Concept *notion;
    const char *iri; /* as the mapping has it */
} Conclusion;

/* Set `facts`, and zero the rest. */
typedef struct MappingRules {
    LinkFacts *facts;
    Map conclusions; /* by notion */
    Map tables;      /* the names of the key tables whose values have conclusions */
    Renames renames;
    Map later_names;   /* of renamed OKSTRA classes, by the earlier name */
    Map earlier_names; /* by the later name */
} MappingRules;

/* Reads which classes were renamed between OKSTRA versions. Call it once, before mappings_load. */
void mappings_learn_renames(MappingRules *mappings);
/* Adds an SSSOM file, its RDF, or the published mapping of that name. */
bool mappings_load(MappingRules *mappings, const char *source);
void mappings_free(MappingRules *mappings);
const Conclusion *mappings_conclusions(const MappingRules *mappings, const Concept *notion);

#endif
