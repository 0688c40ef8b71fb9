/* The project's own tables, queries and pages, compiled in so that the library finds them wherever it runs.
 * CMakeLists.txt says which files these are. input_open_text reads one like any other file. */
#ifndef BASE_EMBEDDED_H
#define BASE_EMBEDDED_H

#include "base/text.h"

typedef struct EmbeddedFile {
    const char *path; /* in the source tree, such as "queries/routes.rq" */
    Text content;     /* a NUL follows it */
} EmbeddedFile;

/* The next file, by name, whose path has that start. `previous` is NULL for the first. NULL at the end. */
const EmbeddedFile *embedded_next(const char *start, const EmbeddedFile *previous);
/* NULL if there is no such file. */
const EmbeddedFile *embedded_find(const char *path);

#endif
