/* COINS 2.0 containers as RDF; see docs/coins.md. */
#ifndef PIPELINE_COINS_COINS_H
#define PIPELINE_COINS_COINS_H

#include "pipeline/convert.h"
#include "pipeline/inputs.h"

/* Converts the files, which are containers. `alone` says that the call has one input and no other. */
void coins_convert(Sink *sink, const Model *model, const Options *options, const InputFiles *files,
                   bool alone);

#endif
