/* Groups files of instance data into data sets, and reads each set into an object handler. */
#ifndef PIPELINE_DATA_SETS_H
#define PIPELINE_DATA_SETS_H

#include "options/options.h"
#include "pipeline/inputs.h"

typedef struct DataSets {
    InputFile *const *inputs;
    DataFile **files; /* one for each input */
    size_t count;     /* of sets */
    size_t size;      /* of each set, in files */
} DataSets;

/* Each file is a data set of its own, unless they have `shared_ids`. */
DataSets data_sets_plan(Arena *arena, const InputFiles *inputs, bool shared_ids);
/* Different data sets may be read on different threads. */
void data_sets_read(Context *context, const DataSettings *settings, const DataSets *sets, size_t index);
/* Once all sets are read: marks each page of an answer as incomplete, with a warning, unless the other pages
 * were given too. */
void data_sets_check_pages(Context *context, const DataSets *sets);

/* Fills in what the options say about reading data. The settings must have their registry. */
bool options_for_reading(DataSettings *settings, Context *context, const Options *options);

#endif
