/* Finds out which ids a data set has before its objects are read. Conversion is a stream, so the IRI of a
 * reference must be settled where the reference stands, which may be long before its target. */
#ifndef READERS_XTF_PREVIEW_H
#define READERS_XTF_PREVIEW_H

#include "model/interlis_ids.h"
#include "readers/common/data_set.h"

typedef struct PreviewedId {
    uint64_t basket;        /* ili_basket_key of its BID */
    const char *class_name; /* the last part of its element's name; the same pointer for the same name */
    char spelling[ILI_UUID_LENGTH]; /* of a UUID */
} PreviewedId;

/* Noting an id costs more than passing over it, so most files need never have all of theirs noted. */
typedef enum PreviewScope {
    PREVIEW_NOTHING,
    PREVIEW_CAPITAL_UUIDS, /* those that have a capital letter */
    PREVIEW_ALL
} PreviewScope;

/* Adds a file that can be read again, unless the data set knows that already. The path must outlive the data
 * set. */
void xtf_preview_add_file(DataSet *set, const char *path);
/* Finds the first object with this id, and a UUID in either case. It reads the files if that is needed. */
bool xtf_preview_find(PreviewedId *found, DataSet *set, Text id, PreviewScope scope);

#endif
