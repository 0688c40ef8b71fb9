/* The one model that all schema sources are merged into. */
#ifndef OKSTRA2RDF_MODEL_H
#define OKSTRA2RDF_MODEL_H

#include <okstra2rdf/context.h>

typedef struct o2r_model o2r_model;

/* What is taken from a UML model. GML does not encode the packages of ISO/TC 211 that an export takes along,
 * nor the association ends that are marked as not navigable. */
typedef enum o2r_xmi_parts {
    O2R_XMI_DEFAULT, /* those are left out, and a message names them */
    O2R_XMI_ENCODED, /* they are left out with no message */
    O2R_XMI_ALL      /* they are read too */
} o2r_xmi_parts;

/* Holds for all models that are loaded with this context afterwards. Since 0.2. */
O2R_API void o2r_context_set_xmi_parts(o2r_context *context, o2r_xmi_parts parts);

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
