/* Which store a load goes to, and how: the caller's options, checked and completed. */
#ifndef LOAD_TARGET_H
#define LOAD_TARGET_H

#include "base/context.h"

#include <okstra2rdf/load.h>

/* The update that puts a staging graph in another's place. replace.c explains each. */
typedef enum Swap {
    SWAP_DIFFERENCE,
    SWAP_VIRTUOSO,
    SWAP_DROP_AND_INSERT
} Swap;

enum {
    MAX_UPLOADS = 2
};

typedef struct StoreKind {
    const char *name;
    /* How the Graph Store's path ends, and what stands there for the other endpoints. */
    const char *store_end, *query_end, *update_end;
    const char *path_part;       /* that the path must also have; may be NULL */
    const char *graph_parameter; /* NULL for "graph" */
    Swap swap;
    bool is_virtuoso;
    bool takes_parallel_uploads;   /* and gains from them */
    bool needs_crs84;              /* it computes with no other WKT than 2D CRS84 */
    bool rejects_other_wkt;        /* and does not even store it */
    bool rounds_wkt;               /* so that the digits are lost unless they are kept elsewhere */
    bool no_blanks_in_data;        /* INSERT DATA refuses blank nodes */
    bool forms_without_parameters; /* it refuses a form that is posted to a URL with parameters */
    size_t max_update_lines;       /* or 0 */
    const char *caveat;            /* a note for the end of each load; may be NULL */
} StoreKind;

typedef struct Target {
    o2r_load_options options; /* query_url and update_url stay NULL where they are not known */
    const StoreKind *kind;
} Target;

/* The given options are this release's, and name a store. The strings are copied into the arena. */
bool target_settle(Target *target, Arena *arena, Context *context, const o2r_load_options *given);

/* Whether the URL is where Virtuoso answers queries. Triples that are posted there keep it busy for ever. */
bool target_may_be_query_endpoint(const Target *target);
/* Reports that it is, and returns false. */
bool target_refuse_query_endpoint(const Target *target, Context *context);

#endif
