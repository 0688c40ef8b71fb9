/* Heap allocation that cannot fail. Each thread counts what it takes and gives back, so that a context with a
 * memory limit can end its call in good order: see context_failed. If the system itself has no more memory,
 * the process ends, and unfinished output is discarded. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

_Noreturn void memory_exhausted(void);
/* What these return goes back through memory_free, never through free. */
void *memory_zeroed(size_t count, size_t size) __attribute__((returns_nonnull));
void *memory_resize(void *memory, size_t size) __attribute__((returns_nonnull));
char *memory_string(const char *string) __attribute__((returns_nonnull));
void memory_free(void *memory);

/* A copy that another library will free. */
char *memory_string_for_others(const char *string) __attribute__((returns_nonnull));
/* Counts bytes that another library holds for us. */
void memory_count_foreign(size_t size);
/* Takes back what memory_count_foreign has counted. */
void memory_discount_foreign(size_t size);
/* By how many bytes this thread's use has grown since it last asked. Negative if it has shrunk. */
int64_t memory_take_growth(void);

#endif
