/* GEOS 3.11 has one callback and one interrupt flag for the whole process. The flag is of no use, since any
 * thread that is in GEOS may be the one to see it. But the callback runs on the working thread, so it calls
 * the function with which GEOS reacts to the flag. That ends the operation of this thread and no other. */
#include "geometry/interruption.h"

#include "geometry/geos.h"

/* geos::util::Interrupt::interrupt(), of GEOS's C++ library. It throws an exception, which GEOS's C API
 * catches. The reference is weak, so with a GEOS that lacks it operations just run to their end. */
extern void geos_throw_interruption(void) __asm__("_ZN4geos4util9Interrupt9interruptEv")
    __attribute__((weak));

static _Thread_local Context *watched;
static GEOSInterruptCallback *host_callback;

void interruption_watch(Context *context)
{
    watched = context;
}

void interruption_forget(const Context *context)
{
    if (watched == context)
        watched = NULL;
}

static void ask_context(void)
{
    if (host_callback)
        host_callback();
    if (watched && context_failed(watched))
        geos_throw_interruption();
}

void o2r_enable_geos_interruption(void)
{
    if (!geos_throw_interruption)
        return;
    GEOSInterruptCallback *previous = GEOS_interruptRegisterCallback(ask_context);
    if (previous != ask_context)
        host_callback = previous;
}
