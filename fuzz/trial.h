/* One input of a fuzz target, as files in a temporary folder.
 *
 * An input may hold several files, so that data and its schema change together. A line "==> NAME <==" starts
 * a further file. The one named "options" holds words: "example", "derive", "drop-z", "reproject", a syntax
 * such as "jsonld", and modelling options such as "keys=classes". */
#ifndef FUZZ_TRIAL_H
#define FUZZ_TRIAL_H

#include "base/buffer.h"
#include "base/context.h"

#include <okstra2rdf/options.h>

typedef struct Trial {
    Context *context;
    Arena arena;
    const char *folder;
    Text first;      /* the first file's content */
    Strings paths;   /* of all files */
    Strings schemas; /* the further files, and the example's schema if it is asked for */
    o2r_options options;
    o2r_format format;
    const char *output;
    Buffer log; /* all messages */
    size_t errors;
} Trial;

typedef struct Target {
    const char *name;
    const char *file; /* the name of an input's first file */
    void (*run)(Trial *trial);
} Target;

/* Ends with one that has no name. */
extern const Target targets[];

/* In figures.c. */
void run_figures(Trial *trial);
/* In store.c. */
void run_store(Trial *trial);

/* Aborts unless the call has either succeeded or said once why not. */
bool trial_succeeded(Trial *trial, o2r_status status);
/* A writer to the trial's output. */
o2r_sink *trial_sink(Trial *trial);
/* Frees the sink. If the call that wrote to it has succeeded, aborts unless the output is sound RDF. */
void trial_check_output(Trial *trial, o2r_sink *sink, o2r_status status);

/* libFuzzer's entry points. The argument --target=NAME chooses the target. */
int LLVMFuzzerInitialize(const int *count, char **const *arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

#endif
