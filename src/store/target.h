/* Which store a load goes to, and how: the caller's options, checked and completed. */
#ifndef STORE_TARGET_H
#define STORE_TARGET_H

#include "base/context.h"

#include <okstra2rdf/load.h>

typedef struct StoreKind {
    const char *name;
    /* How the Graph Store's path ends, and what stands there for the other endpoints. */
    const char *store_end, *query_end, *update_end;
    bool needs_crs84;        /* it computes with no other WKT than 2D CRS84 */
    bool rejects_other_wkt;  /* and does not even store it */
    bool rounds_wkt;         /* so that the digits are lost unless they are kept elsewhere */
    bool no_blanks_in_data;  /* INSERT DATA refuses blank nodes */
    size_t max_update_lines; /* or 0 */
} StoreKind;

typedef struct Target {
    o2r_load_options options; /* query_url and update_url stay NULL where they are not known */
    const StoreKind *kind;
} Target;

/* The strings are copied into the arena. */
bool target_settle(Target *target, Arena *arena, Context *context, const o2r_load_options *given);

#endif
