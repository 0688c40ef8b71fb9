/* Data that a URL names. It is fetched whole before any of it is read, so a fault of the server or the
 * network ends a run before that has written anything. */
#ifndef PIPELINE_REMOTE_REMOTE_H
#define PIPELINE_REMOTE_REMOTE_H

#include "readers/common/data_set.h"

typedef struct FetchedPage {
    const char *name; /* for messages */
    FilePart part;
    bool is_first; /* of the answer to one request */
} FetchedPage;

typedef struct Fetched {
    struct Fetched *next;
    Arena arena;
    const char *url;
    /* The URL without its secrets, and unique. As a path, it names the file, or all pages joined. */
    const char *name;
    ARRAY(FetchedPage) pages; /* none for a plain file */
    FetchedObjects objects;
    Text stem;      /* of a service, for the IRIs of its objects; else absent */
    bool is_chosen; /* by the types and the box of the options */
} Fetched;

typedef ARRAY(Fetched *) FetchedList;

/* For each of the paths: what it names if it is a URL, and else NULL. What is not in the context yet is
 * fetched. Check the context afterwards. */
FetchedList remote_fetch(Arena *arena, Context *context, const char *const *paths, size_t count);
/* Removes these from the context, so that a later call fetches them afresh. */
void remote_forget(Context *context, const FetchedList *list);
/* Adds the service options that choose data, as flags: "--type Baum --bbox 9,51,10,52". */
void remote_add_flags(Buffer *flags, Context *context);

#endif
