/* Ends a running operation of GEOS when a context fails, once o2r_enable_geos_interruption has been called.
 * The operation then fails as it does for any other reason. */
#ifndef GEOMETRY_INTERRUPTION_H
#define GEOMETRY_INTERRUPTION_H

#include "base/context.h"

/* Makes this the context that GEOS asks on this thread. */
void interruption_watch(Context *context);
/* Must follow on the same thread, before the context is freed. */
void interruption_forget(const Context *context);

#endif
