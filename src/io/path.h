/* File names and folders. */
#ifndef IO_PATH_H
#define IO_PATH_H

#include "base/context.h"

/* "netz.xml.gz" gives "netz.xml", whose extension says what the file holds. */
Text path_without_gz(Text path);
/* The name without folder, ".gz" and extension: "a/netz.xml.gz" gives "netz". */
Text path_stem(Text path);
/* The folder with its closing "/", or nothing. */
Text path_folder(Text path);
/* With "/" for "\", and without ".", doubled "/", and each ".." that can be taken back. */
const char *path_normalise(Arena *arena, Text path);
/* The same for all paths of one file, in an archive too. */
const char *path_canonical(Arena *arena, const char *path);
bool path_is_folder(const char *path);
/* A regular file, or a link to one. */
bool path_is_file(const char *path);
/* A folder or a zip archive. A pipe is copied, so that it can be opened more than once. */
bool path_is_collection(Context *context, const char *path);
/* Makes the folder and those above it, where they are missing. */
bool path_make_folders(Context *context, const char *folder);
/* As far as it can. Links are removed, not followed. */
void path_remove_tree(const char *folder);
/* Adds the names in a folder that are not hidden, sorted. */
bool path_list_names(Strings *names, Arena *arena, Context *context, const char *folder);
/* Adds all files in and below a folder or zip archive, sorted by name. Hidden ones, links to folders and the
 * run's own output are left out. */
bool path_list_files(Strings *files, Arena *arena, Context *context, const char *folder);

#endif
