/* One GML document of a container: its conversion, and the join of its geometries to the model's objects. */
#ifndef PIPELINE_COINS_DOCUMENT_H
#define PIPELINE_COINS_DOCUMENT_H

#include "pipeline/coins/references.h"
#include "pipeline/convert.h"

typedef struct CoinsDocument {
    const char *path;
    ARRAY(CoinsEntity *) references;
} CoinsDocument;

/* `options->base` must be the document's own. Returns how many objects got their first geometry. */
size_t document_convert(Sink *sink, const Model *model, const Options *options,
                        const CoinsDocument *document);

#endif
