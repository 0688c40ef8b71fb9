/* Rewrites WKT into what a store can compute with, and keeps the original where the store leaves it alone. */
#ifndef LOAD_WKT_FIT_H
#define LOAD_WKT_FIT_H

#include "geometry/crs.h"
#include "load/target.h"
#include "rdf/read.h"

/* Set the first two, and zero the rest. */
typedef struct WktFitter {
    Context *context;
    const StoreKind *kind;
    const char *source_crs; /* may be NULL */
    CrsRegistry registry;
    Arena arena;
    Buffer text;
    uint64_t reprojected, flattened, kept;
} WktFitter;

void wkt_fitter_free(WktFitter *fitter);
/* Hands on the statement, or the one or two that stand for it. */
void wkt_fit(WktFitter *fitter, const Statement *statement, StatementHandler *handler, void *user);
/* Tells the user what was changed. */
void wkt_fitter_report(const WktFitter *fitter);

#endif
