/* Takes paths apart, and lists the files of folders and zip archives. */
#include "io/path.h"

#include "io/input.h"
#include "io/output_guard.h"
#include "io/source.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

Text path_without_gz(Text path)
{
    if (text_ends_with(path, ".gz"))
        path.length -= strlen(".gz");
    return path;
}

Text path_stem(Text path)
{
    Text name = path_without_gz(text_after_last(path, "/\\"));
    const size_t extension = text_after_last(name, ".").length;
    if (extension + 1 < name.length)
        name.length -= extension + 1;
    return name;
}

Text path_folder(Text path)
{
    return (Text){path.data, path.length - text_after_last(path, "/").length};
}

const char *path_normalise(Arena *arena, Text path)
{
    char *const result = arena_alloc(arena, path.length + 1);
    size_t length = 0;
    if (text_starts_with(path, "/"))
        result[length++] = '/';
    size_t fixed = length; /* what no ".." can take back */
    for (size_t start = 0, end = 0; start < path.length; start = end + 1) {
        end = start;
        while (end < path.length && path.data[end] != '/' && path.data[end] != '\\')
            end++;
        const Text step = {path.data + start, end - start};
        if (step.length == 0 || text_is(step, "."))
            continue;
        if (text_is(step, "..") && length > fixed) {
            while (length > fixed && result[--length] != '/')
                continue;
            continue;
        }
        if (length && result[length - 1] != '/')
            result[length++] = '/';
        memcpy(result + length, step.data, step.length);
        length += step.length;
        if (text_is(step, ".."))
            fixed = length;
    }
    result[length] = '\0';
    return result;
}

const char *path_canonical(Arena *arena, const char *path)
{
    char *real = realpath(path, NULL);
    const Text folder = path_folder(text_of(path));
    const char *result = real ? arena_string(arena, real) : path;
    if (!real && folder.length > 1) {
        const char *above = path_canonical(arena, arena_text(arena, (Text){path, folder.length - 1}).data);
        result = path_normalise(arena, text_of(arena_printf(arena, "%s/%s", above, path + folder.length)));
    }
    free(real);
    return result;
}

bool path_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool path_is_collection(Context *context, const char *path)
{
    if (path_is_folder(path))
        return true;
    Input *input = input_open(context, path);
    const bool archive = input && input_keep(input) && input_is_archive(input);
    input_close(input);
    return archive;
}

bool path_make_folders(Context *context, const char *folder)
{
    Arena arena = {0};
    const size_t length = strlen(folder);
    for (size_t end = 1; end <= length && !context_failed(context); end++) {
        if (end < length && folder[end] != '/')
            continue;
        const char *start = arena_text(&arena, (Text){folder, end}).data;
        if (!path_is_folder(start) && mkdir(start, 0777) != 0 && errno != EEXIST)
            report_errno(context, start, "make the folder");
    }
    arena_free(&arena);
    return !context_failed(context);
}

static int remove_one(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    remove(path);
    return 0;
}

void path_remove_tree(const char *folder)
{
    nftw(folder, remove_one, 16, FTW_DEPTH | FTW_PHYS);
}

/* Not alphasort, whose order depends on the locale. */
static int by_name(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

bool path_list_names(Strings *names, Arena *arena, Context *context, const char *folder)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, by_name);
    if (count < 0)
        return report_errno(context, folder, "read the folder");
    for (int i = 0; i < count; i++) {
        if (entries[i]->d_name[0] != '.')
            ARRAY_PUSH(arena, *names, arena_string(arena, entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    return true;
}

static bool list_archive(Strings *files, Arena *arena, Context *context, const char *path)
{
    const size_t first = files->count;
    Map seen = {0};
    Zip *zip = source_open_archive(context, path);
    for (const char *name; zip && (name = zip_next(zip));) {
        const bool hidden = text_starts_with(text_after_last(text_of(name), "/"), ".");
        if (!map_add(&seen, text_of(name)))
            report_error(context, O2R_BAD_INPUT, (Place){path, 0}, "the archive holds \"%s\" twice", name);
        else if (name[0] == '/' || text_starts_with(text_of(name), "../"))
            report_error(context, O2R_BAD_INPUT, (Place){path, 0},
                         "the entry \"%s\" points outside the archive", name);
        else if (!hidden)
            ARRAY_PUSH(arena, *files, arena_printf(arena, "%s/%s", path, name));
    }
    zip_close(zip);
    map_free(&seen);
    if (files->count > first)
        qsort(files->items + first, files->count - first, sizeof *files->items, string_compare_items);
    return !context_failed(context);
}

bool path_list_files(Strings *files, Arena *arena, Context *context, const char *folder)
{
    if (!path_is_folder(folder))
        return list_archive(files, arena, context, folder);
    Strings names = {0};
    path_list_names(&names, arena, context, folder);
    const char *slash = text_ends_with(text_of(folder), "/") ? "" : "/";
    for (size_t i = 0; i < names.count; i++) {
        const char *path = arena_printf(arena, "%s%s%s", folder, slash, names.items[i]);
        struct stat status;
        if (lstat(path, &status) == 0 && S_ISDIR(status.st_mode))
            path_list_files(files, arena, context, path);
        else if (path_is_file(path) && !guard_leaves_out(context, path))
            ARRAY_PUSH(arena, *files, path);
    }
    return !context_failed(context);
}
