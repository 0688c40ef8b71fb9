/* OKSTRA's 2.x XSDs name neither superclasses nor inverse ends. These steps of model_link presume them where
 * the evidence is clear. Only the ontology states the results: no IRI and no check of data depends on them.
 */
#ifndef MODEL_PRESUME_H
#define MODEL_PRESUME_H

#include "model/model.h"

/* Fills `presumed_parents` of the classes that the source of the hierarchy does not have. */
void model_presume_parents(Model *model);
/* Sets `inverse` of relations whose sources name no inverse ends. */
void model_presume_inverses(Model *model);

#endif
