/* The layout of a COINS 2.0 container: a zip archive, or the folder that it unpacks to. */
#ifndef PIPELINE_COINS_CONTAINER_H
#define PIPELINE_COINS_CONTAINER_H

#include "io/input.h"

/* Paths for input_open, each list sorted by name. */
typedef struct Container {
    const char *path;
    size_t root_length; /* of what comes before an entry's name in its path */
    Strings models;     /* the RDF files in bim/ */
    Strings libraries;  /* bim/repository/ */
    Strings documents;  /* doc/ */
    Strings others;
} Container;

/* `input` is the open file, or NULL for a folder. False for what is no container, and after an error. */
bool container_open(Container *container, Arena *arena, Context *context, const char *path, Input *input);

/* Opening an entry takes a search through the archive, so thousands of photos must not be looked into. */
bool container_names_xml(const char *document);
/* Adds the documents that are named as XML. */
void container_list_xml(Strings *files, Arena *arena, const Container *container);

/* The name of a document below doc/. */
Text container_document_name(const Container *container, const char *document);

#endif
