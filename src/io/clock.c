/* The system's monotonic clock. */
#include "io/clock.h"

#include <time.h>

double clock_seconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

void clock_wait_until(Context *context, double seconds)
{
    while (clock_seconds() < seconds && !context_failed(context))
        nanosleep(&(struct timespec){.tv_nsec = 20L * 1000 * 1000}, NULL);
}
