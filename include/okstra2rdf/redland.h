/* A model of Redland's as a sink. okstra2rdf.h leaves this header out, because it needs Redland's: add what
 * `pkg-config --cflags --libs redland` gives. Since 0.2. */
#ifndef OKSTRA2RDF_REDLAND_H
#define OKSTRA2RDF_REDLAND_H

#include <okstra2rdf/sink.h>

#include <redland.h>

/* The sink collects in memory, and o2r_sink_finish adds to the model what it lacks. If the model has
 * contexts, each graph becomes one, named as o2r_sink_new_store names it; `graph` may be NULL, and is that
 * option. Else the graphs are merged. Blank nodes stay apart from the model's others.
 *
 * The caller owns the model, which must outlive the sink, and any transaction on it. The caller frees the
 * sink.
 */
O2R_API o2r_status o2r_sink_new_redland(o2r_sink **sink, o2r_context *context, librdf_model *model,
                                        const char *graph);

#endif
