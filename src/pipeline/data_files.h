/* Reading the inputs of one call. */
#ifndef DATA_DATA_FILES_H
#define DATA_DATA_FILES_H

#include "base/sniff.h"
#include "data/data_set.h"

/* The paths, with each folder and zip archive replaced by the files in it that are instance data, or that
 * `also` recognises if it is not NULL. */
Strings data_expand(Arena *arena, Context *context, const char *const *paths, size_t count,
                    bool (*also)(const Sniff *sniff));
/* Likewise for a first look, which says nothing of what it passes over. */
Strings data_expand_quietly(Arena *arena, Context *context, const char *const *paths, size_t count);

typedef struct DataSets {
    DataFile **files;
    const char *const *paths;
    size_t count;
    size_t size; /* of each, in files */
} DataSets;

/* Each file is a data set of its own, unless they have `shared_ids`. */
DataSets data_plan(Arena *arena, const Strings *paths, bool shared_ids);
/* Different data sets may be read on different threads. */
void data_read_set(Context *context, const DataSettings *settings, const DataSets *sets, size_t index);
/* All three of these steps. "-" is standard input. */
bool data_read_files(Context *context, const DataSettings *settings, const char *const *paths, size_t count);
/* Adds the namespaces that the files' heads name, each once. */
bool data_list_namespaces(Strings *namespaces, Arena *arena, Context *context, const char *const *paths,
                          size_t count);

#endif
