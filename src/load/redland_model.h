/* Writes a load into a model of Redland's. */
#ifndef LOAD_REDLAND_MODEL_H
#define LOAD_REDLAND_MODEL_H

#include "graph/store.h"

#include <okstra2rdf/redland.h>

/* The change must add a graph and drop none. After a failure the model may have a part of it. */
bool redland_model_change(Context *context, librdf_model *model, const StoreChange *change);
/* Reports and returns false if the model has none. */
bool redland_model_require_contexts(Context *context, librdf_model *model);

#endif
