/* The date that reproducible builds give to their results: see reproducible-builds.org/specs. */
#ifndef IO_SOURCE_DATE_H
#define IO_SOURCE_DATE_H

#include "base/context.h"

/* The day in UTC that SOURCE_DATE_EPOCH names, as an xsd:date. Absent if the variable is not set, and after
 * an error. */
Text source_date(Arena *arena, Context *context);

#endif
