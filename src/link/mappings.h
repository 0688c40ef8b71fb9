/* What mapping sets allow us to conclude about instances. */
#ifndef LINK_MAPPINGS_H
#define LINK_MAPPINGS_H

#include "link/facts.h"

/* What is an instance of a concept is also one of this class. */
typedef struct Conclusion {
    struct Conclusion *next;
    Concept *notion;
    const char *iri; /* as the mapping has it */
} Conclusion;

/* Set `facts`, and zero the rest. */
typedef struct Mappings {
    Facts *facts;
    Map conclusions; /* by notion */
    Map tables;      /* the names of the key tables whose values have conclusions */
    Map renames[2];  /* of OKSTRA classes: the later name by the earlier, and the other way round */
} Mappings;

/* Call once, first. */
void mappings_learn_renames(Mappings *mappings);
/* Adds an SSSOM file, its RDF, or the published mapping of that name. */
bool mappings_load(Mappings *mappings, const char *source);
void mappings_free(Mappings *mappings);
const Conclusion *mappings_conclusions(const Mappings *mappings, const Concept *notion);

#endif
