/* Looks up the files that cmake/embed.cmake has compiled in. */
#include "base/embedded.h"

#include "embedded_files.inc"

const EmbeddedFile *embedded_next(const char *start, const EmbeddedFile *previous)
{
    for (const EmbeddedFile *file = previous ? previous + 1 : files; file->path; file++)
        if (text_starts_with(text_of(file->path), start))
            return file;
    return NULL;
}

const EmbeddedFile *embedded_find(const char *path)
{
    const EmbeddedFile *file = embedded_next(path, NULL);
    return file && string_is(file->path, path) ? file : NULL;
}
