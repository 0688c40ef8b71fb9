/* The description of converted data in DCAT, VoID and PROV; see docs/publishing.md. */
#ifndef PIPELINE_DESCRIBE_DESCRIBE_H
#define PIPELINE_DESCRIBE_DESCRIBE_H

#include "options/options.h"
#include "pipeline/inputs.h"
#include "rdf/sink.h"

typedef struct DataDescription DataDescription;

/* Takes the checksums of the inputs, which must not have been read yet. */
DataDescription *description_begin(Sink *target, const InputFiles *inputs);
/* The data goes here, and not straight to the target. */
Sink *description_sink(DataDescription *description);
/* Writes the description after the data, unless the context has failed, and frees it. The model may be NULL.
 */
void description_end(DataDescription *description, const Model *model, const Options *options);

#endif
