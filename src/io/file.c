/* Single system calls on files and folders. */
#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void file_close(int descriptor)
{
    if (descriptor >= 0)
        close(descriptor);
}

bool file_shorten(int descriptor, uint64_t size)
{
    return ftruncate(descriptor, (off_t)size) == 0 && lseek(descriptor, (off_t)size, SEEK_SET) >= 0;
}

bool file_exists(const char *path)
{
    return access(path, F_OK) == 0;
}

uint64_t file_size(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? (uint64_t)status.st_size : UINT64_MAX;
}

bool standard_output_is_empty(void)
{
    struct stat status;
    return fstat(STDOUT_FILENO, &status) == 0 && status.st_size == 0;
}

bool standard_output_is_terminal(void)
{
    return isatty(STDOUT_FILENO);
}

bool folder_make(bool *created, Context *context, const char *path)
{
    *created = mkdir(path, 0777) == 0;
    return *created || errno == EEXIST || report_errno(context, path, "create the folder");
}

void folder_remove_if_empty(const char *path)
{
    rmdir(path);
}

const char *folder_make_unique(Arena *arena, const char *start)
{
    /* The arena's copy is ours to change. */
    return mkdtemp((char *)arena_printf(arena, "%sXXXXXX", start));
}

bool folder_replace(const char *target, const char *fresh, const char *spare)
{
#ifdef RENAME_EXCHANGE
    if (renameat2(AT_FDCWD, fresh, AT_FDCWD, target, RENAME_EXCHANGE) == 0)
        return true;
#endif
    /* There is no old folder, or the file system cannot exchange. */
    if ((rename(target, spare) == 0 || errno == ENOENT) && rename(fresh, target) == 0)
        return true;
    const int cause = errno;
    rename(spare, target);
    errno = cause;
    return false;
}
