/* Zip archives, read in place: nothing is unpacked to disk, so entry names can steer nothing. */
#ifndef IO_ZIP_H
#define IO_ZIP_H

#include "base/context.h"

#include <sys/types.h>

typedef struct Zip Zip;

bool zip_recognises(Text head);

/* Takes over the descriptor, which must be of a regular file. `name` is for messages, and must outlive the
 * archive. Reports and returns NULL on failure. */
Zip *zip_open(Context *context, int descriptor, const char *name);
/* The same, at the file with that normalised name. NULL also if there is none, which is not reported. */
Zip *zip_open_entry(Context *context, int descriptor, const char *name, const char *entry);
void zip_close(Zip *zip);
void zip_use_context(Zip *zip, Context *context);

/* Goes to the next file and returns its normalised name in UTF-8, which is valid until the next call. NULL
 * at the end, and after an error, which is reported. */
const char *zip_next(Zip *zip);
/* From the current file. 0 at its end, and -1 after an error, which is reported. */
ssize_t zip_read(Zip *zip, char *bytes, size_t size);
/* The packed bytes read for the current file. */
uint64_t zip_packed_size(const Zip *zip);

#endif
