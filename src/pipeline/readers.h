/* The tables of all readers, for data and for schemas, and how a file finds its row. */
#ifndef PIPELINE_READERS_H
#define PIPELINE_READERS_H

#include "pipeline/coins/container.h"
#include "readers/common/data_set.h"
#include "schema/format.h"

/* What a reader makes of its input. */
typedef enum Yield {
    YIELDS_CONTAINER, /* files, and RDF that ties them together */
    YIELDS_GRAPH,     /* a store's */
    YIELDS_STATEMENTS,
    YIELDS_OBJECTS
} Yield;

/* A file or folder whose reader is looked for. */
typedef struct InputCandidate {
    Context *context;
    Arena *arena;
    const char *path;
    Input *input;        /* NULL for a folder */
    Sniff sniff;         /* empty for a folder */
    Container container; /* filled in where it is one */
} InputCandidate;

/* What the heads of some data files say about the schemas that they need. */
typedef struct SchemaHints {
    Strings namespaces; /* each once */
    Strings locations;  /* the URLs that they give for the XSDs of application schemas, each once */
    Transfers transfers;
} SchemaHints;

typedef struct InputReader {
    Yield yield;
    bool (*recognises)(InputCandidate *candidate);
    bool (*read_objects)(DataSet *set, DataFile *file, Input *input);
    /* For a format that names its schemas otherwise than by XML namespaces; else NULL. */
    void (*add_hints)(SchemaHints *hints, const InputCandidate *candidate);
} InputReader;

/* NULL if there is none. */
const InputReader *reader_of(InputCandidate *candidate);
/* Why a file is not instance data, or NULL where the XML parser says it best. The text lives in the arena. */
const char *reader_refusal(const InputCandidate *candidate);
/* For a file that has no reader: this one fails with the XML parser's message. */
const InputReader *reader_of_last_resort(void);
void reader_add_hints(SchemaHints *hints, const InputReader *reader, const InputCandidate *candidate);

/* In the order of their ranks, and then NULL. */
extern const SchemaFormat *const schema_formats[];
/* NULL for a file that is no schema. */
const SchemaFormat *schema_format_of(const Sniff *sniff);

#endif
