/* The pages of a service's answer. One page lacks objects, but all of them together lack none. */
#ifndef OBJECT_PAGES_H
#define OBJECT_PAGES_H

#include "base/context.h"

/* What a collection says of its place in the whole result. A number that it does not state is NAN. */
typedef struct Page {
    uint32_t line;
    uint64_t members;
    double matched; /* how many members the whole result has */
    bool has_next;
    bool has_previous;
    double next_start; /* the index of the first member of that page */
    double previous_start;
    uint64_t type_hash; /* of the name of its first member */
    uint64_t id_hash;   /* of the id of its first member */
} Page;

bool page_is_partial(const Page *page);
/* Says that the answer is incomplete, and how that shows. */
void page_warn(Context *context, const char *file, const Page *page);
/* Sets `whole[i]` if the partial page `pages[i]` and others among them make a whole result. */
void pages_find_whole(bool *whole, const Page *const *pages, size_t count);

#endif
