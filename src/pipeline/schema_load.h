/* Loads schema sources of any kinds into one model. */
#ifndef PIPELINE_SCHEMA_LOAD_H
#define PIPELINE_SCHEMA_LOAD_H

#include "pipeline/readers.h"

/* As o2r_model_load, inside another call. NULL on failure. */
Model *schema_load(Context *context, const char *const *paths, size_t count);

#endif
