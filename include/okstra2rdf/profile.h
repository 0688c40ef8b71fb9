/* OKSTRA profiles, which cut a model down and tighten it. */
#ifndef OKSTRA2RDF_PROFILE_H
#define OKSTRA2RDF_PROFILE_H

#include <okstra2rdf/model.h>

/* Changes the model, which takes one profile. `name` chooses among the profiles in the file; NULL takes the
 * only one, or the only one for the model's version. After a failure the model is good only for freeing. */
O2R_API o2r_status o2r_model_apply_profile(o2r_model *model, o2r_context *context, const char *path,
                                           const char *name);

#endif
