/* Instance data to RDF. */
#ifndef OKSTRA2RDF_CONVERT_H
#define OKSTRA2RDF_CONVERT_H

#include <okstra2rdf/model.h>
#include <okstra2rdf/options.h>

/* Streams the files ("-" is standard input) into the sink, and does not finish it. `model` and `options` may
 * be NULL. A folder or zip archive stands for the files in it, and RDF files and embedded stores are copied.
 * A path may be a URL; see service.h. Large inputs need temporary space under $TMPDIR, up to about their own
 * size. */
O2R_API o2r_status o2r_convert(o2r_context *context, o2r_sink *sink, const o2r_model *model,
                               const o2r_options *options, const char *const *paths, size_t count);

#endif
