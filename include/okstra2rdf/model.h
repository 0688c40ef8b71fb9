/* The one model that all schema sources are merged into. */
#ifndef OKSTRA2RDF_MODEL_H
#define OKSTRA2RDF_MODEL_H

#include <okstra2rdf/context.h>

typedef struct o2r_model o2r_model;

/* Reads and merges files and folders, whose kinds are recognised by content. Never uses the network.
 * The caller frees the model. */
O2R_API o2r_status o2r_model_load(o2r_model **model, o2r_context *context, const char *const *paths,
                                  size_t count);
/* Also loads the INTERLIS models that these data files name and that lie beside them. With no `paths`, the
 * model is NULL if there are none. A pipe stays whole for the next call with the same context. */
O2R_API o2r_status o2r_model_load_for(o2r_model **model, o2r_context *context, const char *const *paths,
                                      size_t count, const char *const *data, size_t data_count);
O2R_API void o2r_model_free(o2r_model *model);

/* Features, data types and key tables; simple types are not counted. */
O2R_API size_t o2r_model_class_count(const o2r_model *model);

#endif
