/* The system's clocks. */
#include "io/clock.h"

#include <time.h>

static double read_clock(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

double clock_seconds(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

int64_t clock_calendar_milliseconds(void)
{
    return (int64_t)(read_clock(CLOCK_REALTIME) * 1000);
}

/* Inner loops ask for the time. This clock is a few milliseconds behind, and takes nanoseconds to read. */
static double coarse_seconds(void)
{
    return read_clock(CLOCK_MONOTONIC_COARSE);
}

void clock_limit_time(Context *context, double seconds)
{
    context->time_limit =
        seconds > 0 ? (TimeLimit){coarse_seconds, clock_seconds() + seconds, seconds} : (TimeLimit){0};
}

void clock_wait_until(Context *context, double seconds)
{
    while (clock_seconds() < seconds && !context_failed(context))
        nanosleep(&(struct timespec){.tv_nsec = 20L * 1000 * 1000}, NULL);
}
