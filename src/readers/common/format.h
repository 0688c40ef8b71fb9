/* A kind of instance data. Each is defined in a file format_NAME.c as data_format_NAME. */
#ifndef DATA_FORMAT_H
#define DATA_FORMAT_H

#include "base/sniff.h"
#include "data/data_set.h"

typedef struct DataFormat {
    bool (*recognises)(const Sniff *sniff);
    /* Reads one file to its end, and hands on its objects and geometries. */
    bool (*read)(DataSet *set, DataFile *file, Input *input);
} DataFormat;

#define FORMAT(name) extern const DataFormat data_format_##name;
#include "data_formats.inc"
#undef FORMAT

/* GML takes any XML that no other format claims. NULL for a file that is no instance data. */
const DataFormat *data_format_of(const Sniff *sniff);

#endif
