/* Measuring time, and waiting. */
#ifndef IO_CLOCK_H
#define IO_CLOCK_H

#include "base/context.h"

/* From some fixed moment; it never goes back. */
double clock_seconds(void);
/* Returns early if the context fails. */
void clock_wait_until(Context *context, double seconds);

#endif
