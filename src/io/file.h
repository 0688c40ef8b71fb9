/* Single system calls on files and folders, for the layers above, which make none themselves. */
#ifndef IO_FILE_H
#define IO_FILE_H

#include "base/context.h"

/* Does nothing for a negative descriptor. */
void file_close(int descriptor);
/* Cuts the file to that size, where writing then goes on. False with errno set. */
bool file_shorten(int descriptor, uint64_t size);

/* False for what is in an archive. */
bool file_exists(const char *path);
/* UINT64_MAX if there is no such file. */
uint64_t file_size(const char *path);
/* As it is after the shell's ">", but not after ">>" to a file that holds something. */
bool standard_output_is_empty(void);
bool standard_output_is_terminal(void);

/* One folder, whose parent must exist. `created` is false if it was there. Reports a failure. */
bool folder_make(bool *created, Context *context, const char *path);
void folder_remove_if_empty(const char *path);
/* A new folder whose path starts like this. NULL with errno set. */
const char *folder_make_unique(Arena *arena, const char *start);
/* Puts `fresh` in the place of `target`, in one step where the file system can. What was there ends up at
 * `fresh` or at `spare`. False with errno set, and the target as it was. */
bool folder_replace(const char *target, const char *fresh, const char *spare);

#endif
