#include "base/path.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

Text path_stem(Text path)
{
    Text name = text_after_last(path, "/\\");
    if (text_ends_with(name, ".gz"))
        name.length -= 3;
    const size_t extension = text_after_last(name, ".").length;
    if (extension + 1 < name.length)
        name.length -= extension + 1;
    return name;
}

Text path_folder(Text path)
{
    return (Text){path.data, path.length - text_after_last(path, "/").length};
}

bool path_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

/* Not alphasort, whose order depends on the locale. */
static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

bool path_list_files(Strings *files, Arena *arena, Context *context, const char *folder)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, by_name);
    if (count < 0)
        return report_errno(context, folder, "read the folder");
    const char *slash = text_ends_with(text_of(folder), "/") ? "" : "/";
    for (int i = 0; i < count; i++) {
        const char *path = arena_printf(arena, "%s%s%s", folder, slash, entries[i]->d_name);
        struct stat status;
        if (entries[i]->d_name[0] != '.' && lstat(path, &status) == 0) {
            if (S_ISDIR(status.st_mode))
                path_list_files(files, arena, context, path);
            else if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
                ARRAY_PUSH(arena, *files, path);
        }
        free(entries[i]);
    }
    free(entries);
    return !context_failed(context);
}
