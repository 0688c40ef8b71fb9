/* This is the result of aligning, with the functions that read and write it in the OAEI format. */
#ifndef ALIGN_MAPPINGS_H
#define ALIGN_MAPPINGS_H

#include "sssom/sssom.h"

#include <okstra2rdf/align.h>

struct o2r_mappings {
    MappingSet set;
    const char *ontologies[2]; /* the IRIs of the source and the target; may be NULL */
    bool reviewed;             /* it was made with a reviewed file */
};

/* The OAEI format. Reading adds rows with SKOS predicates; writing does not commit the output. */
bool oaei_recognises(const Sniff *sniff);
bool oaei_read(MappingSet *set, Context *context, Input *input);
void oaei_write(Output *output, Context *context, const o2r_mappings *mappings);

#endif
