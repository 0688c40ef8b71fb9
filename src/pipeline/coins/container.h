/* The layout of a COINS 2.0 container: a zip archive, or the folder that it unpacks to. */
#ifndef COINS_CONTAINER_H
#define COINS_CONTAINER_H

#include "base/context.h"

/* Paths for input_open, each list sorted by name. */
typedef struct Container {
    const char *path;
    size_t root_length; /* of what comes before an entry's name in its path */
    Strings models;     /* the RDF files in bim/ */
    Strings libraries;  /* bim/repository/ */
    Strings documents;  /* doc/ */
    Strings others;
} Container;

/* False for what is no container, and after an error, which is reported. */
bool container_open(Container *container, Arena *arena, Context *context, const char *path);
bool container_recognises(Context *context, const char *path);

/* Opening an entry takes a search through the archive, so thousands of photos must not be looked into. */
bool container_names_xml(const char *document);
/* As path_list_files, but of a container only the documents that are named as XML. */
bool container_list_data(Strings *files, Arena *arena, Context *context, const char *path);

/* The name of a document below doc/. */
Text container_document_name(const Container *container, const char *document);

#endif
