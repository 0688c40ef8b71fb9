/* Keeps a run from replacing what it reads. Files are compared by device and inode, so links and other
 * spellings of a path make no difference. A context has a guard once o2r_context_add_output was called;
 * without one, every function here allows everything. */
#ifndef IO_OUTPUT_GUARD_H
#define IO_OUTPUT_GUARD_H

#include "base/context.h"

typedef struct OutputGuard OutputGuard;

/* Reports an error and returns false if the existing file holds something that must not be replaced. */
typedef bool ContentCheck(Context *context, const char *path);

/* From now on the file cannot be opened as an input. NULL is standard output. Fails if it was added before.
 * `check` is asked about every file that is to be replaced, and may be NULL. */
bool guard_add_output(Context *context, const char *path, ContentCheck *check);
/* From now on the file is no member of its folder. NULL is standard output. */
void guard_leave_out(Context *context, const char *path);
void guard_free(OutputGuard *guard);

bool guard_leaves_out(const Context *context, const char *path);
/* These two report an error where they return false. */
bool guard_allows_reading(Context *context, int descriptor);
bool guard_allows_replacing(Context *context, const char *path);

/* Marks a finished file as our output, in an extended attribute. Where the file system has none, or the file
 * is changed or copied later, the mark is lost. */
void guard_mark_as_output(int descriptor);
bool guard_is_marked_as_output(const char *path);

#endif
