/* The catalogue keeps copies of schemas. Each entry is a folder with the copied files and a record, which
 * docs/catalogue.md describes. Every later release must be able to read it. */
#ifndef CATALOGUE_CATALOGUE_H
#define CATALOGUE_CATALOGUE_H

#include "base/context.h"
#include "xml/namespaces.h"

#include <okstra2rdf/catalogue.h>

typedef o2r_catalogue Catalogue;

typedef struct CatalogueEntry {
    o2r_catalogue_entry shown; /* set by entry_read */
    const char *origin;
    const char *root; /* what to load, relative to the entry's folder */
    Version version;
    Strings kinds;
    Strings namespaces;
} CatalogueEntry;

typedef ARRAY(CatalogueEntry *) CatalogueEntries;

struct o2r_catalogue {
    Context *context;
    Arena arena;
    const char *folder; /* NULL if there is no home folder */
    CatalogueEntries entries;
};

/* catalogue.c */

/* Reads the folder again. */
bool catalogue_scan(Catalogue *catalogue);
/* Makes a new hidden folder in the catalogue. Reports and returns NULL on failure. */
const char *catalogue_scratch_folder(Catalogue *catalogue);

/* suggest.c */

/* A note with the command that adds the schemas at these URLs. Does nothing if there are none. */
void catalogue_suggest(Context *context, const Strings *urls);

/* record.c */

/* Reports and returns NULL on failure. */
CatalogueEntry *entry_read(Catalogue *catalogue, const char *name);
bool entry_write(Catalogue *catalogue, const CatalogueEntry *entry, const char *folder);

/* download.c */

/* Fetches a URL and its includes into a folder. Returns the path to load, or reports and returns NULL. */
const char *catalogue_download(Catalogue *catalogue, const char *url, const char *folder);

#endif
