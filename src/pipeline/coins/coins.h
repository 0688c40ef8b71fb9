/* COINS 2.0 containers as RDF; see docs/coins.md. */
#ifndef COINS_COINS_H
#define COINS_COINS_H

#include "export/convert.h"

/* Converts the containers among the files, and returns the other files in the arena. */
Strings coins_convert(Arena *arena, Sink *sink, const Model *model, const Options *options, Strings files);

#endif
