/* The fuzz target for SPARQL's parser and engine. */
#ifndef FUZZ_SPARQL_H
#define FUZZ_SPARQL_H

#include "trial.h"

void run_sparql(Trial *trial);

#endif
