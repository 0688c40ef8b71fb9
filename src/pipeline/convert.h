/* Any input as statements: RDF as it is, and instance data converted. */
#ifndef PIPELINE_CONVERT_H
#define PIPELINE_CONVERT_H

#include "model/model.h"
#include "options/options.h"
#include "rdf/sink.h"

/* As o2r_convert, inside another call, with settled options. The RDF files come first, and the options do not
 * touch them. The sink is told to forget the prefixes at the end. */
bool convert_files(Sink *sink, const Model *model, const Options *options, const char *const *paths,
                   size_t count);

#endif
