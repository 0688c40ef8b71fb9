/* The library finds models by name, and loads them with what they import. */
#ifndef SCHEMA_INTERLIS_LIBRARY_H
#define SCHEMA_INTERLIS_LIBRARY_H

#include "schema/interlis/tree.h"

typedef struct IliLibrary {
    Context *context;
    Arena arena;
    IliNode *base_model;
    IliNodes loaded; /* each after its imports */
    IliNodes given;
    Strings folders; /* where else to look */
    size_t searched; /* of those */
    Map parsed;      /* models, by version and name */
    Map nearby;      /* the files of models that were found in the folders, likewise */
    Map versions;    /* the VERSION that a transfer asks for, by the model's name */
    Map files;       /* a set: the paths and texts of parsed files, and the models whose loading was tried */
} IliLibrary;

void ili_library_init(IliLibrary *library, Context *context);
void ili_library_free(IliLibrary *library);

/* Of several files with this model, the one with this VERSION is taken. The version may be NULL. The first
 * call for a name counts. */
void ili_library_prefer(IliLibrary *library, const char *name, const char *version);
/* Parses a file whose models are all wanted. With `in_folder`, one in an older language is passed over. */
void ili_library_add(IliLibrary *library, const char *path, bool in_folder);
/* Imports are also looked for in the folder of this file. */
void ili_library_look_beside(IliLibrary *library, const char *path);
/* Loads all that was added. A missing import is an error. */
void ili_library_load(IliLibrary *library);
/* Loads a model if it is there, and else returns NULL. A missing import is a warning, and leaves it out. */
const IliNode *ili_library_try(IliLibrary *library, const char *name, bool version_24);
/* For a model that was found in a folder: another file there with another VERSION of it, or NULL. */
const char *ili_library_rival(IliLibrary *library, const IliNode *model);

#endif
