/* Locks are those of an open file description, on single bytes far beyond the end of any file. */
#include "io/shared_file.h"

#include "io/file.h"
#include "io/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define FIRST_LOCK_OFFSET ((off_t)1 << 62)

int shared_file_open(const char *path, FileAccess access)
{
    static const int flags[] = {
        [FILE_READ] = O_RDONLY, [FILE_WRITE] = O_RDWR, [FILE_CREATE] = O_RDWR | O_CREAT | O_NOFOLLOW};
    /* Without O_NONBLOCK, opening a pipe would wait for its writer. */
    return open(path, flags[access] | O_CLOEXEC | O_NONBLOCK, 0666);
}

Text shared_file_head(int descriptor, char *bytes, size_t size)
{
    const ssize_t length = pread(descriptor, bytes, size, 0);
    return (Text){bytes, length > 0 ? (size_t)length : 0};
}

FileStamp shared_file_stamp(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return (FileStamp){0};
    return (FileStamp){(uint64_t)status.st_dev, (uint64_t)status.st_ino, (uint64_t)status.st_size,
                       status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
}

bool shared_file_is_at(int descriptor, const char *path)
{
    struct stat opened, named;
    return fstat(descriptor, &opened) == 0 && stat(path, &named) == 0 && opened.st_dev == named.st_dev &&
           opened.st_ino == named.st_ino;
}

static struct flock lock_range(short type, uint64_t first, uint64_t count)
{
    return (struct flock){.l_type = type,
                          .l_whence = SEEK_SET,
                          .l_start = FIRST_LOCK_OFFSET + (off_t)first,
                          .l_len = (off_t)count};
}

static LockResult take_lock(int descriptor, short type, uint64_t lock)
{
    struct flock range = lock_range(type, lock, 1);
    if (fcntl(descriptor, F_OFD_SETLK, &range) == 0)
        return LOCK_TAKEN;
    return errno == EAGAIN || errno == EACCES ? LOCK_BUSY : LOCK_FAILED;
}

LockResult shared_file_lock_alone(int descriptor, uint64_t lock)
{
    return take_lock(descriptor, F_WRLCK, lock);
}

LockResult shared_file_lock_shared(int descriptor, uint64_t lock)
{
    return take_lock(descriptor, F_RDLCK, lock);
}

bool shared_file_is_locked(int descriptor, uint64_t first, uint64_t end)
{
    if (first >= end)
        return false;
    struct flock range = lock_range(F_WRLCK, first, end - first);
    return fcntl(descriptor, F_OFD_GETLK, &range) != 0 || range.l_type != F_UNLCK;
}

static bool rename_without_replacing(const char *from, const char *to)
{
#ifdef RENAME_NOREPLACE
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) == 0)
        return true;
#endif
    /* The target exists, or the file system cannot check that in the same step. */
    struct stat status;
    if (lstat(to, &status) == 0) {
        errno = EEXIST;
        return false;
    }
    return rename(from, to) == 0;
}

/* Some file systems refuse this, and then nothing more can be done. */
static void sync_folder_of(const char *path)
{
    Arena arena = {0};
    const Text folder = path_folder(text_of(path));
    const int descriptor = open(folder.length ? arena_text(&arena, folder).data : ".", O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0)
        fsync(descriptor);
    file_close(descriptor);
    arena_free(&arena);
}

bool shared_file_publish(int descriptor, const char *from, const char *to)
{
    if (fsync(descriptor) != 0 || !rename_without_replacing(from, to))
        return false;
    sync_folder_of(to);
    return true;
}

void shared_file_remove(const char *path)
{
    unlink(path);
}

bool shared_file_is_writable(const char *path)
{
    return faccessat(AT_FDCWD, path, W_OK, AT_EACCESS) == 0;
}
