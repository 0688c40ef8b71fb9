/* A job in a child process, which sees the graph as it was and shares its memory. rasqal cannot be
 * interrupted and Redland knows no threads; a process can be stopped, and its crash harms nobody. */
#ifndef IO_CHILD_H
#define IO_CHILD_H

#include "base/buffer.h"
#include "base/context.h"

#include <sys/types.h>

/* Runs in the child. What it reports to the context reaches the parent, and so does `out`. */
typedef void ChildJob(Buffer *out, void *user);

typedef struct ChildLimits {
    double seconds; /* 0 for none */
    size_t memory;  /* bytes beyond what the parent has; 0 for none */
} ChildLimits;

typedef struct Child {
    pid_t process;
    int descriptor; /* readable when child_read has something to do */
    Buffer received;
} Child;

typedef enum ChildEnd {
    CHILD_DONE,
    CHILD_TIMED_OUT,
    CHILD_DIED
} ChildEnd;

/* False, with errno set, if there can be no process. */
bool child_start(Child *child, Context *context, ChildJob *job, void *user, ChildLimits limits);
/* Takes in what has come, and waits if nothing has. False at the end. */
bool child_read(Child *child);
/* After the end. Hands the job's reports to the context, unless that is NULL. `out` lives in the child. */
ChildEnd child_finish(Text *out, Child *child, Context *context);
/* Stops the job if it still runs. Takes a zeroed child. */
void child_free(Child *child);

/* Start to finish, with all failures reported. Free the child either way. The job may be started more than
 * once, so it must have no effect but its reports and `out`. */
bool child_run(Text *out, Child *child, Context *context, ChildJob *job, void *user);

#endif
