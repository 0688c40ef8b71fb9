/* Tells whether pages make a whole result. Pages belong together if they state the same total and start with
 * the same type of object. */
#include "object/pages.h"

#include "base/memory.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

bool page_is_partial(const Page *page)
{
    /* Some servers name a next page even when this one holds all that matched. */
    if (page->matched == (double)page->members)
        return false;
    return page->matched > (double)page->members || page->has_next || page->has_previous;
}

void page_warn(Context *context, const char *file, const Page *page)
{
    const Place place = {file, page->line};
    if (page->matched > (double)page->members)
        report_warning(context, place,
                       "the service's answer is incomplete: it holds %" PRIu64
                       " of %.0f objects (numberMatched)",
                       page->members, page->matched);
    else
        report_warning(context, place, "the service's answer is incomplete: it names a %s page",
                       page->has_next ? "next" : "previous");
}

typedef struct GivenPage {
    const Page *page;
    size_t index; /* among those that were given */
} GivenPage;

/* An unknown number comes last. */
static int compare_numbers(double a, double b)
{
    const double first = isnan(a) ? INFINITY : a, second = isnan(b) ? INFINITY : b;
    if (first == second)
        return 0;
    return first < second ? -1 : 1;
}

static int compare_hashes(uint64_t a, uint64_t b)
{
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

static int compare_results(const Page *a, const Page *b)
{
    const int order = compare_numbers(a->matched, b->matched);
    return order ? order : compare_hashes(a->type_hash, b->type_hash);
}

static int compare_pages(const void *left, const void *right)
{
    const Page *a = ((const GivenPage *)left)->page, *b = ((const GivenPage *)right)->page;
    int order = compare_results(a, b);
    if (order == 0)
        order = compare_numbers(a->next_start, b->next_start);
    return order ? order : compare_hashes(a->id_hash, b->id_hash);
}

/* The pages are sorted, so those that say where the next one starts come first. Each of them must start where
 * the one before it ends. Of the others it is known only that no two may start with the same object. */
static bool are_whole(const GivenPage *pages, size_t count)
{
    double end = 0, last_start = NAN;
    size_t chained = 0;
    for (; chained < count && !isnan(pages[chained].page->next_start); chained++) {
        const Page *page = pages[chained].page;
        last_start = end;
        end += (double)page->members;
        /* A short last page may name a next one beyond the end. */
        if (end != page->next_start && !(end == page->matched && page->next_start > end))
            return false;
    }
    const Page *last = pages[count - 1].page;
    if (isnan(last->matched))
        return chained + 1 == count && !last->has_next && last->previous_start == last_start;
    for (size_t i = chained; i < count; i++) {
        if (i > chained && pages[i].page->id_hash == pages[i - 1].page->id_hash)
            return false;
        end += (double)pages[i].page->members;
    }
    return end == last->matched;
}

void pages_find_whole(bool *whole, const Page *const *pages, size_t count)
{
    GivenPage *sorted = memory_zeroed(count, sizeof *sorted);
    for (size_t i = 0; i < count; i++)
        sorted[i] = (GivenPage){pages[i], i};
    qsort(sorted, count, sizeof *sorted, compare_pages);
    size_t first = 0;
    while (first < count) {
        size_t end = first + 1;
        while (end < count && compare_results(sorted[first].page, sorted[end].page) == 0)
            end++;
        const bool is_whole = are_whole(sorted + first, end - first);
        for (; first < end; first++)
            whole[sorted[first].index] = is_whole;
    }
    memory_free(sorted);
}
