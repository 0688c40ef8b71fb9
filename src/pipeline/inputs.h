/* The inputs of one call: each path is opened once to find its reader, and folders and archives are expanded.
 */
#ifndef PIPELINE_INPUTS_H
#define PIPELINE_INPUTS_H

#include "pipeline/readers.h"
#include "pipeline/remote/remote.h"

typedef struct InputFile {
    const char *path;
    const InputReader
        *reader; /* NULL for a file that the user named, and that is refused when its turn comes */
    const char *refusal;
    uint64_t refusal_line;
    Container container; /* where the reader yields one */
    Input *held;         /* still open since it was recognised, or NULL */
    Fetched *service;    /* where it is a result in pages, each of which is read as a file; else NULL */
    Text stem;           /* for the IRIs of its objects; absent where the path gives it */
} InputFile;

typedef ARRAY(InputFile *) InputFiles;

typedef struct Inputs {
    InputFiles files;
    FetchedList fetched;
} Inputs;

typedef enum InputUse {
    USE_EVERYTHING,
    USE_INSTANCE_DATA /* RDF is no input, and a COINS container is a plain archive */
} InputUse;

/* "-" is standard input, and URLs are fetched. The list lives in the arena; call inputs_close before freeing
 * that. */
Inputs inputs_find(Arena *arena, Context *context, const char *const *paths, size_t count, InputUse use);
void inputs_close(const Inputs *inputs, Context *context);
/* The file from its start, once. Any thread may take it with its own context. NULL after an error. */
Input *input_file_take(InputFile *file, Context *context);

/* A first look at the same paths, which says nothing of what it passes over. */
SchemaHints inputs_schema_hints(Arena *arena, Context *context, const char *const *paths, size_t count);

#endif
