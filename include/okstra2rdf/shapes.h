/* The model as SHACL. */
#ifndef OKSTRA2RDF_SHAPES_H
#define OKSTRA2RDF_SHAPES_H

#include <okstra2rdf/model.h>
#include <okstra2rdf/options.h>

/* Writes shapes for the data that o2r_convert makes with the same model and options, and does not finish the
 * sink. `options` may be NULL. */
O2R_API o2r_status o2r_write_shapes(o2r_context *context, o2r_sink *sink, const o2r_model *model,
                                    const o2r_options *options);

#endif
