/* The user's schema catalogue: copies of schema sources, from which data gets its model with no flag. */
#ifndef OKSTRA2RDF_CATALOGUE_H
#define OKSTRA2RDF_CATALOGUE_H

#include <okstra2rdf/model.h>

typedef struct o2r_catalogue o2r_catalogue;

/* The catalogue owns it, until its next change. Later releases add fields at the end only. */
typedef struct o2r_catalogue_entry {
    const char *name;
    const char *origin;       /* the path or URL that it was copied from */
    const char *version;      /* of OKSTRA, such as "2.018"; else NULL */
    const char *const *kinds; /* such as "XSD" */
    size_t kind_count;
    const char *const *namespaces; /* of the data that it describes */
    size_t namespace_count;
    const char *path; /* of the copy, for o2r_model_load */
} o2r_catalogue_entry;

/* `folder` is NULL for okstra2rdf/schemas under $XDG_DATA_HOME, and need not exist. The caller frees the
 * catalogue. */
O2R_API o2r_status o2r_catalogue_open(o2r_catalogue **catalogue, o2r_context *context, const char *folder);
O2R_API void o2r_catalogue_free(o2r_catalogue *catalogue);

/* The entries are sorted by name. NULL past the last, and for a name that is not there. */
O2R_API const o2r_catalogue_entry *o2r_catalogue_at(const o2r_catalogue *catalogue, size_t index);
O2R_API const o2r_catalogue_entry *o2r_catalogue_find(const o2r_catalogue *catalogue, const char *name);

/* Copies a file with what it includes, a folder, a zip archive, or an http(s) URL with what it includes from
 * the same server. It replaces the entry called `name`, or if that is NULL the one of the same origin. A
 * source that does not load changes nothing. `entry` may be NULL. */
O2R_API o2r_status o2r_catalogue_add(const o2r_catalogue_entry **entry, o2r_catalogue *catalogue,
                                     const char *source, const char *name);
O2R_API o2r_status o2r_catalogue_remove(o2r_catalogue *catalogue, const char *name);

/* Loads the entries that suit the namespaces of these data files, and names them in a note. The model is NULL
 * if none does; else the caller frees it. A pipe stays whole for the next call with the same context. */
O2R_API o2r_status o2r_catalogue_load_for(o2r_model **model, const o2r_catalogue *catalogue,
                                          const char *const *paths, size_t count);

#endif
