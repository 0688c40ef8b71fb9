/* The model as OWL. */
#ifndef OKSTRA2RDF_ONTOLOGY_H
#define OKSTRA2RDF_ONTOLOGY_H

#include <okstra2rdf/model.h>
#include <okstra2rdf/options.h>

/* Loading a model takes the checksums of its files, which an ontology's header and a data set's description
 * name. A program that writes neither can save that time. Holds for all models that are loaded with this
 * context afterwards. Since 0.2. */
O2R_API void o2r_context_skip_schema_checksums(o2r_context *context, bool skip);

/* Writes the ontology, with all its modules one after another, and does not finish the sink. `options` may
 * be NULL. */
O2R_API o2r_status o2r_write_ontology(o2r_context *context, o2r_sink *sink, const o2r_model *model,
                                      const o2r_options *options);

/* Writes each module to a file of its own. Where `path` is a folder, ends in "/" or the modules are
 * packages, they go into that folder; otherwise the core goes to `path`, and the cardinalities beside it.
 * `count` gets the number of triples. */
O2R_API o2r_status o2r_write_ontology_files(uint64_t *count, o2r_context *context, const char *path,
                                            o2r_format format, const o2r_model *model,
                                            const o2r_options *options);

/* Writes the project's own vocabulary (o2r:), and does not finish the sink. */
O2R_API o2r_status o2r_write_vocabulary(o2r_context *context, o2r_sink *sink);

#endif
