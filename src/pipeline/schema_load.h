/* Loads schema sources of any kinds into one model. */
#ifndef PIPELINE_SCHEMA_LOAD_H
#define PIPELINE_SCHEMA_LOAD_H

#include "pipeline/readers.h"

/* As o2r_model_load, inside another call. NULL on failure. */
Model *schema_load(Context *context, const char *const *paths, size_t count);
/* Likewise, with the INTERLIS models and the versions of them that the transfers name. */
Model *schema_load_for(Context *context, const char *const *paths, size_t count, Transfers transfers);

#endif
