/* A file that several processes and threads use at once, and the locks by which they know of each other.
 *
 * A lock has a number, and belongs to one descriptor, so two threads of one process are told apart too. It
 * ends when the descriptor is closed, also by a kill. It keeps nobody from reading or writing. */
#ifndef IO_SHARED_FILE_H
#define IO_SHARED_FILE_H

#include "base/context.h"

typedef enum FileAccess {
    FILE_READ,
    FILE_WRITE,
    FILE_CREATE /* as FILE_WRITE, but it makes a missing file, and follows no link */
} FileAccess;

/* Negative with errno set. Close it with file_close. */
int shared_file_open(const char *path, FileAccess access);
/* The first bytes of the file, in `bytes`. They are fewer at the end of the file, and after a failure. */
Text shared_file_head(int descriptor, char *bytes, size_t size);

/* Equal as long as the path leads to the same file, and nobody writes to it. It has no padding. */
typedef struct FileStamp {
    uint64_t device;
    uint64_t inode;
    uint64_t size;
    int64_t seconds;
    int64_t nanoseconds;
} FileStamp;

/* Zeroed if there is no such file. */
FileStamp shared_file_stamp(const char *path);
/* Whether the path still leads to the file that is open. */
bool shared_file_is_at(int descriptor, const char *path);

typedef enum LockResult {
    LOCK_TAKEN,
    LOCK_BUSY,
    LOCK_FAILED /* with errno set */
} LockResult;

/* These do not wait. To lock alone, the file must be open for writing. */
LockResult shared_file_lock_alone(int descriptor, uint64_t lock);
LockResult shared_file_lock_shared(int descriptor, uint64_t lock);
/* Whether another descriptor may hold a lock from `first` up to, and without, `end`. */
bool shared_file_is_locked(int descriptor, uint64_t first, uint64_t end);

/* Moves the file to a path where nothing is yet, so that it survives a power cut. False with errno set. */
bool shared_file_publish(int descriptor, const char *from, const char *to);
void shared_file_remove(const char *path);
/* Whether this process may write to the file, or make files in the folder. False with errno set. */
bool shared_file_is_writable(const char *path);

#endif
