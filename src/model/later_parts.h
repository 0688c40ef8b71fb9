/* The parts of today's OKSTRA model that can be made from data before 1.015, which says the same in another
 * way. With --preset portable such data gets them besides its own parts, and its ontology and shapes allow
 * for them. */
#ifndef MODEL_LATER_PARTS_H
#define MODEL_LATER_PARTS_H

#include "model/model.h"

/* True for no version too. */
bool later_parts_apply(Version version);
/* A model of just those classes and properties, by their portable names. Free it with o2r_model_free. */
Model *later_parts_new(void);

#endif
