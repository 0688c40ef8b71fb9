/* Measuring time, and waiting. */
#ifndef IO_CLOCK_H
#define IO_CLOCK_H

#include "base/context.h"

/* From some fixed moment; it never goes back. */
double clock_seconds(void);
/* The time of day, since 1970 began in UTC. */
int64_t clock_calendar_milliseconds(void);
/* Returns early if the context fails. */
void clock_wait_until(Context *context, double seconds);
/* Makes the context fail with O2R_TIMED_OUT when that many seconds have passed, and so the children that it
 * gets from now on. 0 lifts the limit. */
void clock_limit_time(Context *context, double seconds);

#endif
