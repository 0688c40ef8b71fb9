/* The one model that all schema sources are merged into. */
#ifndef OKSTRA2RDF_MODEL_H
#define OKSTRA2RDF_MODEL_H

#include <okstra2rdf/context.h>

typedef struct o2r_model o2r_model;

/* Reads and merges files and folders, whose kinds are recognised by content. Never uses the network.
 * The caller frees the model. */
O2R_API o2r_status o2r_model_load(o2r_model **model, o2r_context *context, const char *const *paths,
                                  size_t count);
O2R_API void o2r_model_free(o2r_model *model);

/* Features, data types and key tables; simple types are not counted. */
O2R_API size_t o2r_model_class_count(const o2r_model *model);

#endif
